/* The stiffness of a linear system as one sparse matrix, with springs on its pairs.
 *
 * Its unknowns are the x of most pairs, and what else the blocks need. Vectors of them are in the
 * order of the factor. */
#ifndef LINEAR_BACK_ENDS_SPARSE_STIFFNESS_H
#define LINEAR_BACK_ENDS_SPARSE_STIFFNESS_H

#include "linear/cholesky.h"
#include "linear/linear_solver.h"

typedef struct saved_entry {
    double *entry;
    size_t column;
    double value;
    double factorised; /* the value that the factor has */
} saved_entry;

typedef struct sparse_stiffness {
    symmetric_matrix sum;
    cholesky *factor;
    sparse_rows rows; /* each x, from the unknowns */
    size_t *own;      /* for each pair, the unknown that is its x, or NONE */
    /* For each unknown: its entry on the diagonal, and the spring of the pair whose x it is. */
    double **diagonal;
    double *springs;
    double *bare; /* that entry without the spring, when last factorised */
    size_t saved_count;
    saved_entry *saved; /* of the blocks alone, wherever a spring may add */
    double ridge;       /* of the factor */
} sparse_stiffness;

ecbem_status sparse_stiffness_create(const linear_system *system, arena *pool,
                                     sparse_stiffness *made, message *why);
/* Takes all springs away. */
void sparse_stiffness_clear(const sparse_stiffness *whole);
/* Adds `stiffness` times the x of pair j to the force of pair i, which is j or in an element with
 * it. */
void sparse_stiffness_add(const sparse_stiffness *whole, size_t i, size_t j, double stiffness);
/* Says that the spring of a pair will change, for the cost of the next factorisation. */
void sparse_stiffness_touch(const sparse_stiffness *whole, size_t pair);
/* The diagonal first grows by the share `ridge`. False if that is not positive definite. */
bool sparse_stiffness_factorise(sparse_stiffness *whole, double ridge);
/* Adds the forces that moving one unknown takes, but for that of its own spring. */
void sparse_stiffness_push(const sparse_stiffness *whole, size_t unknown, double motion,
                           double *forces);

#endif
