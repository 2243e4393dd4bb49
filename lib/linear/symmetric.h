/* A sparse symmetric matrix that is a sum of dense blocks, in an order that keeps its factor
 * sparse.
 */
#ifndef LINEAR_SYMMETRIC_H
#define LINEAR_SYMMETRIC_H

#include "linear/dense.h"

/* One without entries only makes room among its unknowns. */
typedef struct stiffness_block {
    index_list unknowns;
    matrix entries;
} stiffness_block;

/* Both triangles, by columns. The indices are those that CHOLMOD takes. */
typedef struct symmetric_matrix {
    size_t size;
    size_t *position; /* the row and column of each unknown */
    int *starts;
    int *rows;
    double *values;
} symmetric_matrix;

/* Orders the unknowns, and makes room for the blocks. It reads none of their entries. */
ecbem_status symmetric_create(size_t size, size_t count, const stiffness_block *blocks, arena *pool,
                              symmetric_matrix *made, message *why);
/* Adds a block that it has room for. */
ecbem_status symmetric_add(const symmetric_matrix *sum, const stiffness_block *block, message *why);
/* An entry that it has room for, by positions. */
double *symmetric_at(const symmetric_matrix *sum, size_t row, size_t column);
void symmetric_release(arena *pool, symmetric_matrix *sum);

#endif
