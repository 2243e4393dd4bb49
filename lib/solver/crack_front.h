/* Judges the points at a crack front by the energy that their breaking releases, once the bodies
 * have found equilibrium again. On a fine mesh that is the energy that they store. On a coarse one
 * it is the energy release rate of fracture mechanics, which the stored energy misses by far. */
#ifndef SOLVER_CRACK_FRONT_H
#define SOLVER_CRACK_FRONT_H

#include "solver/engine.h"

static inline bool joint_has_fronts(const joint *bond)
{
    return joint_can_break(bond) && bond->rules->soften == NULL && bond->points.are_nodes &&
           bond->damage.link_count == 0;
}

/* Both need `now` to be the last solution of the engine. */

/* Sets the driving ratio and the mode ratio of each point of a joint that is not broken. */
ecbem_status crack_front_drive(engine *work, const joint *bond, const snapshot *now, message *why);
/* Moves the front that promises the most energy, forward or back towards `before`, by changing
 * `integrity`. `moved` is false if none promises any. */
ecbem_status crack_front_move(engine *work, const snapshot *before, const snapshot *now,
                              double *integrity, bool *moved, message *why);

#endif
