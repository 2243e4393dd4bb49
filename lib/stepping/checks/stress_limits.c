/* At a crack tip or a corner, the stress passes any limit under any load. So a limit counts as
 * passed only once it is along a short stretch of the boundary, which no finer mesh changes. */
#include "stepping/checks/stress_limits.h"

#include "geometry/thickness.h"
#include "model/step_fields.h"

#include <string.h>

enum {
    INTERVALS = 16, /* of an element */
    BISECTIONS = 40
};

/* Of the thickness, or of half the radius of a curve. */
static const double STRETCH = 0.1;
static const double MOST_STRAIN = 0.05;
/* Of the force on that stretch. Less on an edge is the rounding of loads that balance. */
static const double LEAST_FORCE = 1e-6;

/* xx, yy, xy and zz. */
typedef struct stress_state {
    double at[4];
} stress_state;

typedef struct part_stresses {
    const body *owner;
    const material *solid;
    const boundary_mesh *mesh;
    volume_load volume;
    double *nodal;
} part_stresses;

/* Over its limit. */
typedef double (*intensity)(const part_stresses *own, stress_state stress);

static double over_yield(const part_stresses *own, stress_state stress)
{
    const double *s = stress.at;
    const double normals = pow(s[0] - s[1], 2) + pow(s[1] - s[3], 2) + pow(s[3] - s[0], 2);
    return sqrt(normals / 2 + 3 * s[2] * s[2]) /
           (own->owner->relative_width * own->owner->yield_strength);
}

static double over_most_strain(const part_stresses *own, stress_state stress)
{
    double e[3];
    for (size_t i = 0; i < 3; i++) {
        e[i] = dense_dot(3, own->solid->compliance[i], stress.at);
    }
    return (fabs(e[0] + e[1]) + hypot(e[0] - e[1], e[2])) / 2 / MOST_STRAIN;
}

static ecbem_status read_stresses(const solution *run, const snapshot *step, size_t part,
                                  arena *pool, part_stresses *found, message *why)
{
    const boundary_problem *problem = &step->meshed->dofs.problems[part];
    boundary_state state = step->boundaries == NULL ? (boundary_state){0} : step->boundaries[part];
    if (step->boundaries == NULL) {
        TRY_ALLOCATE(why, pool, state.displacements, boundary_unknown_count(problem));
        TRY_ALLOCATE(why, pool, state.tractions, boundary_traction_count(problem));
        assembled_model_recover(run->work, step, part, &state);
    }
    *found = (part_stresses){model_body(step->meshed, part), problem->solid, problem->mesh,
                             state.volume, NULL};
    TRY_ALLOCATE(why, pool, found->nodal, 3 * boundary_point_count(problem->mesh));
    return snapshot_find_stresses(step, part, &state, found->nodal, why);
}

static stress_state stress_at(const part_stresses *own, size_t index, double t)
{
    const size_t order = own->mesh->order;
    double shapes[MAX_NODES];
    stress_state sum = {{0}};
    basis_values(order, t, shapes);
    for (size_t k = 0; k <= order; k++) {
        dense_add(3, shapes[k], own->nodal + 3 * (index * (order + 1) + k), sum.at);
    }
    sum.at[3] = stress_out_of_plane(own->solid, own->volume, sum.at);
    return sum;
}

/* A stretch of the boundary, by the point at which it is least stressed. */
typedef struct stressed_stretch {
    double intensity;
    size_t part;
    size_t element;
    double t;
    point start;
    double length;
} stressed_stretch;

/* Walks from the start of a stretch, until its end or until it has fallen to `least`. */
static void walk(const part_stresses *own, intensity measure, bool is_forwards, double least,
                 stressed_stretch *stretch)
{
    size_t index = stretch->element;
    double t = stretch->t;
    for (double left = stretch->length; left > 0 && stretch->intensity > least;) {
        if (t == (is_forwards ? 1 : 0)) {
            const element *piece = &own->mesh->elements[index];
            index = is_forwards ? piece->next : piece->previous;
            t = 1 - t;
        } else {
            const double speed = point_norm(mesh_velocity(own->mesh, index, t));
            /* Powers of two add up to the end of an element exactly. */
            const double stride = fmin(left / speed, 1.0 / INTERVALS);
            t += is_forwards ? stride : -stride;
            left -= speed / INTERVALS;
        }
        const double found = measure(own, stress_at(own, index, t));
        if (found < stretch->intensity) {
            stretch->intensity = found;
            stretch->element = index;
            stretch->t = t;
        }
    }
}

static double stretch_length(const model *meshed, size_t part, const element *piece, double t)
{
    const double parameter = element_parameter(piece, t);
    const double curvature =
        curve_curvature(&meshed->shapes[part].segments[piece->segment].path, parameter);
    return STRETCH *
           thickness_at(&meshed->indices[part], piece->segment, parameter,
                        fmin(2 * meshed->dofs.problems[part].radius, 0.5 / fabs(curvature)));
}

static void find_worst(const model *meshed, size_t part, const part_stresses *own,
                       intensity measure, stressed_stretch *worst)
{
    for (size_t k = 0; k < (INTERVALS + 1) * own->mesh->element_count; k++) {
        const size_t index = k / (INTERVALS + 1);
        const double t = (double)(k % (INTERVALS + 1)) / INTERVALS;
        const double found = measure(own, stress_at(own, index, t));
        for (size_t way = 0; way < 2 && found > worst->intensity; way++) {
            stressed_stretch stretch = {
                found,
                part,
                index,
                t,
                mesh_position(own->mesh, index, t),
                stretch_length(meshed, part, &own->mesh->elements[index], t)};
            walk(own, measure, way == 0, worst->intensity, &stretch);
            *worst = stretch.intensity > worst->intensity ? stretch : *worst;
        }
    }
}

/* `worst` has no part unless a limit is passed. */
static ecbem_status survey(const solution *run, intensity measure, arena *pool,
                           stressed_stretch *worst, message *why)
{
    const snapshot *step = solution_last(run);
    *worst = (stressed_stretch){.intensity = 1, .part = NONE};
    for (size_t part = 0; part < step->meshed->dofs.part_count; part++) {
        if (measure != over_yield || model_body(step->meshed, part)->yield_strength > 0) {
            part_stresses own;
            TRY(read_stresses(run, step, part, pool, &own, why));
            find_worst(step->meshed, part, &own, measure, worst);
        }
    }
    return ECBEM_OK;
}

/* At the same point of a step on any mesh. */
static ecbem_status stress_in(const solution *run, const snapshot *step, stressed_stretch where,
                              arena *pool, stress_state *stress, message *why)
{
    part_stresses own;
    TRY(read_stresses(run, step, where.part, pool, &own, why));
    const mesh_place place = mesh_same_place(&solution_last(run)->meshed->meshes[where.part],
                                             (mesh_place){where.element, where.t}, own.mesh);
    *stress = stress_at(&own, place.element, place.t);
    return ECBEM_OK;
}

static double share_before_yield(const body *owner, stress_state before, stress_state now)
{
    double low = 0;
    double high = 1;
    for (size_t k = 0; k < BISECTIONS; k++) {
        const double middle = (low + high) / 2;
        stress_state blend = before;
        dense_add(4, -middle, before.at, blend.at);
        dense_add(4, middle, now.at, blend.at);
        *(over_yield(&(part_stresses){.owner = owner}, blend) < 1 ? &low : &high) = middle;
    }
    return low;
}

static bool is_loaded(const description *given, const char *edge)
{
    bool found = false;
    for (const body *owner = given->bodies; owner < given->bodies + given->body_count; owner++) {
        for (size_t k = 0; k < owner->condition_count; k++) {
            found = found || (owner->conditions[k].value != 0 &&
                              strcmp(owner->conditions[k].edge, edge) == 0);
        }
    }
    return found;
}

/* The largest force on a loaded edge between two steps, if one is above `least`. */
static message name_force(const solution *run, size_t first, double share, double least)
{
    const description *given = run->meshed->given;
    const responses *judged = &run->judged;
    message named = {""};
    for (size_t k = 0; k < 2 * judged->edge_count; k++) {
        const double force = (1 - share) * response_values(judged, first)[k] +
                             share * response_values(judged, run->steps.count - 1)[k];
        if (fabs(force) > least && is_loaded(given, judged->names[k / 2])) {
            least = fabs(force) * (1 + LEAST_FORCE);
            message_set(&named, ", where %s.f%c = %.4g", judged->names[k / 2], "xy"[k % 2],
                        given -> width *force);
        }
    }
    return named;
}

static ecbem_status review_yield(solution *run, arena *pool, message *why)
{
    stressed_stretch worst;
    TRY(survey(run, over_yield, pool, &worst, why));
    if (worst.part == NONE) {
        return ECBEM_OK;
    }
    const size_t first = larger(run->steps.count, 2) - 2;
    const snapshot *before = history_at(&run->steps, first);
    const snapshot *now = solution_last(run);
    const body *owner = model_body(now->meshed, worst.part);
    stress_state stresses[2];
    TRY(stress_in(run, before, worst, pool, &stresses[0], why));
    TRY(stress_in(run, now, worst, pool, &stresses[1], why));
    TRY(responses_read(run, run->steps.count - 1, why));
    const double share = share_before_yield(owner, stresses[0], stresses[1]);
    message warning;
    message_set(
        &warning,
        "body '%s' would yield near (%g, %g) at time %.4g%s: its von Mises stress passes "
        "the yield strength of %g, and from then on it is stiffer here than in a test",
        owner->name, worst.start.x, worst.start.y,
        (1 - share) * time_of(before) + share * time_of(now),
        name_force(run, first, share, LEAST_FORCE * owner->yield_strength * worst.length).text,
        owner->yield_strength);
    return solution_warn(run, WARNING_YIELD, warning.text, why);
}

static ecbem_status review_strain(solution *run, arena *pool, message *why)
{
    stressed_stretch worst;
    TRY(survey(run, over_most_strain, pool, &worst, why));
    if (worst.part == NONE) {
        return ECBEM_OK;
    }
    const snapshot *now = solution_last(run);
    message warning;
    message_set(&warning,
                "body '%s' has a strain of %.2g%% near (%g, %g) at time %g; large rotations are "
                "solved for strains below %g%%, and forces err by about the strain",
                model_body(now->meshed, worst.part)->name, 100 * MOST_STRAIN * worst.intensity,
                worst.start.x, worst.start.y, time_of(now), 100 * MOST_STRAIN);
    return solution_warn(run, WARNING_STRAIN, warning.text, why);
}

ecbem_status stress_limits_review_yield(solution *run, message *why)
{
    arena scratch = {0};
    const ecbem_status status =
        run->raised[WARNING_YIELD] == NULL ? review_yield(run, &scratch, why) : ECBEM_OK;
    arena_free(&scratch);
    return status;
}

ecbem_status stress_limits_review_strain(solution *run, message *why)
{
    arena scratch = {0};
    const ecbem_status status = run->raised[WARNING_STRAIN] == NULL && run->work->turned != NULL
                                    ? review_strain(run, &scratch, why)
                                    : ECBEM_OK;
    arena_free(&scratch);
    return status;
}
