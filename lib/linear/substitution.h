/* A change of unknowns, u = T w, that makes the values of chosen rows of B u unknowns themselves.
 * A stiff law on such a row then only adds to the diagonal, where it does no harm. */
#ifndef LINEAR_SUBSTITUTION_H
#define LINEAR_SUBSTITUTION_H

#include "linear/sparse.h"

typedef enum row_choice {
    ROW_KEPT,
    ROW_WANTED,
    ROW_IF_FREE /* only if no earlier row has replaced one of its unknowns */
} row_choice;

typedef struct substitution {
    size_t *unknown_of; /* for each row, the w that it is, or NONE */
    sparse_rows old;    /* T */
    sparse_rows rows;   /* B T */
} substitution;

/* A row that depends on earlier ones is kept. Any other replaces the u of the lowest cost that it
 * safely can. Entries must be of the order of 1. */
ecbem_status substitution_find(const sparse_rows *rows, size_t columns, const size_t *costs,
                               const row_choice *choices, arena *pool, substitution *found,
                               message *why);

#endif
