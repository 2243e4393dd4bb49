#include "stepping/adapt/element_error.h"

#include "bem/quadrature.h"
#include "fracture/cohesive_tip.h"
#include "geometry/thickness.h"

#include <string.h>

enum {
    SAMPLED_STEPS = 24
};

/* The terms of a square root fall by about this from one to the next, and those of a function that
 * the mesh resolves by far more. */
static const double SINGULAR_DECAY = 0.5;
static const double SMOOTH_DECAY = 0.15;
/* On the estimate from the neighbours, which a kink between them fools. */
static const double SAFETY = 2;
/* A share of the largest displacement of a body. */
static const double ROUNDING = 1e-9;
/* In elements of the tip. */
static const double TIP_RADIUS = 2.5;

typedef struct part_survey {
    const boundary_problem *problem;
    point *stiffnesses; /* of the missing term of each element, along it and across it */
    point *tangents;
    double *lengths;
    double projections[2][MAX_NODES]; /* of nodal values on the two highest terms */
    point *terms;                     /* the highest of each element, in the step in hand */
    double *lower_terms;
    bool *is_at_tip;
    double *input;
    boundary_state state;
} part_survey;

double legendre_term(size_t order, size_t degree, const double *values)
{
    double sum = 0;
    double norm = 0;
    for (size_t k = 0; k <= order; k++) {
        double legendre[MAX_NODES];
        quadrature_legendre(2 * basis_nodes(order)[k] - 1, legendre);
        sum += basis_weights(order)[k] * legendre[degree] * values[k];
        norm += basis_weights(order)[k] * legendre[degree] * legendre[degree];
    }
    return sum / norm;
}

static double length_of(const boundary_mesh *mesh, size_t index)
{
    return point_norm(mesh_velocity(mesh, index, 0.5));
}

/* A wave of number q on a half plane stores E* q / 4 per amplitude squared and length. A strip of
 * thickness t stores that times 2 q t if it stretches, and (q t)^3 / 6 if it bends. */
static point missing_stiffness(const model *meshed, size_t part, size_t index)
{
    const boundary_mesh *mesh = &meshed->meshes[part];
    const element *own = &mesh->elements[index];
    const double length = length_of(mesh, index);
    const double degree = (double)mesh->order + 1;
    const double wave =
        2 * degree *
        thickness_at(&meshed->indices[part], own->segment, element_parameter(own, 0.5), length) /
        length;
    double moduli[2];
    material_surface_moduli(meshed->dofs.problems[part].solid, mesh_tangent(mesh, index, 0.5),
                            moduli);
    const double factor = degree / (2 * (2 * degree + 1));
    return (point){factor * moduli[1] * fmin(1, 2 * wave),
                   factor * moduli[0] * fmin(1, wave * wave * wave / 6)};
}

static ecbem_status begin_survey(const pass *run, size_t part, arena *pool, part_survey *own,
                                 message *why)
{
    own->problem = &run->meshed->dofs.problems[part];
    const size_t count = own->problem->mesh->element_count;
    TRY_ALLOCATE(why, pool, own->stiffnesses, count);
    TRY_ALLOCATE(why, pool, own->tangents, count);
    TRY_ALLOCATE(why, pool, own->lengths, count);
    TRY_ALLOCATE(why, pool, own->terms, count);
    TRY_ALLOCATE(why, pool, own->lower_terms, count);
    TRY_ALLOCATE(why, pool, own->is_at_tip, count);
    TRY_ALLOCATE(why, pool, own->input, m_operator_input_size(&run->work->operators[part]));
    TRY_ALLOCATE(why, pool, own->state.displacements, boundary_unknown_count(own->problem));
    TRY_ALLOCATE(why, pool, own->state.tractions, boundary_traction_count(own->problem));
    for (size_t index = 0; index < count; index++) {
        own->stiffnesses[index] = missing_stiffness(run->meshed, part, index);
        own->tangents[index] = mesh_tangent(own->problem->mesh, index, 0.5);
        own->lengths[index] = length_of(own->problem->mesh, index);
    }
    const size_t order = own->problem->mesh->order;
    for (size_t k = 0; k <= order; k++) {
        double unit[MAX_NODES] = {0};
        unit[k] = 1;
        own->projections[0][k] = legendre_term(order, order, unit);
        own->projections[1][k] = legendre_term(order, order - 1, unit);
    }
    return ECBEM_OK;
}

static void mark_around(const part_survey *own, point place, double radius)
{
    const boundary_mesh *mesh = own->problem->mesh;
    for (size_t index = 0; index < mesh->element_count; index++) {
        const point middle = point_between(mesh->nodes[mesh_node(mesh, index, 0)],
                                           mesh->nodes[mesh_node(mesh, index, mesh->order)], 0.5);
        own->is_at_tip[index] = own->is_at_tip[index] || point_distance(middle, place) < radius;
    }
}

static void mark_tips(const pass *run, const snapshot *step, const part_survey *parts)
{
    const crack_paths *paths = run->work->paths;
    for (size_t part = 0; part < run->meshed->dofs.part_count; part++) {
        memset(parts[part].is_at_tip, 0, parts[part].problem->mesh->element_count * sizeof(bool));
    }
    for (crack_tip tip = {0, 0}; tip_find(paths, &step->state, &tip); tip = tip_following(tip)) {
        const path_element *piece = &paths->elements[tip.element];
        const face_node *node = &piece->bond->surface.nodes[piece->nodes[tip.local]];
        const double zone =
            piece->resolves_softening ? (double)cohesive_zone_span(paths, &step->state, tip) : 0;
        for (size_t k = 0; tip_is_driven(paths, &step->state, tip) && k < node->term_count; k++) {
            mark_around(&parts[node->terms[k].part], node->position,
                        (TIP_RADIUS + zone) * piece->length);
        }
    }
}

/* Of the displacement less the particular solution. */
static void find_terms(const part_survey *own)
{
    const boundary_mesh *mesh = own->problem->mesh;
    const size_t order = mesh->order;
    const volume_load volume = own->state.volume;
    const bool has_volume_load =
        volume.heating != 0 || volume.stretch != 0 || volume_load_has_force(volume);
    for (size_t index = 0; index < mesh->element_count; index++) {
        point terms[2] = {{0, 0}, {0, 0}};
        for (size_t k = 0; k <= order; k++) {
            const size_t node = mesh_node(mesh, index, k);
            point moved = {own->state.displacements[2 * node],
                           own->state.displacements[2 * node + 1]};
            if (has_volume_load) {
                moved = point_subtract(
                    moved, boundary_particular(own->problem, volume, mesh->nodes[node]));
            }
            terms[0] = point_add(terms[0], point_scale(own->projections[0][k], moved));
            terms[1] = point_add(terms[1], point_scale(own->projections[1][k], moved));
        }
        own->terms[index] = terms[0];
        own->lower_terms[index] = order == 1 ? INFINITY : point_norm(terms[1]);
    }
}

/* The highest terms of two neighbours give the next derivative, and so the next term. */
static point next_term(const part_survey *own, size_t index, size_t other)
{
    const boundary_mesh *mesh = own->problem->mesh;
    const double order = (double)mesh->order;
    const double ratio = own->lengths[index] / own->lengths[other];
    const point change =
        point_subtract(point_scale(pow(ratio, order), own->terms[other]), own->terms[index]);
    return point_scale(SAFETY * ratio / (1 + ratio) / (2 * order + 1), change);
}

static double energy_of(const part_survey *own, size_t index, point term, double noise)
{
    const point tangent = own->tangents[index];
    const double along = fmax(0, fabs(point_dot(term, tangent)) - noise);
    const double across = fmax(0, fabs(point_cross(term, tangent)) - noise);
    return own->stiffnesses[index].x * along * along + own->stiffnesses[index].y * across * across;
}

static element_error error_of(const part_survey *own, size_t index, double noise)
{
    const boundary_mesh *mesh = own->problem->mesh;
    const element *piece = &mesh->elements[index];
    const size_t others[2] = {piece->previous, piece->next};
    const bool is_at_vertex[2] = {piece->from == 0, piece->to == 1};
    const double decay = point_norm(own->terms[index]) / own->lower_terms[index];
    const bool is_singular = (is_at_vertex[0] || is_at_vertex[1]) && decay > SMOOTH_DECAY;
    double smooth = 1;
    size_t count = 0;
    for (size_t side = 0; side < 2; side++) {
        if (!own->is_at_tip[others[side]] &&
            !mesh->elements[side == 0 ? index : piece->next].starts_at_corner) {
            smooth *= energy_of(own, index, next_term(own, index, others[side]), noise);
            count++;
        }
    }
    const double by_decay = energy_of(
        own, index, point_scale(fmin(decay > 0 ? decay : 1, SINGULAR_DECAY), own->terms[index]),
        noise);
    return (element_error){is_singular || count == 0 ? by_decay
                           : count == 1              ? smooth
                                                     : sqrt(smooth),
                           is_singular};
}

static void survey_step(const pass *run, const snapshot *step, double energy, part_survey *parts,
                        element_error **errors)
{
    mark_tips(run, step, parts);
    for (size_t part = 0; part < run->meshed->dofs.part_count; part++) {
        part_survey *own = &parts[part];
        condensed_input(&run->work->bodies, part, &step->state, step->amplitudes, own->input);
        m_operator_recover(&run->work->operators[part], own->input, &own->state);
        find_terms(own);
        const double noise = ROUNDING * dense_largest(boundary_unknown_count(own->problem),
                                                      own->state.displacements);
        for (size_t index = 0; index < own->problem->mesh->element_count; index++) {
            const element_error found =
                own->is_at_tip[index] ? (element_error){0} : error_of(own, index, noise);
            if (found.share > energy * errors[part][index].share) {
                errors[part][index] =
                    (element_error){fmin(found.share / energy, 1), found.is_singular};
            }
        }
    }
}

ecbem_status element_errors_find(const pass *run, size_t first, arena *pool,
                                 element_error ***errors, message *why)
{
    const size_t part_count = run->meshed->dofs.part_count;
    part_survey *parts;
    TRY_ALLOCATE(why, pool, parts, part_count);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers. */
    TRY_ALLOCATE(why, pool, *errors, part_count);
    for (size_t part = 0; part < part_count; part++) {
        TRY(begin_survey(run, part, pool, &parts[part], why));
        TRY_ALLOCATE(why, pool, (*errors)[part], run->meshed->meshes[part].element_count);
    }
    const size_t count = run->steps.count;
    const size_t stride = 1 + (count - smaller(first, count)) / SAMPLED_STEPS;
    double energy = 0;
    for (size_t index = 0; index < count; index++) {
        const snapshot *step = history_at(&run->steps, index);
        energy = fmax(energy, stored_energy(step));
        if (index >= first && (count - 1 - index) % stride == 0 && energy > 0) {
            survey_step(run, step, energy, parts, *errors);
        }
    }
    return ECBEM_OK;
}
