#include "fracture/softening.h"

#include "fracture/forecast.h"
#include "fracture/process_zone.h"

/* A share of the compliance of the bodies at a node. Each alternation leaves that share of its
 * error. */
static const double LOOSENESS = 1e-6;

static const double USUAL_ITERATIONS = 4;

/* A point is about to soften if it would with its jumps this share larger. */
static const double NEAR_SOFTENING = 1e-3;

/* A point that a front is releasing softens no further, unless a floor keeps it from breaking. */
static bool is_left_to_front(const assembled_model *work, const snapshot *now, size_t i)
{
    return now->state.bonded[i] < 1 && work->floor[i] == 0;
}

/* Friction would make a point that has just broken stick, mend and break again. */
static zone_point point_of(const assembled_model *work, const interface *bond, size_t node,
                           const snapshot *now)
{
    const size_t i = bond->first_damage + node;
    const double *jumps = now->state.x + interface_node_dof(bond, node);
    const bool stays_broken =
        (bond->glue.friction > 0 && now->state.integrity[i] == 0) || is_left_to_front(work, now, i);
    return (zone_point){bond,
                        node,
                        stays_broken ? 0 : work->ceiling[i],
                        work->floor[i],
                        now->state.bonded[i],
                        {jumps[0], jumps[1]},
                        {NONE, NONE}};
}

double softening_error(assembled_model *work, const snapshot *now)
{
    const double *ceiling = work->ceiling;
    const dof_map *dofs = work->dofs;
    double error = 0;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        const adhesive *glue = &bond->glue;
        for (size_t node = 0; bond->glue.law->soften != NULL && node < bond->damage.count; node++) {
            const size_t i = bond->first_damage + node;
            if (ceiling[i] == 0 || is_left_to_front(work, now, i)) {
                continue;
            }
            const zone_point at = point_of(work, bond, node, now);
            const double reach =
                glue->normal_stiffness * fabs(at.jumps[0]) / glue->normal_strength +
                glue->tangential_stiffness * fabs(at.jumps[1]) / glue->shear_strength;
            /* One that an earlier alternation damaged may be closed now, with no reach at all. */
            const double wanted = zone_point_integrity(&at);
            /* However little is left of a point, friction starts only once it is broken. */
            const bool breaks = wanted == 0 && now->state.integrity[i] > 0;
            error =
                fmax(error, breaks ? 1 : fmax(reach, 1) * fabs(wanted - now->state.integrity[i]));
            if (now->state.integrity[i] > 0) {
                work->path.mode_ratio[i] = adhesive_mode_ratio(glue, at.jumps[0], at.jumps[1]);
            }
        }
    }
    return error;
}

/* Marks the points that soften, and two elements' worth on either side for the zone to move into.
 */
static void mark_zone(const assembled_model *work, const interface *bond, const snapshot *now,
                      const double *weights, bool *marked)
{
    const face_node *nodes = bond->surface.nodes;
    for (size_t node = 0; node < bond->damage.count; node++) {
        const double present = now->state.integrity[bond->first_damage + node];
        const zone_point at = point_of(work, bond, node, now);
        const double wanted = at.ceiling == 0 ? 0 : zone_point_integrity(&at);
        const double *own = weights == NULL ? NULL : weights + interface_node_dof(bond, node);
        const bool steers = own != NULL && (own[0] != 0 || own[1] != 0);
        if (at.ceiling == 0 ||
            (!steers && wanted == present && (wanted == 0 || wanted == at.ceiling))) {
            continue;
        }
        size_t ahead = node;
        size_t behind = node;
        for (size_t k = 0; k <= 2 * bond->surface.order; k++) {
            marked[ahead] = true;
            marked[behind] = true;
            ahead = nodes[ahead].next == NONE ? ahead : nodes[ahead].next;
            behind = nodes[behind].previous == NONE ? behind : nodes[behind].previous;
        }
    }
}

typedef struct gathering {
    arena scratch;
    const double *weights; /* of a goal, or NULL */
    process_zone zone;
    size_t *dofs;
} gathering;

static void add_point(const assembled_model *work, zone_point at, gathering *found)
{
    for (size_t c = 0; c < 2; c++) {
        const size_t i = interface_node_dof(at.bond, at.node) + c;
        if (work->contact.branches[i] != BRANCH_HELD || work->contact.x[i] > 0) {
            at.unknowns[c] = found->zone.size;
            found->dofs[found->zone.size++] = i;
        }
    }
    found->zone.points[found->zone.count++] = at;
}

static ecbem_status read_state(const assembled_model *work, gathering *found, message *why)
{
    const size_t size = found->zone.size;
    double *state;
    TRY_ALLOCATE(why, &found->scratch, state, 2 * size);
    for (size_t k = 0; k < size; k++) {
        state[k] = work->contact.x[found->dofs[k]];
        state[size + k] = work->contact.f[found->dofs[k]];
    }
    found->zone.x = state;
    found->zone.f = state + size;
    return ECBEM_OK;
}

static ecbem_status gather(const assembled_model *work, const snapshot *now, bool takes_all,
                           gathering *found, message *why)
{
    const dof_map *dofs = work->dofs;
    bool *marked;
    found->zone.count = found->zone.size = 0;
    TRY_ALLOCATE(why, &found->scratch, marked, dofs->damage_count);
    TRY_ALLOCATE(why, &found->scratch, found->zone.points, dofs->damage_count);
    TRY_ALLOCATE(why, &found->scratch, found->dofs, 2 * dofs->damage_count);
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        if (bond->glue.law->soften == NULL) {
            continue;
        }
        mark_zone(work, bond, now, found->weights, marked + bond->first_damage);
        for (size_t node = 0; node < bond->damage.count; node++) {
            if ((takes_all || marked[bond->first_damage + node]) &&
                point_of(work, bond, node, now).ceiling > 0) {
                add_point(work, point_of(work, bond, node, now), found);
            }
        }
    }
    return read_state(work, found, why);
}

/* Where interfaces meet, some jumps follow from others, and the compliance has no inverse. A little
 * more of it at those dofs changes the response by the square of that of the forces. */
static void loosen_redundant(const dof_map *dofs, const gathering *found, matrix forces,
                             matrix response)
{
    for (size_t k = 0; k < found->zone.size; k++) {
        const double scale = dofs->scales[found->dofs[k]];
        const matrix row = matrix_block(forces, k, 0, 1, found->zone.size);
        if (dofs->redundant[found->dofs[k]]) {
            dense_multiply(-LOOSENESS / (scale * scale), row, TRANSPOSED, row, AS_IS, 1, response);
        }
    }
}

/* The inverse of the compliance at the dofs, less their own springs. */
static ecbem_status find_stiffness(assembled_model *work, gathering *found, bool *is_regular,
                                   message *why)
{
    const size_t size = found->zone.size;
    process_zone *zone = &found->zone;
    matrix response;
    int *pivots;
    TRY(matrix_create(&found->scratch, size, size, &response, why));
    TRY(matrix_create(&found->scratch, size, size, &zone->stiffness, why));
    TRY_ALLOCATE(why, &found->scratch, pivots, size);
    matrix forces;
    TRY(matrix_create(&found->scratch, size, size, &forces, why));
    TRY(linear_respond(work->contact.linear, size, found->dofs, response, forces, why));
    loosen_redundant(work->dofs, found, forces, response);
    *is_regular = dense_lu(response, pivots);
    for (size_t k = 0; k < size; k++) {
        *matrix_at(zone->stiffness, k, k) = -1;
    }
    if (*is_regular) {
        dense_solve_lu(response, pivots, AS_IS, zone->stiffness);
    }
    for (size_t k = 0; k < size; k++) {
        *matrix_at(zone->stiffness, k, k) -= work->contact.linear->lines[found->dofs[k]].stiffness;
    }
    return ECBEM_OK;
}

/* False if the jumps of the zone leave all integrity as it is. */
static bool adopt_zone(assembled_model *work, const process_zone *zone, const snapshot *now)
{
    bool has_changed = false;
    for (const zone_point *at = zone->points; at < zone->points + zone->count; at++) {
        const size_t i = at->bond->first_damage + at->node;
        work->proposal[i] = zone_point_integrity(at);
        work->path.mode_ratio[i] = adhesive_mode_ratio(&at->bond->glue, at->jumps[0], at->jumps[1]);
        has_changed = has_changed || work->proposal[i] != now->state.integrity[i];
    }
    return has_changed;
}

/* For a usual number of iterations. On the zone alone each takes a Cholesky and an LU
 * factorisation, and to condense the model onto it takes as long as six more. */
static bool is_wide(const linear_solver *linear, const gathering *found)
{
    const size_t size = found->zone.size;
    return linear->operations->cost_to_respond != NULL &&
           linear->operations->cost_to_respond(linear, size, found->dofs) +
                   (USUAL_ITERATIONS + 6) * pow((double)size, 3) >
               (USUAL_ITERATIONS + 1) * linear->tangent_cost;
}

/* Only the first zone of a step lies further from its solution than the forecast does. */
static ecbem_status take_forecast(assembled_model *work, gathering *found, message *why)
{
    double *guess;
    if (work->course.older == NULL) {
        return ECBEM_OK;
    }
    TRY_ALLOCATE(why, &found->scratch, guess, found->zone.size);
    for (size_t k = 0; k < found->zone.size; k++) {
        guess[k] = forecast_jump(&work->course, found->dofs[k]);
    }
    found->zone.guess = guess;
    work->course.older = NULL;
    return ECBEM_OK;
}

static ecbem_status propose(assembled_model *work, const snapshot *now, gathering *found,
                            message *why)
{
    bool is_regular = true;
    process_zone *zone = &found->zone;
    TRY(gather(work, now, false, found, why));
    if (is_wide(work->contact.linear, found)) {
        zone->linear = work->contact.linear;
        TRY(gather(work, now, true, found, why));
    } else {
        TRY(find_stiffness(work, found, &is_regular, why));
    }
    TRY(take_forecast(work, found, why));
    zone->tolerance = work->damage_tolerance / 10;
    zone->monitor = work->given->assembly.monitor;
    zone->most_dissipation = work->most_unstable;
    if (is_regular) {
        TRY(process_zone_solve(zone, &found->scratch, why));
    }
    /* The zone can be wrong about a body that is all but loose. The true jumps then lead on. */
    if (!adopt_zone(work, zone, now)) {
        for (zone_point *at = zone->points; at < zone->points + zone->count; at++) {
            *at = point_of(work, at->bond, at->node, now);
        }
        adopt_zone(work, zone, now);
    }
    return ECBEM_OK;
}

ecbem_status softening_propose(assembled_model *work, const snapshot *now, message *why)
{
    gathering found = {0};
    const ecbem_status status = propose(work, now, &found, why);
    arena_free(&found.scratch);
    return status;
}

bool softening_weigh(const assembled_model *work, const snapshot *now, double *weights)
{
    const dof_map *dofs = work->dofs;
    bool softens = false;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        const adhesive *glue = &bond->glue;
        for (size_t node = 0; glue->law->soften != NULL && node < bond->damage.count; node++) {
            zone_point at = point_of(work, bond, node, now);
            const double jumps[2] = {fmax(at.jumps[0], 0), at.jumps[1]};
            const double square = jumps[0] * jumps[0] + jumps[1] * jumps[1];
            at.jumps[0] *= 1 + NEAR_SOFTENING;
            at.jumps[1] *= 1 + NEAR_SOFTENING;
            const double lower = zone_point_integrity(&at);
            if (at.ceiling == 0 || lower >= at.ceiling) {
                continue;
            }
            const double energy =
                bond->damage.weights[node] *
                glue->law->dissipation(glue, adhesive_mode_ratio(glue, jumps[0], jumps[1]),
                                       at.ceiling, lower);
            for (size_t c = 0; c < 2; c++) {
                weights[interface_node_dof(bond, node) + c] =
                    energy / NEAR_SOFTENING * jumps[c] / square;
            }
            softens = true;
        }
    }
    return softens;
}

/* What a unit of time adds to the right side of the zone's equilibrium. */
static ecbem_status find_loading(assembled_model *work, const softening_goal *goal,
                                 const snapshot *now, gathering *found, double *loading,
                                 message *why)
{
    const size_t count = dof_count(work->dofs);
    double *x;
    TRY_ALLOCATE(why, &found->scratch, x, 2 * count + found->zone.size);
    double *f = x + count;
    double *rates = f + count;
    TRY(linear_solve(work->contact.linear, goal->later_amplitudes, x, f, why));
    for (size_t k = 0; k < found->zone.size; k++) {
        const size_t i = found->dofs[k];
        rates[k] = (x[i] - now->state.x[i]) / goal->delay;
        loading[k] = (f[i] - now->state.f[i]) / goal->delay;
    }
    dense_apply(1, found->zone.stiffness, AS_IS, rates, 1, loading);
    return ECBEM_OK;
}

static ecbem_status steer(assembled_model *work, const softening_goal *goal, const snapshot *now,
                          gathering *found, double *time_change, message *why)
{
    bool is_regular;
    double *loading;
    TRY(gather(work, now, false, found, why));
    TRY(find_stiffness(work, found, &is_regular, why));
    if (!is_regular) {
        return FAIL(why, ECBEM_NO_CONVERGENCE, "the process zone is a mechanism");
    }
    TRY_ALLOCATE(why, &found->scratch, loading, 2 * found->zone.size);
    TRY(find_loading(work, goal, now, found, loading, why));
    double *weights = loading + found->zone.size;
    double travel = goal->dissipation;
    for (size_t i = 0; i < dof_count(work->dofs); i++) {
        travel -= goal->weights[i] * (now->state.x[i] - goal->before->state.x[i]);
    }
    for (size_t k = 0; k < found->zone.size; k++) {
        weights[k] = goal->weights[found->dofs[k]];
    }
    TRY(process_zone_steer(&found->zone, loading, weights, travel, time_change, &found->scratch,
                           why));
    adopt_zone(work, &found->zone, now);
    return ECBEM_OK;
}

ecbem_status softening_steer(assembled_model *work, const softening_goal *goal, const snapshot *now,
                             double *time_change, message *why)
{
    gathering found = {.weights = goal->weights};
    const ecbem_status status = steer(work, goal, now, &found, time_change, why);
    arena_free(&found.scratch);
    return status;
}
