/* Dostal's modified proportioning with reduced gradient projections. The centre of an L1 term acts
 * as a bound on whichever side the unknown lies, and proportioning may leave it to either side. */
#include "optim/rounds.h"

typedef struct mprgp {
    kinked_programme *p;
    double fixed_length; /* of an expansion: at most 2 / |A| */
    double *free;        /* the slope of the unknowns off their kinks */
    double *chopped;     /* the slope of those on them */
    double *direction;
    double *product;
} mprgp;

static void split_gradient(mprgp *m)
{
    for (size_t i = 0; i < m->p->count; i++) {
        const double slope = kinked_slope(m->p, i);
        m->free[i] = kinked_is_free(m->p, i) ? slope : 0;
        m->chopped[i] = slope - m->free[i];
    }
}

/* The face is worth keeping while the chopped gradient is no larger than the reduced free one. */
static bool is_proportional(const mprgp *m)
{
    const kinked_programme *p = m->p;
    double reduced = 0;
    for (size_t i = 0; i < p->count; i++) {
        const double most = (p->x[i] - p->kink[i]) / m->fixed_length;
        const bool is_cut = most * m->free[i] > 0 && fabs(most) < fabs(m->free[i]);
        reduced += (is_cut ? most : m->free[i]) * m->free[i];
    }
    return dense_dot(p->count, m->chopped, m->chopped) <= reduced;
}

static void aim_against(mprgp *m, const double *slope, double memory)
{
    for (size_t i = 0; i < m->p->count; i++) {
        m->direction[i] = memory * m->direction[i] - slope[i];
    }
}

static void advance(mprgp *m, double length)
{
    for (size_t i = 0; i < m->p->count; i++) {
        m->p->x[i] = kinked_advance(m->p, i, length, m->direction[i]);
    }
    dense_add(m->p->count, length, m->product, m->p->gradient);
    split_gradient(m);
}

static void expand(mprgp *m)
{
    for (size_t i = 0; i < m->p->count; i++) {
        m->p->x[i] = kinked_advance(m->p, i, m->fixed_length, -m->free[i]);
    }
    kinked_refresh_gradient(m->p);
    split_gradient(m);
}

/* One conjugate gradient, expansion or proportioning step. False if the direction is flat. */
static bool iterate(mprgp *m)
{
    const kinked_programme *p = m->p;
    const bool keeps_face = is_proportional(m);
    if (!keeps_face) {
        aim_against(m, m->chopped, 0);
    }
    dense_apply(1, p->hessian, AS_IS, m->direction, 0, m->product);
    const double curvature = dense_dot(p->count, m->direction, m->product);
    if (kinked_is_flat(p, curvature, dense_dot(p->count, m->direction, m->direction))) {
        return false;
    }
    const double *slope = keeps_face ? m->free : m->chopped;
    const double length = -dense_dot(p->count, slope, m->direction) / curvature;
    if (length <= 0) {
        return false;
    }
    const double room = kinked_room(p, m->direction);
    advance(m, fmin(length, room));
    if (length >= room) {
        expand(m);
    }
    const bool is_conjugate = keeps_face && length < room;
    aim_against(m, m->free,
                is_conjugate ? dense_dot(p->count, m->free, m->product) / curvature : 0);
    return true;
}

static ecbem_status run_round(kinked_programme *p, round_plan *plan, arena *pool, message *why)
{
    mprgp m = {.p = p, .fixed_length = 1.9 / p->norm};
    TRY_ALLOCATE(why, pool, m.free, p->count);
    TRY_ALLOCATE(why, pool, m.chopped, p->count);
    TRY_ALLOCATE(why, pool, m.direction, p->count);
    TRY_ALLOCATE(why, pool, m.product, p->count);
    split_gradient(&m);
    aim_against(&m, m.free, 0);
    while (plan->spent < plan->budget && kinked_residual(p) > plan->target && iterate(&m)) {
        plan->spent++;
    }
    return ECBEM_OK;
}

ecbem_status mprgp_minimise(const quadratic_programme *problem, double *x, size_t *iterations,
                            message *why)
{
    return rounds_minimise(problem, run_round, x, iterations, why);
}
