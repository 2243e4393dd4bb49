/* Solves  x = X a - G f  together with one linear law between each x_i and f_i, while a few of
 * those laws change from one solve to the next. G is symmetric, and the a are load amplitudes.
 *
 * A law is a line in the plane of (x_i, f_i). Each pair is scaled, and turned so that y_i runs
 * along its line and z_i across it. The law then fixes z_i, whether it is slack, elastic or rigid,
 * and y = B [a; 1] - T (z - z_base) with a symmetric tableau T. A changed law joins a small pending
 * system. Once enough of those have come to rest they are folded into T by matrix products, so
 * nothing is factorised afresh. */
#ifndef OPTIM_TABLEAU_H
#define OPTIM_TABLEAU_H

#include "core/dense.h"

typedef struct linear_system {
    size_t size;
    matrix load_response; /* X */
    const double *scales; /* the square root of a typical stiffness of each pair */
    const double
        *ground; /* springs that G includes to be finite, and that the solution must not feel */
    const void *context;
    /* Writes the lower triangle of G. */
    void (*fill)(const void *context, matrix flexibility);
    /* x = G f */
    void (*apply)(const void *context, const double *f, double *x);
} linear_system;

/* f = stiffness x + offset + coupling f[partner], or x = offset if the stiffness is infinite. */
typedef struct law_line {
    double stiffness;
    double offset;
    double coupling;
    size_t partner;
} law_line;

/* A line in scaled coordinates: z = cosine f - sine x. */
typedef struct turned_line {
    double cosine;
    double sine;
    double z;
} turned_line;

typedef struct tableau {
    const linear_system *system;
    arena *pool;
    matrix entries; /* T, in the lower triangle */
    matrix loads;   /* B */
    law_line *lines;
    turned_line *wanted;
    turned_line *base;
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
    size_t fills;
    size_t unchecked_folds;
    double residual;
    double allowed_residual;
} tableau;

/* Every law starts slack. */
ecbem_status tableau_create(const linear_system *system, arena *pool, tableau *table, message *why);
void tableau_set(tableau *table, size_t index, law_line line);
/* The laws must leave no free motion and no rigid law redundant. */
ecbem_status tableau_solve(tableau *table, const double *amplitudes, double *x, double *f,
                           message *why);
/* After a solve: the change of x and of f at the listed pairs for a unit rise of the offset of
 * each. `f_response` may have no rows. */
ecbem_status tableau_respond(tableau *table, size_t count, const size_t *list, matrix x_response,
                             matrix f_response, message *why);
/* Measures a solution against G itself if rounding may have built up. False if it has, and then the
 * next solve starts from G again. */
bool tableau_verify(tableau *table, const double *amplitudes, const double *x, const double *f);

#endif
