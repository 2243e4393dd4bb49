/* What the iterative minimisers share: scaling, the stopping test, and the rounds that they run in.
 *
 * A method works for a round, from a freshly computed gradient. No first-order method reaches
 * rounding level at a condition number of 1e8, so a round that gains little is followed by a direct
 * minimisation on the face that the method has found. */
#ifndef OPTIM_ROUNDS_H
#define OPTIM_ROUNDS_H

#include "optim/quadratic.h"

#include <math.h>

enum {
    /* A direct solve cannot be bettered, so its residual may be this much above the tolerance. */
    DIRECT_ALLOWANCE = 32,
    /* The farthest that a round may move x, in residuals. */
    TRUST_RADIUS = 100000000
};

/* The programme with a diagonal near 1. A bound and an L1 term are both a kink, with one slope of
 * the penalty on each side: below a bound it is -INFINITY. */
typedef struct kinked_programme {
    size_t count;
    matrix hessian;
    double norm; /* at least the largest eigenvalue */
    double *linear;
    double *kink; /* -INFINITY if there is none */
    double *slope_below;
    double *slope_above;
    double *x;
    double *gradient; /* A x - b */
} kinked_programme;

typedef struct round_plan {
    double target; /* the residual to stop at */
    size_t budget; /* of iterations */
    size_t spent;
} round_plan;

/* Lowers the objective, and keeps x feasible. It allocates from `pool`, which is freed after it. */
typedef ecbem_status (*round_method)(kinked_programme *p, round_plan *plan, arena *pool,
                                     message *why);

ecbem_status rounds_minimise(const quadratic_programme *problem, round_method method, double *x,
                             size_t *iterations, message *why);

/* Minimises over the unknowns that are off their kinks, some of which may reach them. Fails with
 * ECBEM_NO_EQUILIBRIUM if x would grow beyond `reach`. */
ecbem_status kinked_minimise_on_face(kinked_programme *p, double tolerance, double reach,
                                     arena *pool, message *why);

void kinked_refresh_gradient(kinked_programme *p);
/* The largest kinked_slope(). */
double kinked_residual(const kinked_programme *p);
/* The longest step along `direction` that crosses no kink. */
double kinked_room(const kinked_programme *p, const double *direction);
/* The change of the objective when x becomes `trial`. Leaves trial - x and its product with A. */
double kinked_change(const kinked_programme *p, const double *trial, double *step, double *product);

/* A direction of this curvature and squared length has no stiffness, to rounding. */
static inline bool kinked_is_flat(const kinked_programme *p, double curvature, double square)
{
    return curvature <= 1e-14 * p->norm * square;
}

static inline bool kinked_is_free(const kinked_programme *p, size_t i)
{
    return p->x[i] != p->kink[i];
}

/* The subgradient of least magnitude. */
static inline double kinked_slope(const kinked_programme *p, size_t i)
{
    const double above = p->gradient[i] + p->slope_above[i];
    const double below = p->gradient[i] + p->slope_below[i];
    if (kinked_is_free(p, i)) {
        return p->x[i] > p->kink[i] ? above : below;
    }
    return above < 0 ? above : (below > 0 ? below : 0);
}

/* Unknown i after a step of `length` times `rate`, which stops at its kink. */
static inline double kinked_advance(const kinked_programme *p, size_t i, double length, double rate)
{
    const double gap = p->kink[i] - p->x[i];
    const bool approaches = (gap > 0 && rate > 0) || (gap < 0 && rate < 0);
    const bool arrives = approaches && (length >= gap / rate || fabs(length * rate) >= fabs(gap));
    return arrives ? p->kink[i] : p->x[i] + length * rate;
}

#endif
