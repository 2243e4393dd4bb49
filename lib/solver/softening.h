/* Damage of the laws that soften. Alternation alone would creep, so the process zone is solved
 * together with the response of the bodies. */
#ifndef SOLVER_SOFTENING_H
#define SOLVER_SOFTENING_H

#include "solver/engine.h"

/* The largest change of a traction, over its strength, that the laws ask for at the jumps of `now`.
 * It also notes the mode ratios. */
double softening_error(engine *work, const snapshot *now);
/* Updates the proposal of the engine, whose last solution must be `now`. */
ecbem_status softening_propose(engine *work, const snapshot *now, message *why);

#endif
