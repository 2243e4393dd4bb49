#include "bem/fields/boundary_field.h"

point elastic_displacement(const boundary_problem *problem, const boundary_state *state,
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

void stress_of_gradient(const boundary_problem *problem, const boundary_state *state,
                        const kernel *green, point where, const double gradient[STROH_SIZE],
                        double stress[3])
{
    const double pressure = pressure_at(problem, state, where);
    kernel_stress(green, gradient, stress);
    stress[0] -= pressure;
    stress[1] -= pressure;
}

void nodal_derivatives(const boundary_problem *problem, const boundary_state *state, size_t index,
                       double derivatives[MAX_NODES][STROH_SIZE])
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

void boundary_gradient(const boundary_problem *problem, const boundary_state *state,
                       const kernel *green, size_t index, double t, double gradient[STROH_SIZE])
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

void boundary_stresses(const boundary_problem *problem, const boundary_state *state,
                       double *stresses)
{
    const boundary_mesh *mesh = problem->mesh;
    const kernel green = kernel_create(problem->solid, problem->radius);
    for (size_t e = 0; e < mesh->element_count; e++) {
        double nodal[MAX_NODES][STROH_SIZE];
        nodal_derivatives(problem, state, e, nodal);
        for (size_t l = 0; l <= mesh->order; l++, stresses += 3) {
            double gradient[STROH_SIZE];
            kernel_gradient(&green, mesh_velocity(mesh, e, basis_nodes(mesh->order)[l]), nodal[l],
                            gradient);
            stress_of_gradient(problem, state, &green, mesh->nodes[mesh_node(mesh, e, l)], gradient,
                               stresses);
        }
    }
}
