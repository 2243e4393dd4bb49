/* The dense back end.
 *
 * A law is a line in the plane of (x_i, f_i). Each pair is scaled, and turned so that y_i runs
 * along its line and z_i across it. The law then fixes z_i, whether it is slack, elastic or rigid,
 * and y = B [a; 1] - T (z - z_base) with a symmetric tableau T. A changed law joins a small pending
 * system. Once enough of those have come to rest they are folded into T by matrix products, so
 * nothing is factorised afresh. */
#ifndef LINEAR_TABLEAU_H
#define LINEAR_TABLEAU_H

#include "linear/linear_solver.h"

/* A line in scaled coordinates: z = cosine f - sine x. */
typedef struct turned_line {
    double cosine;
    double sine;
    double z;
} turned_line;

typedef struct tableau {
    linear_solver solver;
    arena *pool;
    matrix entries; /* T, in the lower triangle */
    matrix loads;   /* B */
    turned_line *wanted;
    turned_line *base;
    double *steepest;   /* the greatest slope that each line is solved with */
    size_t *changed_at; /* the solve at which each law last changed */
    size_t *slot_of;    /* its place among the pending, or NONE */
    size_t *pending;
    size_t pending_count;
    matrix panel;  /* the columns of T of the pending */
    matrix factor; /* room for their system */
    int *pivots;
    double *work; /* three vectors */
    bool is_filled;
    bool is_settled;
    bool is_factorised;
    size_t solves;
    bool has_unchecked_folds;
    double fresh_residual;
    bool needs_refinement; /* of every solution, since even a fresh tableau was too inexact */
    double *refinement;    /* four vectors */
} tableau;

static inline double line_slope(const linear_system *system, size_t index, law_line line)
{
    const double scale = system->scales[index];
    return (line.stiffness - system->ground[index]) / (scale * scale);
}

#endif
