/* Newton's method. Where softening makes the tangent indefinite, its slopes are flattened
 * until it is definite, and a line search follows the forces to where they balance. So a snap-back
 * runs on to the next stable state, with no viscosity. */
#include "fracture/process_zone.h"

#include "fracture/zone_newton.h"

#include <string.h>

enum {
    MOST_ITERATIONS = 200,
    MOST_PLAIN_ITERATIONS = 20,
    CREEPING_ITERATIONS = 6,
    LONGEST_WAIT = 3,
    MOST_LINE_TRIALS = 40
};

static const double STEERING_TOLERANCE = 1e-10; /* of the jumps */
static const double ROUNDING = 1e-12; /* of the jumps; under stiff bodies it is reached first */
static const double SHORTEST_PLAIN_STEP = 1e-3;
static const double ERROR_OF_A_GUESS = 1e-4; /* about what a step from it leaves */
static const double CREEPING_ERROR = 1e-3;
static const double SAME_ERROR = 0.02;
static const double DIFFERENCE_STEP = 1e-7;
/* A share of the stiffness of the adhesive or of the bodies, for one that the zone alone holds. */
static const double RIDGE = 1e-10;

double zone_point_integrity(const zone_point *at)
{
    const adhesive *glue = &at->bond->glue;
    return fmin(at->ceiling, fmax(at->floor, glue->law->soften(glue, at->jumps[0], at->jumps[1])));
}

static double sound_spring(const zone_point *at, size_t component)
{
    const adhesive *glue = &at->bond->glue;
    return at->bond->damage.weights[at->node] *
           (component == 0 ? glue->normal_stiffness : glue->tangential_stiffness);
}

/* The sound spring stands in for contact, which the next solution of the contact problem makes
 * exact. */
static double secant_spring(const zone_point *at, size_t component, double integrity)
{
    const double share = at->bonded == 1 ? 1
                                         : interface_spring_share(at->bond, at->node, component,
                                                                  integrity, at->bonded);
    return sound_spring(at, component) *
           (component == 0 && at->jumps[0] < 0 ? 1 : share * integrity);
}

/* Moves the points to y + length direction, and returns the largest error of a traction. */
static double move_to(const newton *search, double length)
{
    const process_zone *zone = search->zone;
    for (size_t i = 0; i < zone->size; i++) {
        search->trial[i] = search->y[i] + length * search->direction[i] - zone->x[i];
        search->residual[i] = search->elastic[i] + length * search->push[i];
    }
    double error = 0;
    for (zone_point *at = zone->points; at < zone->points + zone->count; at++) {
        for (size_t c = 0; c < 2; c++) {
            if (at->unknowns[c] != NONE) {
                at->jumps[c] = zone->x[at->unknowns[c]] + search->trial[at->unknowns[c]];
            }
        }
        const double integrity = zone_point_integrity(at);
        const double strength = at->bond->damage.weights[at->node] * at->bond->glue.normal_strength;
        for (size_t c = 0; c < 2; c++) {
            const size_t i = at->unknowns[c];
            if (i != NONE) {
                search->residual[i] += secant_spring(at, c, integrity) * at->jumps[c] - zone->f[i];
                const double own = fabs(search->residual[i]) / strength;
                error = own > error ? own : error;
            }
        }
    }
    return error;
}

static void advance(const newton *search, double length)
{
    dense_add(search->zone->size, length, search->direction, search->y);
    dense_add(search->zone->size, length, search->push, search->elastic);
}

/* The largest share of `loss`, up to all, that leaves the springs with it semidefinite. */
static double neutral_share(const double springs[2], double loss[2][2])
{
    if (springs[0] == 0 || springs[1] == 0) {
        const size_t c = springs[0] == 0;
        return loss[c][c] < -springs[c] ? -springs[c] / loss[c][c] : 1;
    }
    const double first = loss[0][0] / springs[0];
    const double second = loss[1][1] / springs[1];
    const double across = (loss[0][1] + loss[1][0]) / sqrt(springs[0] * springs[1]);
    const double least = (first + second - hypot(first - second, across)) / 2;
    return least < -1 ? -1 / least : 1;
}

void zone_point_jacobian(const zone_point *at, blend kind, double jacobian[2][2])
{
    const double integrity = zone_point_integrity(at);
    double springs[2] = {0, 0};
    memset(jacobian, 0, 2 * sizeof *jacobian);
    for (size_t c = 0; c < 2; c++) {
        if (at->unknowns[c] == NONE) {
            continue;
        }
        springs[c] = secant_spring(at, c, integrity);
        zone_point moved = *at;
        const double step =
            copysign(DIFFERENCE_STEP * (fabs(at->jumps[0]) + fabs(at->jumps[1])), at->jumps[c]);
        moved.jumps[c] += step;
        const double lower = kind == BLEND_SECANT ? integrity : zone_point_integrity(&moved);
        for (size_t row = at->jumps[0] < 0 ? 1 : 0; lower != integrity && row < 2; row++) {
            if (at->unknowns[row] != NONE) {
                jacobian[row][c] =
                    at->jumps[row] *
                    (secant_spring(at, row, lower) - secant_spring(at, row, integrity)) / step;
            }
        }
    }
    const double neutral = kind == BLEND_TANGENT ? 1 : neutral_share(springs, jacobian);
    const double share = kind == BLEND_GENTLE ? (1 + neutral) / 2 : neutral;
    for (size_t c = 0; c < 2; c++) {
        jacobian[c][0] *= share;
        jacobian[c][1] *= share;
        if (at->unknowns[c] != NONE) {
            jacobian[c][c] += springs[c] + RIDGE * fmin(sound_spring(at, c),
                                                        1 / at->bond->body_compliance[at->node]);
        }
    }
}

static void add_point(const zone_point *at, double own[2][2], matrix sum)
{
    for (size_t k = 0; k < 4; k++) {
        if (at->unknowns[k / 2] != NONE && at->unknowns[k % 2] != NONE) {
            *matrix_at(sum, at->unknowns[k / 2], at->unknowns[k % 2]) += own[k / 2][k % 2];
        }
    }
}

/* The room for the factor gets its symmetric counterpart. */
static void fill_jacobian(const newton *search, blend kind)
{
    const process_zone *zone = search->zone;
    matrix_copy(zone->stiffness, search->jacobian);
    matrix_copy(zone->stiffness, search->factor);
    matrix_symmetrise(matrix_block(search->factor, 0, 0, zone->size, zone->size));
    for (const zone_point *at = zone->points; at < zone->points + zone->count; at++) {
        double own[2][2];
        zone_point_jacobian(at, kind, own);
        add_point(at, own, search->jacobian);
        symmetrise_jacobian(own);
        add_point(at, own, search->factor);
    }
}

/* False if the Jacobian is singular. */
static bool solve_for_direction(const newton *search)
{
    const size_t size = search->jacobian.rows;
    if (!dense_lu(search->jacobian, search->pivots)) {
        return false;
    }
    for (size_t i = 0; i < size; i++) {
        search->direction[i] = -search->residual[i];
    }
    dense_solve_lu(search->jacobian, search->pivots, AS_IS,
                   matrix_view(search->direction, size, 1));
    dense_apply(1, search->zone->stiffness, AS_IS, search->direction, 0, search->push);
    return true;
}

static bool direct_densely(newton *search, blend first, blend last)
{
    for (blend kind = first; kind <= last; kind++) {
        fill_jacobian(search, kind);

        if ((kind == BLEND_SECANT || dense_cholesky(search->factor)) &&
            solve_for_direction(search)) {
            search->used = kind;
            return true;
        }
    }
    return false;
}

static ecbem_status direct(newton *search, blend first, blend last, bool *is_found)
{
    if (search->zone->linear != NULL) {
        return wide_zone_direct(search, first, last, is_found);
    }
    *is_found = direct_densely(search, first, last);
    return ECBEM_OK;
}

/* It tries a blend that is one step bolder than the last, and less often the more that fails.
 * `helps` is false if no step would. */
static ecbem_status find_direction(newton *search, bool *helps)
{
    const size_t size = search->zone->size;
    const blend last = search->used;
    const bool is_bold = last != BLEND_TANGENT && search->wait == 0;
    const blend first = is_bold ? last - 1 : last;
    TRY(direct(search, first, BLEND_SECANT, helps));
    search->refusals = !is_bold                ? search->refusals
                       : search->used == first ? 0
                                               : search->refusals + 1;
    search->wait = is_bold ? smaller(search->refusals, LONGEST_WAIT) : larger(search->wait, 1) - 1;
    *helps = *helps && dense_dot(size, search->residual, search->direction) < 0 &&
             dense_largest(size, search->direction) > ROUNDING * dense_largest(size, search->y);
    return ECBEM_OK;
}

/* Doubles the step while the residual still pushes along it, and halves it once it pushes back. */
static double search_line(const newton *search)
{
    const size_t size = search->zone->size;
    const double first_slope = dense_dot(size, search->residual, search->direction);
    double short_length = 0;
    double long_length = INFINITY;
    double length = 1;
    double error = move_to(search, length);
    for (size_t trial = 0; trial < MOST_LINE_TRIALS && error > search->zone->tolerance; trial++) {
        const double slope = dense_dot(size, search->residual, search->direction);
        if (fabs(slope) <= -first_slope / 2) {
            break;
        }
        *(slope < 0 ? &short_length : &long_length) = length;
        length = isinf(long_length) ? 2 * length : (short_length + long_length) / 2;
        error = move_to(search, length);
    }
    advance(search, length);
    return error;
}

/* Under a flattened tangent the steps zigzag along a valley. Two of them together point down it:
 * the method of parallel tangents. */
static double follow_valley(newton *search, size_t blended, double error)
{
    const size_t size = search->zone->size;
    double *earlier = search->earlier + 2 * size * (blended % 2);
    for (size_t i = 0; i < size; i++) {
        search->direction[i] = search->y[i] - earlier[i];
        search->push[i] = search->elastic[i] - earlier[size + i];
    }
    if (blended > 2 && error > search->zone->tolerance &&
        dense_dot(size, search->residual, search->direction) < 0) {
        error = search_line(search);
    }
    memcpy(earlier, search->y, size * sizeof *earlier);
    memcpy(earlier + size, search->elastic, size * sizeof *earlier);
    return error;
}

/* Whether the error has risen, and has now come back to the same low. */
static bool has_circled(size_t last, const double *errors)
{
    for (size_t k = last; k-- > 0 && errors[k] > (1 - SAME_ERROR) * errors[last];) {
        if (errors[k] < (1 + SAME_ERROR) * errors[last] && errors[last - 1] > 2 * errors[last]) {
            return true;
        }
    }
    return false;
}

/* Whether the error has been small, and falling, under a tangent that is not definite. */
static bool creeps(size_t last, const double *errors)
{
    return last >= CREEPING_ITERATIONS && errors[last] < CREEPING_ERROR &&
           errors[last] < errors[last - CREEPING_ITERATIONS];
}

/* Mixed-mode softening has no potential, so the descent can circle an equilibrium, or creep towards
 * one that only the symmetric part of its tangent takes for unstable. Plain Newton steps then close
 * in on it, for as long as they lower the error. */
static double close_in(newton *search)
{
    search->error = move_to(search, 0);
    for (size_t iteration = 0;
         iteration < MOST_PLAIN_ITERATIONS && search->error > search->zone->tolerance;
         iteration++) {
        if (search->zone->linear != NULL) {
            wide_zone_direct_plainly(search);
        } else {
            fill_jacobian(search, BLEND_TANGENT);
            if (!solve_for_direction(search)) {
                break;
            }
        }
        double length = 1;
        for (; !(move_to(search, length) < search->error); length /= 2) {
            if (length < SHORTEST_PLAIN_STEP) {
                return move_to(search, 0);
            }
        }
        advance(search, length);
        search->error = move_to(search, 0);
    }
    return search->error;
}

/* The Jacobian has room for `border` more rows and columns. */
static ecbem_status begin_search(process_zone *zone, size_t border, arena *scratch, newton *search,
                                 message *why)
{
    const size_t size = zone->size + border;
    const size_t dense = zone->linear == NULL ? size : 0;
    *search = (newton){.zone = zone, .scratch = scratch, .why = why};
    TRY_ALLOCATE(why, scratch, search->y, 10 * size);
    search->direction = search->y + size;
    search->trial = search->y + 2 * size;
    search->residual = search->y + 3 * size;
    search->elastic = search->y + 4 * size;
    search->push = search->y + 5 * size;
    search->earlier = search->y + 6 * size;
    TRY_ALLOCATE(why, scratch, search->pivots, dense);
    TRY(matrix_create(scratch, dense, dense, &search->jacobian, why));
    memcpy(search->y, zone->x, zone->size * sizeof *search->y);
    return matrix_create(scratch, dense, dense, &search->factor, why);
}

static bool runs_too_far(const process_zone *zone)
{
    double energy = 0;
    for (size_t k = 0; isfinite(zone->most_dissipation) && k < zone->count; k++) {
        const zone_point *at = &zone->points[k];
        const adhesive *glue = &at->bond->glue;
        const double integrity = zone_point_integrity(at);
        if (integrity < at->ceiling) {
            energy +=
                at->bond->damage.weights[at->node] * at->bonded *
                glue->law->dissipation(glue, adhesive_mode_ratio(glue, at->jumps[0], at->jumps[1]),
                                       at->ceiling, integrity);
        }
    }
    return energy > zone->most_dissipation;
}

/* Leaves the points at the guess, and as the residual that of their tangents there, at x. */
static void linearise_at_guess(newton *search)
{
    const process_zone *zone = search->zone;
    memcpy(search->y, zone->guess, zone->size * sizeof *search->y);
    (void)move_to(search, 0);
    memcpy(search->y, zone->x, zone->size * sizeof *search->y);
    for (const zone_point *at = zone->points; at < zone->points + zone->count; at++) {
        double own[2][2];
        zone_point_jacobian(at, BLEND_TANGENT, own);
        for (size_t k = 0; k < 4; k++) {
            if (at->unknowns[k / 2] != NONE && at->unknowns[k % 2] != NONE) {
                search->residual[at->unknowns[k / 2]] -=
                    own[k / 2][k % 2] * search->trial[at->unknowns[k % 2]];
            }
        }
    }
}

/* Newton's step from the guess, which needs no A (guess - x). It has no line search, so it counts
 * only if it ends nearer to the guess than x is. */
static ecbem_status start_from_guess(newton *search)
{
    const size_t size = search->zone->size;
    bool is_found;
    linearise_at_guess(search);
    search->error = ERROR_OF_A_GUESS;
    TRY(direct(search, BLEND_TANGENT, BLEND_TANGENT, &is_found));
    const double distance = dense_dot(size, search->trial, search->trial);
    dense_add(size, -1, search->direction, search->trial);
    if (is_found && dense_dot(size, search->trial, search->trial) < distance) {
        advance(search, 1);
    }
    return ECBEM_OK;
}

ecbem_status process_zone_solve(process_zone *zone, arena *scratch, message *why)
{
    newton search;
    TRY(begin_search(zone, 0, scratch, &search, why));
    TRY(zone->guess == NULL ? ECBEM_OK : start_from_guess(&search));
    size_t blended = 0;
    double errors[MOST_ITERATIONS + 1] = {move_to(&search, 0)};
    for (size_t k = 0; k < MOST_ITERATIONS && errors[k] > zone->tolerance; k++) {
        bool helps;
        search.error = errors[k];
        TRY(progress_check(zone->monitor, why));
        TRY(find_direction(&search, &helps));
        if (!helps) {
            break;
        }
        errors[k + 1] = search_line(&search);
        const bool is_blended = search.used != BLEND_TANGENT;
        blended = is_blended ? blended + 1 : 0;
        errors[k + 1] = is_blended ? follow_valley(&search, blended, errors[k + 1]) : errors[k + 1];
        if (is_blended && runs_too_far(zone)) {
            return FAIL(why, ECBEM_NO_CONVERGENCE, "damage runs too far for one step");
        }
        if (has_circled(k + 1, errors)) {
            (void)close_in(&search);
            break;
        }
        if (blended >= CREEPING_ITERATIONS && creeps(k + 1, errors)) {
            errors[k + 1] = close_in(&search);
            blended = 0;
        }
    }
    return ECBEM_OK;
}

ecbem_status process_zone_steer(process_zone *zone, const double *loading, const double *weights,
                                double travel, double *time_change, arena *scratch, message *why)
{
    const size_t size = zone->size;
    newton search;
    TRY(begin_search(zone, 1, scratch, &search, why));
    for (size_t iteration = 0; iteration < MOST_PLAIN_ITERATIONS; iteration++) {
        (void)move_to(&search, 0);
        fill_jacobian(&search, BLEND_TANGENT);
        for (size_t i = 0; i < size; i++) {
            *matrix_at(search.jacobian, i, size) = -loading[i];
            *matrix_at(search.jacobian, size, i) = weights[i];
            search.direction[i] = search.y[size] * loading[i] - search.residual[i];
        }
        *matrix_at(search.jacobian, size, size) = 0;
        search.direction[size] = travel - dense_dot(size, weights, search.trial);
        if (!dense_lu(search.jacobian, search.pivots)) {
            break;
        }
        dense_solve_lu(search.jacobian, search.pivots, AS_IS,
                       matrix_view(search.direction, size + 1, 1));
        dense_apply(1, zone->stiffness, AS_IS, search.direction, 0, search.push);
        advance(&search, 1);
        search.y[size] += search.direction[size];
        if (dense_largest(size, search.direction) <=
            STEERING_TOLERANCE * dense_largest(size, search.y)) {
            (void)move_to(&search, 0);
            *time_change = search.y[size];
            return ECBEM_OK;
        }
    }
    return FAIL(why, ECBEM_NO_CONVERGENCE, "the process zone has no equilibrium nearby");
}
