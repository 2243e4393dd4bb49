/* The alternate minimisation algorithm: Table 1 of the paper. */
#ifndef SOLVER_AMA_H
#define SOLVER_AMA_H

#include "solver/engine.h"

/* Solves the step after `before`. `now` comes with its time and amplitudes, and with the first
 * guess of its state and branches. Its counts of iterations rise. */
ecbem_status ama_solve(engine *work, const snapshot *before, snapshot *now, message *why);

#endif
