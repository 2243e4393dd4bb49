/* Gauss-Legendre rules on [0, 1]. */
#ifndef CORE_GAUSS_H
#define CORE_GAUSS_H

#include <stddef.h>

/* Fills `count` rising points and their weights. Exact up to degree 2 count - 1. */
void gauss_rule(size_t count, double *points, double *weights);

#endif
