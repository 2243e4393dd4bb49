/* Iterative minimisers of  x' A x / 2 - b' x + sum of weight_i |x_i - centre_i|,  x >= lower. */
#ifndef OPTIM_QUADRATIC_H
#define OPTIM_QUADRATIC_H

#include "linear/dense.h"

/* An unknown has a bound (otherwise -INFINITY), or a weight above 0, or neither. */
typedef struct quadratic_programme {
    matrix hessian; /* A: symmetric, positive semidefinite, stored whole */
    const double *linear;
    const double *lower;
    const double *weight;
    const double *centre;
} quadratic_programme;

/* Each starts from x and improves it. Unknowns that end on their bound or centre equal it exactly.
 * ECBEM_NO_CONVERGENCE leaves the best x found. ECBEM_NO_EQUILIBRIUM says that the objective falls
 * without bound, and leaves x as it was. */
typedef ecbem_status (*quadratic_minimiser)(const quadratic_programme *problem, double *x,
                                            size_t *iterations, message *why);

ecbem_status mprgp_minimise(const quadratic_programme *problem, double *x, size_t *iterations,
                            message *why);
ecbem_status gradient_projection_minimise(const quadratic_programme *problem, double *x,
                                          size_t *iterations, message *why);
/* ECBEM_ERROR_FEATURE unless HAVE_LBFGSB. */
ecbem_status lbfgsb_minimise(const quadratic_programme *problem, double *x, size_t *iterations,
                             message *why);

#endif
