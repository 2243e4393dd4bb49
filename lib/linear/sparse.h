/* Sparse matrices, built row by row. */
#ifndef LINEAR_SPARSE_H
#define LINEAR_SPARSE_H

#include "linear/dense.h"

typedef struct sparse_entry {
    size_t column;
    double value;
} sparse_entry;

/* Zero-initialise it. Row i is entries[starts[i]] up to entries[starts[i + 1]]. */
typedef struct sparse_rows {
    size_t count;
    size_t *starts;
    sparse_entry *entries;
} sparse_rows;

ecbem_status sparse_begin_row(sparse_rows *rows, arena *pool, message *why);
/* Adds to an entry of the last row. */
ecbem_status sparse_add(sparse_rows *rows, size_t column, double value, arena *pool, message *why);
/* Adds a multiple of a row to the last one. `from` may be `rows`. */
ecbem_status sparse_add_row(sparse_rows *rows, double factor, const sparse_rows *from, size_t row,
                            arena *pool, message *why);
/* Of the last row. */
void sparse_drop_below(sparse_rows *rows, double least);
ecbem_status sparse_transpose(const sparse_rows *rows, size_t columns, arena *pool,
                              sparse_rows *turned, message *why);

static inline double sparse_dot(const sparse_rows *rows, size_t row, const double *x)
{
    double sum = 0;
    for (size_t k = rows->starts[row]; k < rows->starts[row + 1]; k++) {
        sum += rows->entries[k].value * x[rows->entries[k].column];
    }
    return sum;
}

/* y += factor times the row */
static inline void sparse_scatter(const sparse_rows *rows, size_t row, double factor, double *y)
{
    for (size_t k = rows->starts[row]; k < rows->starts[row + 1]; k++) {
        y[rows->entries[k].column] += factor * rows->entries[k].value;
    }
}

#endif
