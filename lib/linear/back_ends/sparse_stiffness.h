/* The stiffness of a linear system as one sparse matrix, with springs on its pairs.
 *
 * Its unknowns are the x of most pairs, and what else the blocks need. Vectors of them are in the
 * order of the factor. */
#ifndef LINEAR_BACK_ENDS_SPARSE_STIFFNESS_H
#define LINEAR_BACK_ENDS_SPARSE_STIFFNESS_H

#include "linear/linear_solver.h"
#include "linear/supernodal/cholesky.h"

typedef struct sparse_stiffness {
    symmetric_matrix sum;
    cholesky *factor;  /* of the base */
    cholesky *tangent; /* or NULL, if no element has one */
    sparse_rows rows;  /* each x, from the unknowns */
    sparse_rows given; /* likewise each unknown of the system, if its loads are forces */
    size_t *own;       /* for each pair, the unknown that is its x, or NONE */
    index_list others; /* the pairs that have none */
    /* Among the additions of the matrix: a triangle for each pair and then for each element, row by
     * row. */
    size_t *slots;
    size_t *first_slot; /* of each triangle */
    size_t *local;      /* for each unknown: its place in the element in hand */
    size_t *listed;     /* the unknowns of that */
} sparse_stiffness;

ecbem_status sparse_stiffness_create(const linear_system *system, arena *pool,
                                     sparse_stiffness *made, message *why);
/* Takes all springs away. The next factor has a diagonal that is larger by the share `ridge`. */
void sparse_stiffness_clear(sparse_stiffness *whole, double ridge);
/* Puts a spring on a pair. */
void sparse_stiffness_add(const sparse_stiffness *whole, size_t pair, double stiffness);
/* The tangents of all the elements of the system, in its order. */
void sparse_stiffness_add_elements(const sparse_stiffness *whole, const tangent_terms *terms);
/* Says that the spring of a pair will change, for the cost of the next factorisation. */
void sparse_stiffness_touch(const sparse_stiffness *whole, size_t pair);

#endif
