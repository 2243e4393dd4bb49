/* The tip of a crack whose process zone the mesh resolves.
 *
 * Left to itself such a zone snaps from node to node, and J ripples by the square of the size of
 * the elements. So once it has left its notch it is driven like any other tip. The nodes just ahead
 * of the tip stop short of breaking, and the tip releases them when J is what the zone dissipates.
 */
#ifndef FRACTURE_COHESIVE_TIP_H
#define FRACTURE_COHESIVE_TIP_H

#include "fracture/tip.h"

/* Counts the elements, from that of the tip on, up to the first that has not softened. It is 0
 * unless that one is whole and of the same adhesive, and a broken one lies behind the tip. */
size_t cohesive_zone_span(const crack_paths *paths, const interface_state *state, crack_tip tip);
/* Whether the tip moves by its release rate, and not by the softening of its nodes alone. */
bool tip_is_driven(const crack_paths *paths, const interface_state *state, crack_tip tip);
/* Sets the least integrity of each node of the model. */
void cohesive_tips_hold_back(assembled_model *work, const snapshot *before,
                             const interface_state *state);

/* For any other: J from the nodes of the zone alone. False if they are too few. */
bool cohesive_tip_rates(const crack_paths *paths, const interface_state *state, crack_tip tip,
                        double rates[2]);
/* How far the place where the law gives way lies ahead of the length that the nodes have released.
 */
double cohesive_tip_lead(const crack_paths *paths, const interface_state *state, crack_tip tip);

/* The softening length at the mode ratio of a node. INFINITY if its law does not soften. */
double cohesive_length(const crack_paths *paths, const interface_state *state, crack_tip place);

/* The zone of such a law always moves by itself. */
bool has_long_tail(const adhesive *glue);

#endif
