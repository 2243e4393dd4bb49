#include "bem/field.h"

#include "bem/integrals.h"
#include "geometry/proximity.h"

#include <float.h>

/* A point this close to the outline, as a share of the body's size, is on it. */
static const double ON_OUTLINE = 1e-9;
/* Strains jump between elements by the error of the mesh, and the integrals magnify a jump by the
 * logarithm of the distance to it. So stress is interpolated across a skin of this depth, as a
 * share of an element. A point in the skin takes panels shorter than SKIN_PANEL. */
static const double SKIN = 0.01;
static const double SKIN_PANEL = 0.1;

typedef struct sampler {
    const boundary_problem *problem;
    const boundary_state *state;
    kernel green;
    regular_rule rule;
    interior_routine *interior;
    element_solution *solutions;
    /* A displacement that is taken out of the integrals, where its rounding would swamp strains. */
    point drift;
} sampler;

bool field_contains(const boundary_mesh *mesh, point where)
{
    const shape *outline = mesh->outline;
    bool inside = false;
    double size = 0;
    for (size_t i = 0; i < outline->segment_count; i++) {
        inside ^= curve_crosses_ray(&outline->segments[i].path, where);
        size = fmax(size, point_distance(outline->segments[i].path.start, mesh->nodes[0]));
    }
    const double rounding = ON_OUTLINE * size + 8 * DBL_EPSILON * point_norm(mesh->nodes[0]);
    for (size_t i = 0; !inside && i < outline->segment_count; i++) {
        const curve *path = &outline->segments[i].path;
        inside = boxes_meet(curve_box(path, rounding), box_around(where, 0)) &&
                 curve_distance(path, where) <= rounding;
    }
    return inside;
}

/* Without the particular solution. */
static point elastic_displacement(const boundary_problem *problem, const boundary_state *state,
                                  size_t node)
{
    const point total = {state->displacements[2 * node], state->displacements[2 * node + 1]};
    return point_subtract(total,
                          boundary_particular(problem, state->volume, problem->mesh->nodes[node]));
}

static double pressure_at(const boundary_problem *problem, const boundary_state *state, point where)
{
    return point_dot(state->volume.force, point_subtract(where, problem->centre));
}

static void find_stress(const kernel *green, const double gradient[STROH_SIZE], double pressure,
                        double stress[3])
{
    kernel_stress(green, gradient, stress);
    stress[0] -= pressure;
    stress[1] -= pressure;
}

/* The derivative of w by t at the nodes of an element. That of the stress function is minus the
 * traction times the speed. */
static void nodal_derivatives(const boundary_problem *problem, const boundary_state *state,
                              size_t index, double derivatives[MAX_NODES][STROH_SIZE])
{
    const boundary_mesh *mesh = problem->mesh;
    point moved[MAX_NODES];
    for (size_t l = 0; l <= mesh->order; l++) {
        moved[l] = elastic_displacement(problem, state, mesh_node(mesh, index, l));
    }
    for (size_t l = 0; l <= mesh->order; l++) {
        const double t = basis_nodes(mesh->order)[l];
        double slopes[MAX_NODES];
        basis_slopes(mesh->order, t, slopes);
        point slope = {0, 0};
        for (size_t k = 1; k <= mesh->order; k++) {
            slope = point_add(slope, point_scale(slopes[k], point_subtract(moved[k], moved[0])));
        }
        const point velocity = mesh_velocity(mesh, index, t);
        const double speed = point_norm(velocity);
        const point pushed =
            point_scale(pressure_at(problem, state, mesh->nodes[mesh_node(mesh, index, l)]),
                        point_outward(velocity));
        const double *traction = &state->tractions[traction_index(mesh, index, l, 0)];
        derivatives[l][0] = slope.x;
        derivatives[l][1] = slope.y;
        derivatives[l][STRESS_FUNCTION] = -speed * traction[0] - pushed.x;
        derivatives[l][STRESS_FUNCTION + 1] = -speed * traction[1] - pushed.y;
    }
}

static void boundary_gradient(const boundary_problem *problem, const boundary_state *state,
                              const kernel *green, size_t index, double t,
                              double gradient[STROH_SIZE])
{
    const boundary_mesh *mesh = problem->mesh;
    double nodal[MAX_NODES][STROH_SIZE];
    double values[MAX_NODES];
    double derivative[STROH_SIZE] = {0};
    nodal_derivatives(problem, state, index, nodal);
    basis_values(mesh->order, t, values);
    for (size_t l = 0; l <= mesh->order; l++) {
        for (size_t j = 0; j < STROH_SIZE; j++) {
            derivative[j] += values[l] * nodal[l][j];
        }
    }
    kernel_gradient(green, mesh_velocity(mesh, index, t), derivative, gradient);
}

void field_boundary_stress(const boundary_problem *problem, const boundary_state *state,
                           size_t index, double t, double stress[3])
{
    const kernel green = kernel_create(problem->solid, problem->radius);
    double gradient[STROH_SIZE];
    boundary_gradient(problem, state, &green, index, t, gradient);
    find_stress(&green, gradient,
                pressure_at(problem, state, mesh_position(problem->mesh, index, t)), stress);
}

static void expand_solutions(const sampler *field)
{
    const boundary_mesh *mesh = field->problem->mesh;
    double values[MAX_NODES][MAX_NODES];
    double slopes[MAX_NODES][MAX_NODES];
    quadrature_expand_basis(mesh->order, values, slopes);
    for (size_t e = 0; e < mesh->element_count; e++) {
        element_solution *solution = &field->solutions[e];
        solution->piece = panel_of_element(&field->green, mesh, e);
        double nodal[MAX_NODES][STROH_SIZE];
        nodal_derivatives(field->problem, field->state, e, nodal);
        for (size_t l = 0; l <= mesh->order; l++) {
            const point moved = point_subtract(
                elastic_displacement(field->problem, field->state, mesh_node(mesh, e, l)),
                field->drift);
            for (size_t b = 0; b <= mesh->order; b++) {
                solution->displacement[0][b] += values[b][l] * moved.x;
                solution->displacement[1][b] += values[b][l] * moved.y;
                for (size_t j = 0; j < STROH_SIZE; j++) {
                    solution->derivative[j][b] += values[b][l] * nodal[l][j];
                }
            }
        }
    }
}

/* The point of the elements that stands for the nearest point of the true outline. */
static collocation_point nearest_on_outline(const boundary_mesh *mesh, point where)
{
    const shape *outline = mesh->outline;
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < outline->segment_count; i++) {
        const double distance = curve_distance(&outline->segments[i].path, where);
        nearest = distance < least ? i : nearest;
        least = fmin(least, distance);
    }
    const double parameter = curve_nearest(&outline->segments[nearest].path, where);
    const element *piece = mesh->elements;
    while (piece->segment != nearest || piece->to < fmin(parameter, 1)) {
        piece++;
    }
    return (collocation_point){(size_t)(piece - mesh->elements),
                               (parameter - piece->from) / (piece->to - piece->from)};
}

static bool integrate(const sampler *field, point where, interior_value *value)
{
    return field->interior(&field->green, &field->rule, field->problem->mesh->element_count,
                           field->solutions, where, value);
}

/* At `offset` from the boundary point `foot`, `share` of the way to the gradient `deeper`. */
static interior_value continue_from_boundary(const sampler *field, collocation_point foot,
                                             point offset, double share,
                                             const double deeper[STROH_SIZE])
{
    interior_value value = {0};
    double mean[STROH_SIZE];
    boundary_gradient(field->problem, field->state, &field->green, foot.element, foot.t,
                      value.gradient);
    for (size_t j = 0; j < STROH_SIZE; j++) {
        const double rise = share * (deeper[j] - value.gradient[j]);
        mean[j] = value.gradient[j] + rise / 2;
        value.gradient[j] += rise;
    }
    double change[STROH_SIZE];
    double legendre[MAX_NODES];
    kernel_derivative_along(&field->green, offset, mean, change);
    quadrature_legendre(2 * foot.t - 1, legendre);
    for (size_t c = 0; c < 2; c++) {
        value.displacement[c] =
            change[c] +
            dense_dot(MAX_NODES, legendre, field->solutions[foot.element].displacement[c]);
    }
    return value;
}

static interior_value elastic_value(const sampler *field, point where)
{
    interior_value value = {0};
    const bool inside = integrate(field, where, &value);
    if (inside && value.finest > SKIN_PANEL) {
        return value;
    }
    const boundary_mesh *mesh = field->problem->mesh;
    const collocation_point foot = nearest_on_outline(mesh, where);
    const point surface = mesh_position(mesh, foot.element, foot.t);
    const point offset = point_subtract(where, surface);
    if (!inside) {
        /* It is on the elements, or in the sliver between them and the true outline. */
        return continue_from_boundary(field, foot, offset, 0, value.gradient);
    }
    const point skin = point_scale(-SKIN, point_outward(mesh_velocity(mesh, foot.element, foot.t)));
    interior_value deeper;
    if (point_norm(offset) >= point_norm(skin) ||
        !integrate(field, point_add(surface, skin), &deeper)) {
        return value;
    }
    return continue_from_boundary(field, foot, offset,
                                  point_dot(offset, skin) / point_dot(skin, skin), deeper.gradient);
}

static interior_value sample(const sampler *field, point where)
{
    const boundary_problem *problem = field->problem;
    interior_value value = elastic_value(field, where);
    const point known = boundary_particular(problem, field->state->volume, where);
    value.displacement[0] += field->drift.x + known.x;
    value.displacement[1] += field->drift.y + known.y;
    return value;
}

ecbem_status field_sample(const boundary_problem *problem, const boundary_state *state,
                          size_t count, const double *points, double *displacements,
                          double *stresses, message *why)
{
    sampler field = {.problem = problem,
                     .state = state,
                     .green = kernel_create(problem->solid, problem->radius),
                     .interior = vector_path_routines(ECBEM_VECTOR_AUTOMATIC).interior,
                     .drift = elastic_displacement(problem, state, 0)};
    arena scratch = {0};
    TRY_ALLOCATE(why, &scratch, field.solutions, problem->mesh->element_count);
    quadrature_regular_rule(MOST_LANES, &field.rule);
    expand_solutions(&field);
    for (size_t i = 0; i < count; i++) {
        const point where = {points[2 * i], points[2 * i + 1]};
        const interior_value value = sample(&field, where);
        if (displacements != NULL) {
            displacements[2 * i] = value.displacement[0];
            displacements[2 * i + 1] = value.displacement[1];
        }
        if (stresses != NULL) {
            find_stress(&field.green, value.gradient, pressure_at(problem, state, where),
                        &stresses[3 * i]);
        }
    }
    arena_free(&scratch);
    return ECBEM_OK;
}
