#include "optim/rounds.h"

#include <float.h>

enum {
    MOST_ROUNDS = 500,
    LEAST_BUDGET = 200
};

/* Shares of the residual that a round aims for, and that it must reach to count as fruitful. */
static const double ROUND_AIM = 1e-6;
static const double FRUITFUL = 1e-2;
/* The tolerance grows with x, up to this share of the terms at the start. */
static const double LOOSEST = 1e-7;
/* An x of this many times the data has run away. */
static const double RUNAWAY = 1e12;

void kinked_refresh_gradient(kinked_programme *p)
{
    dense_apply(1, p->hessian, AS_IS, p->x, 0, p->gradient);
    dense_add(p->count, -1, p->linear, p->gradient);
}

double kinked_residual(const kinked_programme *p)
{
    double largest = 0;
    for (size_t i = 0; i < p->count; i++) {
        largest = fmax(largest, fabs(kinked_slope(p, i)));
    }
    return largest;
}

double kinked_room(const kinked_programme *p, const double *direction)
{
    double room = INFINITY;
    for (size_t i = 0; i < p->count; i++) {
        const double length = direction[i] == 0 ? 0 : (p->kink[i] - p->x[i]) / direction[i];
        if (length > 0 && length < room) {
            room = length;
        }
    }
    return room;
}

double kinked_change(const kinked_programme *p, const double *trial, double *step, double *product)
{
    double change = 0;
    for (size_t i = 0; i < p->count; i++) {
        const double from = p->x[i] - p->kink[i];
        const double to = trial[i] - p->kink[i];
        step[i] = trial[i] - p->x[i];
        if (from >= 0 && to >= 0) {
            change += (p->gradient[i] + p->slope_above[i]) * step[i];
        } else if (from <= 0 && to <= 0) {
            change += (p->gradient[i] + p->slope_below[i]) * step[i];
        } else {
            change += p->gradient[i] * step[i] + p->slope_above[i] * (fabs(to) - fabs(from));
        }
    }
    dense_apply(1, p->hessian, AS_IS, step, 0, product);
    return change + dense_dot(p->count, step, product) / 2;
}

static ecbem_status unbounded(message *why)
{
    return FAIL(why, ECBEM_NO_EQUILIBRIUM, "the energy falls without bound");
}

/* A zero on the diagonal leaves an unknown on its own, with a piecewise linear objective. NAN if
 * that has no minimum. */
static double lone_minimum(const quadratic_programme *problem, size_t i, double start)
{
    const double force = problem->linear[i];
    if (problem->weight[i] > 0) {
        return fabs(force) <= problem->weight[i] ? problem->centre[i] : NAN;
    }
    if (force == 0) {
        return fmax(start, problem->lower[i]);
    }
    return force < 0 && isfinite(problem->lower[i]) ? problem->lower[i] : NAN;
}

static ecbem_status allocate(kinked_programme *p, size_t count, arena *pool, message *why)
{
    *p = (kinked_programme){.count = count};
    TRY(matrix_create(pool, count, count, &p->hessian, why));
    TRY_ALLOCATE(why, pool, p->linear, count);
    TRY_ALLOCATE(why, pool, p->kink, count);
    TRY_ALLOCATE(why, pool, p->slope_below, count);
    TRY_ALLOCATE(why, pool, p->slope_above, count);
    TRY_ALLOCATE(why, pool, p->x, count);
    TRY_ALLOCATE(why, pool, p->gradient, count);
    return ECBEM_OK;
}

/* The original unknown is `unit` times ours. Units are powers of 2, so kinks map back exactly; a
 * lone unknown has the unit 0 and drops out. */
static ecbem_status scale_unknowns(const quadratic_programme *problem, const double *x,
                                   kinked_programme *p, double *unit, message *why)
{
    for (size_t i = 0; i < p->count; i++) {
        const double diagonal = *matrix_at(problem->hessian, i, i);
        if (!isfinite(diagonal) || !isfinite(problem->linear[i]) || !isfinite(x[i])) {
            return FAIL(why, ECBEM_ERROR_ARGUMENT, "the quadratic programme is not finite");
        }
        if (diagonal <= 0) {
            if (isnan(lone_minimum(problem, i, x[i]))) {
                return unbounded(why);
            }
            continue;
        }
        const bool has_weight = problem->weight[i] > 0;
        unit[i] = exp2(-round(log2(diagonal) / 2));
        p->linear[i] = problem->linear[i] * unit[i];
        p->kink[i] = (has_weight ? problem->centre[i] : problem->lower[i]) / unit[i];
        p->slope_above[i] = problem->weight[i] * unit[i];
        p->slope_below[i] = has_weight ? -p->slope_above[i] : -INFINITY;
        p->x[i] = fmax(x[i], problem->lower[i]) / unit[i];
    }
    return ECBEM_OK;
}

static ecbem_status scale_hessian(matrix hessian, const double *unit, kinked_programme *p,
                                  message *why)
{
    for (size_t j = 0; j < p->count; j++) {
        double sum = 0;
        for (size_t i = 0; i < p->count; i++) {
            const double entry = *matrix_at(hessian, i, j) * unit[i] * unit[j];
            *matrix_at(p->hessian, i, j) = entry;
            sum += fabs(entry);
        }
        if (!isfinite(sum)) {
            return FAIL(why, ECBEM_ERROR_ARGUMENT, "the quadratic programme is not finite");
        }
        p->norm = fmax(p->norm, sum);
    }
    return ECBEM_OK;
}

/* The largest sum of magnitudes in a component of the gradient, which sets its rounding error. */
static double size_of_terms(const kinked_programme *p)
{
    double largest = 0;
    for (size_t j = 0; j < p->count; j++) {
        const double *column = matrix_at(p->hessian, 0, j);
        double sum = fabs(p->linear[j]);
#pragma omp simd reduction(+ : sum)
        for (size_t i = 0; i < p->count; i++) {
            sum += fabs(column[i] * p->x[i]);
        }
        largest = fmax(largest, sum);
    }
    return largest;
}

static double size_of_data(const kinked_programme *p)
{
    double largest = size_of_terms(p);
    for (size_t i = 0; i < p->count; i++) {
        if (isfinite(p->kink[i])) {
            largest = fmax(largest, fabs(p->kink[i]));
        }
    }
    return largest;
}

/* A method that slides along a direction without stiffness would bury the force that drives it
 * under the rounding of a huge x. Such a round is cut short, and the direct step decides. */
static ecbem_status run_in_trust_region(kinked_programme *p, round_method method, round_plan *plan,
                                        arena *pool, message *why)
{
    const double trust_radius = TRUST_RADIUS * kinked_residual(p);
    const double *start = arena_copy(pool, p->x, p->count, sizeof *p->x);
    if (start == NULL) {
        return OUT_OF_MEMORY(why);
    }
    TRY(method(p, plan, pool, why));
    double distance = 0;
    for (size_t i = 0; i < p->count; i++) {
        distance = fmax(distance, fabs(p->x[i] - start[i]));
    }
    for (size_t i = 0; i < p->count && distance > trust_radius; i++) {
        p->x[i] = start[i] + trust_radius / distance * (p->x[i] - start[i]);
    }
    return ECBEM_OK;
}

static ecbem_status run_rounds(kinked_programme *p, round_method method, size_t *iterations,
                               message *why)
{
    const double data = size_of_data(p);
    double previous = INFINITY;
    bool was_direct = false;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!(dense_largest(p->count, p->x) <= RUNAWAY * data)) {
            return unbounded(why);
        }
        kinked_refresh_gradient(p);
        const double residual = kinked_residual(p);
        const double tolerance = fmin(4 * DBL_EPSILON * size_of_terms(p), LOOSEST * data);
        if (residual <= (was_direct ? DIRECT_ALLOWANCE : 1) * tolerance) {
            return ECBEM_OK;
        }
        round_plan plan = {.target = fmax(tolerance / 2, ROUND_AIM * residual),
                           .budget = LEAST_BUDGET + p->count / 4};
        arena scratch = {0};
        was_direct = !was_direct && residual > FRUITFUL * previous;
        const ecbem_status status =
            was_direct ? kinked_minimise_on_face(p, tolerance, RUNAWAY * data, &scratch, why)
                       : run_in_trust_region(p, method, &plan, &scratch, why);
        arena_free(&scratch);
        *iterations += plan.spent;
        previous = residual;
        TRY(status == ECBEM_NO_EQUILIBRIUM ? unbounded(why) : status);
    }
    return FAIL(why, ECBEM_NO_CONVERGENCE,
                "the iterative minimiser did not converge in %zu iterations; use the active set",
                *iterations);
}

static ecbem_status minimise(const quadratic_programme *problem, round_method method, double *x,
                             size_t *iterations, arena *pool, message *why)
{
    kinked_programme p;
    double *unit = NULL;
    TRY(allocate(&p, problem->hessian.rows, pool, why));
    TRY_ALLOCATE(why, pool, unit, p.count);
    TRY(scale_unknowns(problem, x, &p, unit, why));
    TRY(scale_hessian(problem->hessian, unit, &p, why));
    const ecbem_status status = run_rounds(&p, method, iterations, why);
    if (status == ECBEM_OK || status == ECBEM_NO_CONVERGENCE) {
        for (size_t i = 0; i < p.count; i++) {
            x[i] = unit[i] > 0 ? p.x[i] * unit[i] : lone_minimum(problem, i, x[i]);
        }
    }
    return status;
}

ecbem_status rounds_minimise(const quadratic_programme *problem, round_method method, double *x,
                             size_t *iterations, message *why)
{
    arena pool = {0};
    *iterations = 0;
    const ecbem_status status = minimise(problem, method, x, iterations, &pool, why);
    arena_free(&pool);
    return status;
}
