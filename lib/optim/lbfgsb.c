/* L-BFGS-B 3.0 through liblbfgsb, which keeps all its state in the arrays that it is given.
 *
 * It sees the change of x in a round, in units of the residual. Its objective therefore starts at 0
 * and never sinks into rounding, where it would print a warning about an ascent direction. */
#include "linear/blas_turns.h"
#include "optim/rounds.h"

#if HAVE_LBFGSB

#include <stdio.h>
#include <string.h>

enum {
    CORRECTIONS = 10,
    TEXT_LENGTH = 60,
    UNBOUNDED = 0,
    BOUNDED_BELOW = 1
};

/* The last two arguments are the hidden lengths of Fortran's strings. */
void setulb_(const int *n, const int *m, double *x, const double *lower, const double *upper,
             const int *bound_kinds, double *f, double *g, const double *factr, const double *pgtol,
             double *wa, int *iwa, char *task, const int *iprint, char *csave, int *lsave,
             int *isave, double *dsave, size_t task_length, size_t csave_length);

/* Part i raises unknown i. An L1 unknown has a second part, which lowers it. */
typedef struct split_programme {
    size_t count;
    double unit;
    size_t *lowering; /* for each unknown, its second part or NONE */
    double *parts;
    double *lower;
    int *bound_kinds;
    double *first_gradient;
    double *gradient;
    double *step;
    double *product;
} split_programme;

static ecbem_status split(const kinked_programme *p, split_programme *s, arena *pool, message *why)
{
    *s = (split_programme){.count = p->count, .unit = kinked_residual(p)};
    TRY_ALLOCATE(why, pool, s->lowering, p->count);
    TRY_ALLOCATE(why, pool, s->parts, 2 * p->count);
    TRY_ALLOCATE(why, pool, s->lower, 2 * p->count);
    TRY_ALLOCATE(why, pool, s->bound_kinds, 2 * p->count);
    TRY_ALLOCATE(why, pool, s->first_gradient, 2 * p->count);
    TRY_ALLOCATE(why, pool, s->gradient, 2 * p->count);
    TRY_ALLOCATE(why, pool, s->step, p->count);
    TRY_ALLOCATE(why, pool, s->product, p->count);
    for (size_t i = 0; i < p->count; i++) {
        const double gap = isfinite(p->kink[i]) ? (p->kink[i] - p->x[i]) / s->unit : 0;
        s->bound_kinds[i] = isfinite(p->kink[i]) ? BOUNDED_BELOW : UNBOUNDED;
        s->lower[i] = fmin(gap, 0);
        s->first_gradient[i] = (p->gradient[i] + p->slope_above[i]) / s->unit;
        s->lowering[i] = NONE;
        if (p->slope_above[i] > 0) {
            const size_t k = s->lowering[i] = s->count++;
            s->bound_kinds[k] = BOUNDED_BELOW;
            s->lower[k] = fmin(-gap, 0);
            s->first_gradient[k] = -(p->gradient[i] + p->slope_below[i]) / s->unit;
        }
    }
    return ECBEM_OK;
}

static double net_step(const split_programme *s, size_t i)
{
    return s->parts[i] - (s->lowering[i] == NONE ? 0 : s->parts[s->lowering[i]]);
}

static double evaluate(const kinked_programme *p, split_programme *s)
{
    for (size_t i = 0; i < p->count; i++) {
        s->step[i] = net_step(s, i);
    }
    dense_apply(1, p->hessian, AS_IS, s->step, 0, s->product);
    for (size_t i = 0; i < p->count; i++) {
        s->gradient[i] = s->first_gradient[i] + s->product[i];
        if (s->lowering[i] != NONE) {
            s->gradient[s->lowering[i]] = s->first_gradient[s->lowering[i]] - s->product[i];
        }
    }
    return dense_dot(s->count, s->first_gradient, s->parts) +
           dense_dot(p->count, s->step, s->product) / 2;
}

static bool is_spent(const split_programme *s, size_t part)
{
    return part == NONE ||
           (s->bound_kinds[part] == BOUNDED_BELOW && s->parts[part] <= s->lower[part]);
}

static void join(const split_programme *s, kinked_programme *p)
{
    for (size_t i = 0; i < p->count; i++) {
        const double moved = p->x[i] + s->unit * net_step(s, i);
        if (is_spent(s, i) && is_spent(s, s->lowering[i])) {
            p->x[i] = p->kink[i];
        } else {
            p->x[i] = s->lowering[i] == NONE ? fmax(moved, p->kink[i]) : moved;
        }
    }
}

static ecbem_status run_round(kinked_programme *p, round_plan *plan, arena *pool, message *why)
{
    split_programme s;
    double *reals = NULL;
    int *integers = NULL;
    TRY(split(p, &s, pool, why));
    const size_t m = CORRECTIONS;
    TRY_ALLOCATE(why, pool, reals, (2 * m + 5) * s.count + (11 * m + 8) * m);
    TRY_ALLOCATE(why, pool, integers, 3 * s.count);

    const int count = (int)s.count;
    const int corrections = CORRECTIONS;
    const int silent = -1;
    const double least_gain = 1e3; /* in roundings of the objective */
    const double target = plan->target / s.unit;
    double objective = 0;
    char task[TEXT_LENGTH + 1] = "";
    char saved_text[TEXT_LENGTH] = "";
    int saved_flags[4] = {0};
    int saved_integers[44] = {0};
    double saved_reals[29] = {0};
    (void)snprintf(task, sizeof task, "%-*s", TEXT_LENGTH, "START");
    while (plan->spent < plan->budget) {
        IN_TURN(setulb_(&count, &corrections, s.parts, s.lower, s.lower, s.bound_kinds, &objective,
                        s.gradient, &least_gain, &target, reals, integers, task, &silent,
                        saved_text, saved_flags, saved_integers, saved_reals, TEXT_LENGTH,
                        TEXT_LENGTH));
        if (strncmp(task, "FG", 2) == 0) {
            objective = evaluate(p, &s);
        } else if (strncmp(task, "NEW_X", 5) == 0 &&
                   dense_largest(s.count, s.parts) < TRUST_RADIUS) {
            plan->spent++;
        } else {
            break;
        }
    }
    join(&s, p);
    return ECBEM_OK;
}

ecbem_status lbfgsb_minimise(const quadratic_programme *problem, double *x, size_t *iterations,
                             message *why)
{
    return rounds_minimise(problem, run_round, x, iterations, why);
}

#else

ecbem_status lbfgsb_minimise(const quadratic_programme *problem, double *x, size_t *iterations,
                             message *why)
{
    (void)problem;
    (void)x;
    *iterations = 0;
    return FAIL(why, ECBEM_ERROR_FEATURE,
                "this build has no L-BFGS-B; install liblbfgsb and build again, or choose another "
                "minimiser");
}

#endif
