/* The sparse back end: a tableau whose T is never formed. Its base is a sparse factor, a column of
 * T is a solve with that, and to fold is to factorise again. */
#ifndef LINEAR_BACK_ENDS_SPARSE_TABLEAU_H
#define LINEAR_BACK_ENDS_SPARSE_TABLEAU_H

#include "linear/back_ends/sparse_stiffness.h"
#include "linear/back_ends/tableau.h"

enum {
    SIDES_AT_ONCE = 32
};

/* Entries of T, whose columns are its first rows. */
typedef struct known_block {
    index_list rows;
    matrix entries;
} known_block;

typedef struct sparse_tableau {
    tableau table;
    sparse_stiffness whole;
    matrix sides;   /* vectors of the unknowns */
    double *shifts; /* another, which is 0 between solves */
    /* The columns of T that were solved for since the base was made. */
    matrix known;
    size_t known_count;
    size_t *known_at; /* for each pair, or NONE */
    arena *block_pool;
    size_t block_count;
    size_t block_entries;
    known_block *blocks;
    /* In operations: what the pending have cost since then. */
    double rent;
    size_t most_fetched; /* columns at once, since then */
} sparse_tableau;

/* A line in the base frame as a spring, less the ground. A rigid one yields below any rounding. */
static inline double base_cosine(turned_line line)
{
    return line.cosine > 1e-20 ? line.cosine : 1e-20;
}

static inline double spring_of(const linear_system *system, size_t index, turned_line line)
{
    return line.sine / base_cosine(line) * system->scales[index] * system->scales[index];
}

/* The y for free motions or for a z, of which one is NULL. */
void sparse_base_solve(const sparse_tableau *own, const double *free_x, const double *z, double *y);
/* The shifts take forces from the bodies and from the springs of the other pairs, but none from
 * their own springs. This adds those of the other pairs. */
void sparse_base_stretch_others(const sparse_tableau *own, double *side);
/* Fills a column of the loads of the tableau, for a system whose loads are forces. */
void sparse_loads_solve(const sparse_tableau *own, size_t load);
/* A solution in `sides` for the column of T of each listed pair. The next two read one. */
matrix sparse_base_solve_sources(const sparse_tableau *own, index_list list);
void sparse_base_read_column(const sparse_tableau *own, size_t source, double *solution,
                             double *column);
double sparse_base_entry(const sparse_tableau *own, size_t i, size_t source,
                         const double *solution);

ecbem_status sparse_columns_create(sparse_tableau *own, message *why);
void sparse_columns_forget(sparse_tableau *own);
size_t sparse_columns_count_missing(const sparse_tableau *own, size_t count, const size_t *list);
/* As `fetch` of a base. */
ecbem_status sparse_columns_fetch(tableau *table, index_list rows, index_list columns, matrix to,
                                  message *why);

/* The operations of the same names. */
ecbem_status sparse_describe_stiffness(linear_solver *solver, stiffness_form *form, message *why);
void sparse_push(const linear_solver *solver, const double *motion, double *forces);
ecbem_status sparse_factorise_tangent(linear_solver *solver, const tangent_terms *terms,
                                      bool *is_definite, message *why);
void sparse_solve_tangent(linear_solver *solver, double *side);

#endif
