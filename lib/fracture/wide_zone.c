/* A zone of many points is solved with the sparse factor of the whole model, which takes only the
 * symmetric part of a tangent. Conjugate residuals add the rest, and what has changed since the
 * factor was made. A never appears: the factor turns a force r into a motion p, so A p = r - D p.
 */
#include "fracture/zone_newton.h"

#include <string.h>

enum {
    MOST_VECTORS = 12,
    /* Each of these takes about one more vector. */
    MOST_CHANGED_POINTS = 4
};

/* Of the residual. With its square root as the share, Newton's method stays superlinear. */
static const double LOOSEST_SHARE = 0.03;
/* Of the stiffness of a point and of the bodies there. */
static const double NOTABLE_CHANGE = 0.3;

typedef struct wide_search {
    point_tangent *factorised;
    point_tangent *present;
    bool has_factor;
    double *weights; /* that make a force a traction over its strength */
    double *rest;
    /* Their pushes, and their weighted forces, which are orthonormal. */
    matrix motions;
    matrix pushes;
    matrix forces;
} wide_search;

static ecbem_status begin(newton *search)
{
    const process_zone *zone = search->zone;
    arena *scratch = search->scratch;
    wide_search *own;
    TRY_ALLOCATE(search->why, scratch, own, 1);
    TRY_ALLOCATE(search->why, scratch, own->factorised, zone->count);
    TRY_ALLOCATE(search->why, scratch, own->present, zone->count);
    TRY_ALLOCATE(search->why, scratch, own->weights, zone->size);
    TRY_ALLOCATE(search->why, scratch, own->rest, zone->size);
    TRY(matrix_create(scratch, zone->size, MOST_VECTORS, &own->motions, search->why));
    TRY(matrix_create(scratch, zone->size, MOST_VECTORS, &own->pushes, search->why));
    TRY(matrix_create(scratch, zone->size, MOST_VECTORS, &own->forces, search->why));
    for (size_t k = 0; k < 2 * zone->count; k++) {
        const zone_point *at = &zone->points[k / 2];
        const size_t i = at->unknowns[k % 2];
        own->present[k / 2].pairs[k % 2] =
            i == NONE ? NONE : interface_node_dof(at->bond, at->node) + k % 2;
        if (i != NONE) {
            own->weights[i] =
                1 / (at->bond->damage.weights[at->node] * at->bond->glue.normal_strength);
        }
    }
    search->wide = own;
    return ECBEM_OK;
}

/* Returns how many points differ notably from those of the factor. */
static size_t find_tangents(const newton *search, blend kind)
{
    const wide_search *own = search->wide;
    size_t changed = 0;
    for (size_t k = 0; k < search->zone->count; k++) {
        const zone_point *at = &search->zone->points[k];
        zone_point_jacobian(at, kind, own->present[k].stiffness);
        bool differs = false;
        for (size_t c = 0; c < 2; c++) {
            const double old = own->factorised[k].stiffness[c][c];
            const double new = own->present[k].stiffness[c][c];
            differs |= fabs(new - old) > NOTABLE_CHANGE * (fmin(fabs(old), fabs(new)) +
                                                           1 / at->bond->body_compliance[at->node]);
        }
        changed += differs;
    }
    return changed;
}

static ecbem_status factorise(const newton *search)
{
    wide_search *own = search->wide;
    for (size_t k = 0; k < search->zone->count; k++) {
        point_tangent *even = &own->factorised[k];
        *even = own->present[k];
        symmetrise_jacobian(even->stiffness);
    }
    linear_solver *linear = search->zone->linear;
    return linear->operations->factorise_tangent(linear, search->zone->count, own->factorised,
                                                 &own->has_factor, search->why);
}

/* forces += factor D motion */
static void add_forces(const process_zone *zone, const point_tangent *tangents, double factor,
                       const double *motion, double *forces)
{
    for (size_t k = 0; k < zone->count; k++) {
        const size_t *unknowns = zone->points[k].unknowns;
        for (size_t entry = 0; entry < 4; entry++) {
            if (unknowns[entry / 2] != NONE && unknowns[entry % 2] != NONE) {
                forces[unknowns[entry / 2]] += factor *
                                               tangents[k].stiffness[entry / 2][entry % 2] *
                                               motion[unknowns[entry % 2]];
            }
        }
    }
}

static void add_vector(const newton *search, size_t number)
{
    const process_zone *zone = search->zone;
    const wide_search *own = search->wide;
    const matrix all[] = {own->motions, own->pushes, own->forces};
    double *motion = matrix_at(own->motions, 0, number);
    double *push = matrix_at(own->pushes, 0, number);
    double *force = matrix_at(own->forces, 0, number);
    for (size_t i = 0; i < zone->size; i++) {
        push[i] = own->rest[i] / own->weights[i];
    }
    zone->linear->operations->solve_tangent(zone->linear, push, motion);
    add_forces(zone, own->factorised, -1, motion, push);
    memcpy(force, push, zone->size * sizeof *force);
    add_forces(zone, own->present, 1, motion, force);
    matrix_scale_rows(own->weights, matrix_view(force, zone->size, 1));
    for (size_t earlier = 0; earlier < number; earlier++) {
        const double overlap = dense_dot(zone->size, force, matrix_at(own->forces, 0, earlier));
        for (size_t k = 0; k < 3; k++) {
            dense_add(zone->size, -overlap, matrix_at(all[k], 0, earlier),
                      matrix_at(all[k], 0, number));
        }
    }
    const double norm = sqrt(dense_dot(zone->size, force, force));
    for (size_t i = 0; i < 3 * zone->size; i++) {
        *matrix_at(all[i / zone->size], i % zone->size, number) *= norm > 0 ? 1 / norm : 0;
    }
}

/* False if the vectors did not suffice. */
static bool solve(const newton *search)
{
    const size_t size = search->zone->size;
    const wide_search *own = search->wide;
    for (size_t i = 0; i < size; i++) {
        own->rest[i] = -search->residual[i] * own->weights[i];
        search->direction[i] = search->push[i] = 0;
    }
    const double goal =
        pow(fmin(LOOSEST_SHARE, sqrt(search->error)), 2) * dense_dot(size, own->rest, own->rest);
    for (size_t number = 0; number < MOST_VECTORS; number++) {
        add_vector(search, number);
        const double share = dense_dot(size, own->rest, matrix_at(own->forces, 0, number));
        dense_add(size, -share, matrix_at(own->forces, 0, number), own->rest);
        dense_add(size, share, matrix_at(own->motions, 0, number), search->direction);
        dense_add(size, share, matrix_at(own->pushes, 0, number), search->push);
        if (dense_dot(size, own->rest, own->rest) <= goal) {
            return true;
        }
    }
    return false;
}

static bool descends(const newton *search)
{
    return dense_dot(search->zone->size, search->residual, search->direction) < 0;
}

ecbem_status wide_zone_direct(newton *search, blend first, blend last, bool *is_found)
{
    TRY(search->wide == NULL ? begin(search) : ECBEM_OK);
    const wide_search *own = search->wide;
    *is_found = own->has_factor && search->used == BLEND_TANGENT &&
                find_tangents(search, BLEND_TANGENT) <= MOST_CHANGED_POINTS && solve(search) &&
                descends(search);
    for (blend kind = first; !*is_found && kind <= last; kind++) {
        (void)find_tangents(search, kind);
        TRY(factorise(search));
        if (own->has_factor) {
            (void)solve(search);
            *is_found = descends(search);
            search->used = kind;
        }
    }
    return ECBEM_OK;
}

void wide_zone_direct_plainly(const newton *search)
{
    (void)find_tangents(search, BLEND_TANGENT);
    (void)solve(search);
}
