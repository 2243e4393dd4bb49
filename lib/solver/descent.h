/* Alternate minimisation stops in any local minimum, and a mesh has one at every node. For the
 * energetic scheme, this tries other first guesses and keeps each that lowers the energy. */
#ifndef SOLVER_DESCENT_H
#define SOLVER_DESCENT_H

#include "solver/engine.h"

/* As ama_solve(). With the paper's discretisation it is nothing more. */
ecbem_status descent_solve(engine *work, const snapshot *before, snapshot *now, message *why);

#endif
