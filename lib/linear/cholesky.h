/* The supernodal Cholesky factorisation of CHOLMOD. */
#ifndef LINEAR_CHOLESKY_H
#define LINEAR_CHOLESKY_H

#include "linear/symmetric.h"

typedef struct cholesky cholesky;

typedef struct cholesky_size {
    double entries;
    double operations;
} cholesky_size;

/* Loads CHOLMOD. ECBEM_ERROR_FEATURE if it is not installed. */
ecbem_status cholesky_require(message *why);
/* Gives each unknown a position that keeps the factor sparse, by approximate minimum degree. Up to
 * 1,000 grains METIS does no better, and it would handle the host's signals meanwhile. */
ecbem_status cholesky_order(const symmetric_matrix *pattern, size_t *position, message *why);
/* Analyses the pattern of `sum`. The factor is freed with `pool`. */
ecbem_status cholesky_create(const symmetric_matrix *sum, arena *pool, cholesky **made,
                             message *why);
cholesky_size cholesky_measure(const cholesky *factor);
ecbem_status cholesky_factorise(cholesky *factor, const symmetric_matrix *sum, bool *is_definite,
                                message *why);
/* In place, and in the order of the positions. */
void cholesky_solve(cholesky *factor, matrix sides);
/* The next solve need only be right in the rows that are wanted, if any is. */
void cholesky_want(cholesky *factor, size_t row);

#endif
