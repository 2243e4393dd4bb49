/* Solves again on finer meshes, until two passes agree to the tolerance.
 *
 * No state goes from one mesh to the next: each pass starts from time 0, on a mesh that the one
 * before has asked for. A first, coarse pass finds out where the cracks go. */
#ifndef STEPPING_ADAPT_ADAPTATION_H
#define STEPPING_ADAPT_ADAPTATION_H

#include "stepping/solver.h"

/* The level of the first pass of a model. */
double adaptation_first_level(const model *meshed);
/* That of the first pass that can be the last. */
double adaptation_final_level(const description *given);
/* Brings the solver to the end of the request. */
ecbem_status adaptation_run(ecbem_solver *solver, const request *asked, fenv_t *host);

#endif
