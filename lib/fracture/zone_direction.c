#include "fracture/zone_direction.h"

#include <string.h>

enum {
    MOST_VECTORS = 16
};

/* Over a dof's scale: a spring that yields below any rounding. */
static const double HOLDING_STIFFNESS = 1e24;

/* Of the largest force. A body that rests on a contact with no more must not come loose. */
static const double CONTACT_NOISE = 1e-9;
/* Tried in turn until one is positive definite. With no softening left only a loose body can keep
 * it from that, so the last ones engage a share of the supports. */
static const struct {
    double blend;
    double support;
} RUNGS[] = {{1, 0}, {0.9, 0}, {0.6, 0}, {0, 0}, {0, 1e-8}, {0, 1e-4}};

ecbem_status zone_direction_create(zone_system *zone, arena *pool, zone_direction *made,
                                   message *why)
{
    const size_t size = zone->form.size;
    *made = (zone_direction){.zone = zone};
    TRY_ALLOCATE(why, pool, made->sides, 4 * size + dof_count(zone->work->dofs));
    TRY_ALLOCATE(why, pool, made->is_held, 2 * size);
    made->kinks = made->sides + size;
    made->friction = made->kinks + size;
    made->pushes = made->friction + size;
    made->springs = made->pushes + size;
    return matrix_create(pool, size, 2 * MOST_VECTORS + 1, &made->vectors, why);
}

/* The pressure stays as it is for one iteration. */
static void choose_side(const zone_direction *own, size_t i, const double *u)
{
    const zone_system *zone = own->zone;
    const dof_law *rule = &zone->laws[i];
    const size_t j = zone->form.own[i];
    own->kinks[j] = (rule->kind == DOF_FRICTION ? rule->centre : 0) - zone->x0[i];
    own->sides[j] = rule->kind == DOF_BOUND;
    own->friction[j] = 0;
    if (rule->kind == DOF_FRICTION) {
        const double opening = zone->now->state.x[rule->partner];
        const double push = opening > 0 ? 0
                            : zone->laws[rule->partner].kind == DOF_BOUND
                                ? zone->residual[zone->form.own[rule->partner]]
                                : -opening * zone_system_spring(zone, rule->partner);
        own->pushes[j] = push + own->lag * (own->pushes[j] - push);
        const double limit = rule->limit * own->pushes[j];
        const double away = u[j] == own->kinks[j] ? -zone->residual[j] : u[j] - own->kinks[j];
        own->sides[j] = limit > 0 ? copysign(1, away) : 0;
        own->friction[j] = own->sides[j] * limit;
    }
}

static void sort_unknowns(const zone_direction *own, const double *u)
{
    const zone_system *zone = own->zone;
    const dof_map *dofs = zone->work->dofs;
    double *diagonal = own->springs;
    memset(diagonal, 0, dof_count(dofs) * sizeof *diagonal);
    for (const element_tangent *at = zone->tangents; at < zone->tangents + zone->element_count;
         at++) {
        for (size_t k = 0; k < at->count; k++) {
            diagonal[at->pairs[k]] += fabs(at->stiffness[k][k]);
        }
    }
    for (size_t i = 0; i < dof_count(dofs); i++) {
        const size_t j = zone->form.own[i];
        const double spring = zone_system_spring(zone, i);
        if (j != NONE) {
            choose_side(own, i, u);
            const double alone = (zone->residual[j] + own->friction[j]) /
                                 (zone->form.diagonal[j] + diagonal[i] + spring);
            const double noise = CONTACT_NOISE * zone->work->contact.largest * dofs->scales[i] /
                                 (zone->form.diagonal[j] + diagonal[i] + spring);
            own->is_held[j] = isinf(spring) || (own->sides[j] != 0 &&
                                                (u[j] - own->kinks[j] - alone) * own->sides[j] <=
                                                    (u[j] == own->kinks[j] ? noise : 0));
        }
    }
}

static void set_springs(const zone_direction *own, double support)
{
    const zone_system *zone = own->zone;
    const dof_map *dofs = zone->work->dofs;
    for (size_t i = 0; i < dof_count(dofs); i++) {
        const size_t j = zone->form.own[i];
        own->springs[i] =
            j != NONE && own->is_held[j]
                ? HOLDING_STIFFNESS * dofs->scales[i] * dofs->scales[i]
                : zone_system_spring(zone, i) -
                      (1 - (i >= dofs->first_support ? support : 0)) * dofs->ground[i];
    }
}

ecbem_status zone_direction_factorise(zone_direction *own, const double *u, message *why)
{
    const zone_system *zone = own->zone;
    const tangent_terms terms = {own->springs, zone->element_count, zone->tangents};
    const size_t first = own->rung - (own->rung > 0 && !own->was_too_soft);
    zone_system_update_friction(zone);
    for (own->rung = first; own->rung < sizeof RUNGS / sizeof *RUNGS; own->rung++) {
        bool is_definite;
        TRY(progress_check(zone->linear->system->monitor, why));
        zone_system_form_tangents(zone, RUNGS[own->rung].blend);
        if (own->rung == first) {
            sort_unknowns(own, u);
        }
        set_springs(own, RUNGS[own->rung].support);
        TRY(zone->linear->operations->factorise_tangent(zone->linear, &terms, &is_definite, why));
        if (is_definite) {
            own->has_loose_body = RUNGS[own->rung].support > 0;
            return ECBEM_OK;
        }
    }
    return FAIL(why, ECBEM_NO_CONVERGENCE, "the equations of the cohesive zones are singular");
}

bool zone_direction_keeps_factor(zone_direction *own, const double *u)
{
    const size_t size = own->zone->form.size;
    bool *was_held = own->is_held + size;
    memcpy(was_held, own->is_held, size * sizeof *was_held);
    zone_system_update_friction(own->zone);
    sort_unknowns(own, u);
    return memcmp(was_held, own->is_held, size * sizeof *was_held) == 0;
}

void zone_direction_solve(const zone_direction *own, const double *forces, double *motion)
{
    const zone_system *zone = own->zone;
    for (size_t j = 0; j < zone->form.size; j++) {
        motion[j] = own->is_held[j] ? 0 : -forces[j];
    }
    zone->linear->operations->solve_tangent(zone->linear, motion);
    for (size_t j = 0; j < zone->form.size; j++) {
        motion[j] = own->is_held[j] ? 0 : motion[j];
    }
}

/* The forces of the remainders. Returns the sum of the sizes of the work of each. */
static double apply_remainders(const zone_system *zone, const double *motion, double *forces)
{
    double work = 0;
    memset(forces, 0, zone->form.size * sizeof *forces);
    for (size_t number = 0; number < zone->element_count; number++) {
        const element_tangent *rest = &zone->remainders[number];
        const size_t *pairs = zone->tangents[number].pairs;
        double moved[MOST_ELEMENT_PAIRS] = {0};
        for (size_t k = 0; k < rest->count; k++) {
            moved[k] = sparse_dot(zone->form.rows, pairs[k], motion);
        }
        for (size_t k = 0; k < rest->count; k++) {
            double force = 0;
            for (size_t l = 0; l < MOST_ELEMENT_PAIRS; l++) {
                force += rest->stiffness[k][l] * moved[l];
            }
            sparse_scatter(zone->form.rows, pairs[k], force, forces);
            work += fabs(force) * (fabs(moved[k]) + fabs(moved[k ^ 1]));
        }
    }
    return work;
}

/* It solves (I + inverse(factor) remainders) motion = plain. */
void zone_direction_refine(const zone_direction *own, double forcing, const double *plain,
                           double *motion)
{
    const zone_system *zone = own->zone;
    const size_t size = zone->form.size;
    double *rest = matrix_at(own->vectors, 0, 2 * (size_t)MOST_VECTORS);
    const double goal = forcing * forcing * dense_dot(size, plain, plain);
    memcpy(motion, plain, size * sizeof *motion);
    if (apply_remainders(zone, plain, rest) <=
        forcing * forcing * fabs(dense_dot(size, plain, zone->residual))) {
        return;
    }
    zone_direction_solve(own, rest, rest);
    for (size_t number = 0; number < MOST_VECTORS && dense_dot(size, rest, rest) > goal; number++) {
        double *search = matrix_at(own->vectors, 0, 2 * number);
        double *image = search + size;
        (void)apply_remainders(zone, rest, image);
        zone_direction_solve(own, image, image);
        for (size_t j = 0; j < size; j++) {
            search[j] = rest[j];
            image[j] = rest[j] - image[j];
        }
        for (const double *earlier = own->vectors.entries; earlier < search; earlier += 2 * size) {
            dense_add(2 * size, -dense_dot(size, image, earlier + size), earlier, search);
        }
        const double norm = sqrt(dense_dot(size, image, image));
        for (size_t j = 0; j < 2 * size; j++) {
            search[j] *= norm > 0 ? 1 / norm : 0;
        }
        const double share = dense_dot(size, rest, image);
        dense_add(size, share, search, motion);
        dense_add(size, -share, image, rest);
    }
}
