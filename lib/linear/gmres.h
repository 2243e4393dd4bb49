/* The generalised minimal residual method of Saad and Schultz, without restarts. */
#ifndef LINEAR_GMRES_H
#define LINEAR_GMRES_H

#include "linear/dense.h"

typedef struct linear_map {
    size_t size;
    void *context;
    ecbem_status (*apply)(void *context, const double *x, double *image, message *why);
} linear_map;

/* Replaces the right side by the solution, whose residual is the share `accuracy` of it.
 * `is_solved` is false if the map is singular. */
ecbem_status gmres_solve(linear_map map, double accuracy, double *side, bool *is_solved,
                         message *why);

#endif
