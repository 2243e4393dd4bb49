/* Judges the tip of a crack by the energy that its advance releases. On a fine mesh that is what
 * the law at the tip says by itself. On a coarse one it is the energy release rate of fracture
 * mechanics, which the law at a point misses by far. */
#ifndef SOLVER_CRACK_FRONT_H
#define SOLVER_CRACK_FRONT_H

#include "solver/engine.h"

static inline bool joint_has_fronts(const joint *bond)
{
    return joint_can_break(bond) && bond->points.are_nodes && bond->damage.link_count == 0;
}

static inline size_t front_neighbour(const joint *bond, size_t node, bool forward)
{
    return forward ? bond->surface.nodes[node].next : bond->surface.nodes[node].previous;
}

/* Whether a crack lies behind an unbroken `node`. */
static inline bool front_is_tip(const joint *bond, const double *integrity, size_t node,
                                bool forward)
{
    const size_t behind = front_neighbour(bond, node, !forward);
    return integrity[node] > 0 &&
           (behind == NONE ? bond->surface.nodes[node].at_notch : integrity[behind] == 0);
}

/* Both need `now` to be the last solution of the engine. */

/* Sets the driving ratio of each point of a joint, and its mode ratio if that ratio exceeds 1 or
 * a softening front has passed it since `before`. */
ecbem_status crack_front_drive(engine *work, const joint *bond, const snapshot *before,
                               const snapshot *now, message *why);
/* Moves the front that promises the most energy, forward or back towards `before`, by changing
 * `integrity`. `moved` is false if none promises any. */
ecbem_status crack_front_move(engine *work, const snapshot *before, const snapshot *now,
                              double *integrity, bool *moved, message *why);

#endif
