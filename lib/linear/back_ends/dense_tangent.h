/* Newton's method on the dense back end. K is the inverse of G among independent pairs.
 *
 * Few terms of the tangent change from one iteration to the next. Their unknowns are ordered last,
 * so that only the Schur complement on those is factorised again. */
#ifndef LINEAR_BACK_ENDS_DENSE_TANGENT_H
#define LINEAR_BACK_ENDS_DENSE_TANGENT_H

#include "linear/linear_solver.h"

typedef struct dense_tangent dense_tangent;

ecbem_status dense_tangent_create(const linear_system *system, arena *pool, dense_tangent **made,
                                  message *why);

/* The operations of the same names. */
stiffness_form dense_tangent_describe(const dense_tangent *own);
void dense_tangent_push(const dense_tangent *own, const double *motion, double *forces);
ecbem_status dense_tangent_factorise(dense_tangent *own, const tangent_terms *terms,
                                     bool *is_definite, message *why);
void dense_tangent_solve(const dense_tangent *own, double *side);

#endif
