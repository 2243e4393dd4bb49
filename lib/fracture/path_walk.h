/* The nodes along a crack path, one after another. A crack_tip here names any node. */
#ifndef FRACTURE_PATH_WALK_H
#define FRACTURE_PATH_WALK_H

#include "fracture/tip.h"

/* With an opening of 0 where the faces are closed. */
law_state path_state_at(const crack_paths *paths, const interface_state *state, crack_tip at);
/* Whether it is damaged, but not broken. */
bool path_has_softened(const crack_paths *paths, const interface_state *state, crack_tip at);
/* To the next node, up to the very end of the path. False beyond that. */
bool path_walk_on(const crack_paths *paths, crack_tip *at);
/* To the node behind, if that was bonded at the start. */
bool path_walk_back(const crack_paths *paths, crack_tip *at);
bool path_has_same_adhesive(const path_element *a, const path_element *b);

#endif
