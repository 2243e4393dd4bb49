/* A system that is the tangent of a nonlinear structure has no G, since its stiffness is definite
 * only together with its laws. Its loads are forces on the unknowns u instead:
 *     K u + B' f = L a,   x = B u + X a.
 * These calls are for such a system, on the sparse back end. */
#ifndef LINEAR_TANGENT_LOADS_H
#define LINEAR_TANGENT_LOADS_H

#include "linear/linear_solver.h"

/* With the present lines. One that is not definite cannot be solved. */
ecbem_status tangent_loads_factorise(linear_solver *solver, bool *is_definite, message *why);
/* After a column of L and X has changed. */
void tangent_loads_renew(linear_solver *solver, size_t load);
/* The u of the last solution, or of a change of it. */
void tangent_loads_recover(linear_solver *solver, const double *amplitudes, const double *x,
                           const double *f, double *motion);

#endif
