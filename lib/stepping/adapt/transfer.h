/* Carries a step to another mesh of the same model. Places along an interface are matched by their
 * distance. An element that both meshes share keeps its values. */
#ifndef STEPPING_TRANSFER_H
#define STEPPING_TRANSFER_H

#include "fracture/tip.h"

/* All that the next step reads of it: separations, damage, slip, tips, energies and notes. */
ecbem_status transfer_step(const snapshot *from, snapshot *to, message *why);

/* Only the separations, their branches and the damage of cohesive points. */
void transfer_guess(const snapshot *from, snapshot *to);

/* Within one mesh: moves the cohesive zone of a tip on by `travel`, over `reach` ahead of it. */
void transfer_shift(const snapshot *from, snapshot *to, crack_tip tip, double travel, double reach);

/* A guess for `now`: the cohesive zones of `before`, with separations that change `stride` times
 * as much as they did since `older`. All three lie on one mesh. */
void transfer_pace(const snapshot *older, const snapshot *before, double stride, snapshot *now);

#endif
