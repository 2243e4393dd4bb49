/* Gaussian elimination of sparse rows, one at a time. Entries must be of the order of 1. */
#ifndef LINEAR_ECHELON_H
#define LINEAR_ECHELON_H

#include "linear/sparse.h"

/* Each reduced row is 1 in its pivot column, and 0 in those of earlier rows. Later columns than
 * `columns` are carried along, and are never pivots. */
typedef struct echelon {
    arena pool;
    size_t columns;
    sparse_rows reduced;
    size_t *row_of;      /* for each column: the reduced row that it is the pivot of, or NONE */
    const size_t *costs; /* of each column as a pivot, or NULL to take the largest entries */
} echelon;

/* Free its pool afterwards, also after a failure. */
ecbem_status echelon_create(size_t columns, echelon *form, message *why);
/* Adds a row and the entry `more`. `pivot` is NONE if it depends on the earlier ones. */
ecbem_status echelon_add(echelon *form, const sparse_rows *rows, size_t row, sparse_entry more,
                         size_t *pivot, message *why);

/* Of the `count` rows listed in `order`, marks those that are combinations of earlier ones. */
ecbem_status echelon_mark_dependent(const sparse_rows *rows, size_t columns, size_t count,
                                    const size_t *order, bool *dependent, message *why);

#endif
