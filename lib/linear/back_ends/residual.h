/* Measures the solutions of a tableau against G itself, and mends them. */
#ifndef LINEAR_BACK_ENDS_RESIDUAL_H
#define LINEAR_BACK_ENDS_RESIDUAL_H

#include "linear/back_ends/tableau.h"

/* The operation `verify`. */
bool residual_verify(linear_solver *solver, const double *amplitudes, const double *x,
                     const double *f);
/* One step of iterative refinement. */
ecbem_status residual_refine(tableau *table, const double *amplitudes, double *x, double *f,
                             message *why);

#endif
