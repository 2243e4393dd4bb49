/* Gradient projection with Barzilai-Borwein lengths, after GPSR. Projecting the positive and
 * negative parts of an L1 unknown amounts to shrinking it towards its centre. */
#include "optim/rounds.h"

#include <string.h>

enum {
    /* A step may raise the objective, up to its highest among this many iterates. */
    MEMORY = 10
};

static const double LONGEST = 1e10;

static void project(const kinked_programme *p, double length, double *trial)
{
    for (size_t i = 0; i < p->count; i++) {
        const double above = p->x[i] - length * (p->gradient[i] + p->slope_above[i]);
        const double below = p->x[i] - length * (p->gradient[i] + p->slope_below[i]);
        trial[i] = above > p->kink[i] ? above : fmin(below, p->kink[i]);
    }
}

static double highest(const double *recent)
{
    double value = recent[0];
    for (size_t k = 1; k < MEMORY; k++) {
        value = fmax(value, recent[k]);
    }
    return value;
}

static ecbem_status run_round(kinked_programme *p, round_plan *plan, arena *pool, message *why)
{
    double *trial = NULL;
    double *step = NULL;
    double *product = NULL;
    TRY_ALLOCATE(why, pool, trial, p->count);
    TRY_ALLOCATE(why, pool, step, p->count);
    TRY_ALLOCATE(why, pool, product, p->count);
    double recent[MEMORY] = {0};
    double objective = 0;
    double length = 1 / p->norm;
    size_t accepted = 0;
    for (; plan->spent < plan->budget && kinked_residual(p) > plan->target; plan->spent++) {
        project(p, length, trial);
        const double change = kinked_change(p, trial, step, product);
        const double square = dense_dot(p->count, step, step);
        const double curvature = dense_dot(p->count, step, product);
        if (square == 0) {
            break;
        }
        const double next = curvature * LONGEST > square ? square / curvature : LONGEST;
        if (objective + change >= highest(recent)) {
            length = fmin(next, length / 2);
            continue;
        }
        memcpy(p->x, trial, p->count * sizeof *trial);
        dense_add(p->count, 1, product, p->gradient);
        objective += change;
        recent[accepted++ % MEMORY] = objective;
        length = next;
    }
    return ECBEM_OK;
}

ecbem_status gradient_projection_minimise(const quadratic_programme *problem, double *x,
                                          size_t *iterations, message *why)
{
    return rounds_minimise(problem, run_round, x, iterations, why);
}
