/* Judges the tip of a crack by the energy that its advance releases. On a fine mesh that is what
 * the law at the tip says by itself. On a coarse one it is the energy release rate of fracture
 * mechanics, which the law at a point misses by far. */
#ifndef FRACTURE_CRACK_FRONT_H
#define FRACTURE_CRACK_FRONT_H

#include "energy/assembled_model.h"

static inline bool interface_has_fronts(const interface *bond)
{
    return interface_can_break(bond) && bond->points.are_nodes && bond->damage.link_count == 0;
}

static inline size_t front_neighbour(const interface *bond, size_t node, bool forward)
{
    return forward ? bond->surface.nodes[node].next : bond->surface.nodes[node].previous;
}

/* Whether a crack lies behind an unbroken `node`. */
static inline bool front_is_tip(const interface *bond, const double *integrity, size_t node,
                                bool forward)
{
    const size_t behind = front_neighbour(bond, node, !forward);
    return integrity[node] > 0 &&
           (behind == NONE ? bond->surface.nodes[node].at_notch : integrity[behind] == 0);
}

/* Both need `now` to be the last solution of the assembled model. */

/* Sets the driving ratio of each point of an interface, and its mode ratio if that ratio exceeds 1
 * or a softening front has passed it since `before`. */
ecbem_status crack_front_drive(assembled_model *work, const interface *bond, const snapshot *before,
                               const snapshot *now, message *why);
/* Moves the front that promises the most energy, forward or back towards `before`, by changing
 * `integrity`. `moved` is false if none promises any. */
ecbem_status crack_front_move(assembled_model *work, const snapshot *before, const snapshot *now,
                              double *integrity, bool *moved, message *why);

#endif
