/* Lagrange polynomials on the Gauss-Lobatto nodes of [0, 1]. */
#ifndef GEOMETRY_BASIS_H
#define GEOMETRY_BASIS_H

#include <stddef.h>

enum {
    MAX_ORDER = 3,
    MAX_NODES = MAX_ORDER + 1
};

/* Each has order + 1 entries. */
const double *basis_nodes(size_t order);
const double *basis_weights(size_t order);
void basis_values(size_t order, double t, double *values);
void basis_slopes(size_t order, double t, double *slopes);

#endif
