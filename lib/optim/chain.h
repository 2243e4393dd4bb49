/* Minimises  sum of cost_i z_i + sum of (factor / r) |z_first - z_second|^r,  0 <= z <= upper. */
#ifndef OPTIM_CHAIN_H
#define OPTIM_CHAIN_H

#include "linear/dense.h"

typedef struct chain_link {
    size_t first;
    size_t second;
    double factor;
} chain_link;

/* Links join neighbours along open or closed chains. Where the minimum is not unique, the largest z
 * is taken, and a z that ends on a bound equals it exactly. */
typedef struct chain_problem {
    size_t count;
    const double *cost;
    const double *upper;
    size_t link_count;
    const chain_link *links;
    double exponent; /* r */
} chain_problem;

/* A linear programme, by GLPK: for r = 1, or without links. */
ecbem_status chain_minimise_linear(const chain_problem *problem, double *z, message *why);
/* For r > 1. */
ecbem_status chain_minimise_smooth(const chain_problem *problem, double *z, message *why);

#endif
