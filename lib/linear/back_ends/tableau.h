/* What both back ends share.
 *
 * A law is a line in the plane of (x_i, f_i). Each pair is scaled, and turned so that y_i runs
 * along its line and z_i across it. The law then fixes z_i, whether it is slack, elastic or rigid,
 * and y = B [a; 1] - T (z - z_base) with a symmetric tableau T. A changed law joins a small pending
 * system. Once enough of those have come to rest they are folded into the base. */
#ifndef LINEAR_BACK_ENDS_TABLEAU_H
#define LINEAR_BACK_ENDS_TABLEAU_H

#include "linear/linear_solver.h"

#include <math.h>

/* A line in scaled coordinates: z = cosine f - sine x. */
typedef struct turned_line {
    double cosine;
    double sine;
    double z;
} turned_line;

typedef struct tableau tableau;

/* How a back end keeps T. */
typedef struct tableau_base {
    /* Gives it a base, and the B of that. */
    ecbem_status (*fill)(tableau *table, message *why);
    /* Makes every changed law pending or folds it in. */
    ecbem_status (*settle)(tableau *table, message *why);
    /* Entries of T. Rows without a list are all of them; a list starts with the columns. */
    ecbem_status (*fetch)(tableau *table, index_list rows, index_list columns, matrix to,
                          message *why);
    /* y = -T z */
    void (*apply)(const tableau *table, const double *z, double *y);
    double allowed_residual; /* of a fresh base, without refinement */
} tableau_base;

struct tableau {
    linear_solver solver;
    const tableau_base *kind;
    arena *pool;
    matrix loads; /* B */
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
};

static inline double line_slope(const linear_system *system, size_t index, law_line line)
{
    const double scale = system->scales[index];
    return (line.stiffness - system->ground[index]) / (scale * scale);
}

/* The compliance in series by which a line is solved as less steep than it is. */
static inline double tableau_flattening(const tableau *table, size_t index)
{
    const linear_system *system = table->solver.system;
    const double slope = line_slope(system, index, table->solver.lines[index]);
    return isfinite(slope) && slope > table->steepest[index]
               ? (1 / table->steepest[index] - 1 / slope) /
                     (system->scales[index] * system->scales[index])
               : 0;
}

turned_line tableau_turn_line(const tableau *table, size_t index);

/* The back end must set `steepest`, and `wanted` from it. */
ecbem_status tableau_create(const linear_operations *operations, const tableau_base *kind,
                            const linear_system *system, arena *pool, tableau *table, message *why);
/* Starts again, with nothing pending. */
ecbem_status tableau_fill(tableau *table, message *why);

/* The operations of the same names. */
void tableau_set(linear_solver *solver, size_t index, law_line line);
ecbem_status tableau_solve(linear_solver *solver, const double *amplitudes, double *x, double *f,
                           message *why);
ecbem_status tableau_respond(linear_solver *solver, size_t count, const size_t *list,
                             matrix x_response, matrix f_response, message *why);
ecbem_status tableau_shift(linear_solver *solver, const double *rises, double *dx, double *df,
                           message *why);
ecbem_status tableau_vary(linear_solver *solver, index_list loads, matrix dx, matrix df,
                          message *why);
void tableau_reset(linear_solver *solver);

#endif
