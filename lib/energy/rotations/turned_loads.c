#include "energy/rotations/turned_loads.h"

#include "energy/rotations/separations.h"

#include <string.h>

/* What a displacement adds to the traction of a unit pressure at point k, times its weight. */
static double complex pressure_change(const boundary_problem *problem, const double *displacements,
                                      size_t k)
{
    const boundary_mesh *mesh = problem->mesh;
    const size_t index = k / (mesh->order + 1);
    const size_t local = k % (mesh->order + 1);
    double slopes[MAX_NODES];
    double complex slope = 0;
    basis_slopes(mesh->order, basis_nodes(mesh->order)[local], slopes);
    for (size_t l = 0; l <= mesh->order; l++) {
        slope += slopes[l] * pair_at(displacements, mesh_node(mesh, index, l));
    }
    slope *= basis_weights(mesh->order)[local];
    const ecbem_boundary_part *parts = problem->element_parts + 2 * index;
    return CMPLX(parts[0] == ECBEM_PART_DIRICHLET ? 0 : -cimag(slope),
                 parts[1] == ECBEM_PART_DIRICHLET ? 0 : creal(slope));
}

static size_t node_of_point(const boundary_mesh *mesh, size_t k)
{
    return mesh_node(mesh, k / (mesh->order + 1), k % (mesh->order + 1));
}

/* That of the pressures of a load, in the change of their faces by `turning`. */
static double pressure_work(const boundary_problem *problem, size_t load, const double *turning,
                            const double *displacements)
{
    const double *pressures = matrix_at(problem->pressures, 0, load);
    double work = 0;
    for (size_t k = 0; k < problem->pressures.rows; k++) {
        work +=
            pressures[k] == 0
                ? 0
                : pressures[k] * pair_dot(pressure_change(problem, turning, k),
                                          pair_at(displacements, node_of_point(problem->mesh, k)));
    }
    return work;
}

static bool is_of_load(const turned_model *own, const edge_turn *turn, size_t load)
{
    return load_index(own->meshed->given, turn->moment->load) == load;
}

static void turn_moment(const boundary_mesh *mesh, pose at, const edge_turn *turn, double amplitude,
                        double *tractions)
{
    double complex inverse;
    (void)frame_angle(&turn->fit, at.displacements, at.angles, &inverse);
    for (size_t k = 0; k < (mesh->order + 1) * mesh->element_count; k++) {
        const size_t number = mesh->elements[k / (mesh->order + 1)].segment;
        if (segment_has_name(&mesh->outline->segments[number], turn->moment->edge)) {
            const point arm =
                point_subtract(mesh->nodes[node_of_point(mesh, k)], turn->moment->centre);
            pair_add(tractions, k,
                     amplitude * turn->moment->value * times_i(complex_of(arm)) *
                         (conj(inverse) - 1));
        }
    }
}

void turned_add_tractions(const turned_model *own, pose at, size_t part, size_t load,
                          double amplitude, double *tractions)
{
    const boundary_problem *problem = &own->dofs->problems[part];
    const boundary_mesh *mesh = problem->mesh;
    const double *pressures = matrix_at(problem->pressures, 0, load);
    const double *displacements = pose_of_part(own->dofs, at, part).displacements;
    dense_add(problem->tractions.rows, amplitude, matrix_at(problem->tractions, 0, load),
              tractions);
    for (size_t k = 0; k < problem->pressures.rows; k++) {
        if (pressures[k] != 0) {
            const double weight = mesh_weight(mesh, k / (mesh->order + 1), k % (mesh->order + 1));
            pair_add(tractions, k,
                     amplitude * pressures[k] / weight *
                         pressure_change(problem, displacements, k));
        }
    }
    for (const edge_turn *turn = own->moments; turn < own->moments + own->moment_count; turn++) {
        if (turn->owner == own->meshed->owners[part] && is_of_load(own, turn, load)) {
            turn_moment(mesh, at, turn, amplitude, tractions);
        }
    }
}

/* Each piece spreads its weight over its boundary as it would in its own frame. */
static void add_weight(const turned_part *part, const double *angles, point force, double *forces)
{
    for (size_t k = 0; k < part->frames->piece_count; k++) {
        const turning_piece *piece = &part->frames->pieces[k];
        const matrix weights = part->pieces[k].weights;
        const point felt = piece_feel(piece, angles, force);
        const double complex turn = complex_of(force) / complex_of(felt);
        for (size_t node = 0; node < mesh_node_count(piece->mesh); node++) {
            pair_add(forces, piece->nodes[node],
                     turn * (felt.x * pair_at(matrix_at(weights, 0, 0), node) +
                             felt.y * pair_at(matrix_at(weights, 0, 1), node)));
        }
    }
}

/* With the tractions as they are drawn, unless they `follow`. */
static void add_forces(const turned_model *own, pose at, size_t load, double amplitude, bool follow,
                       double *forces)
{
    for (size_t index = 0; index < own->dofs->part_count; index++) {
        const turned_part *part = &own->parts[index];
        const boundary_problem *problem = part->frames->problem;
        const size_t count = problem->tractions.rows;
        double *nodal = forces + 2 * own->dofs->first_node[index];
        if (!boundary_has_force(problem, load)) {
            continue;
        }
        memset(part->tractions, 0, count * sizeof(double));
        if (follow) {
            turned_add_tractions(own, at, index, load, amplitude, part->tractions);
        } else {
            dense_add(count, amplitude, matrix_at(problem->tractions, 0, load), part->tractions);
        }
        boundary_add_forces(problem, matrix_view(part->tractions, count, 1),
                            matrix_view(nodal, boundary_unknown_count(problem), 1));
        if (volume_load_has_force(problem->volume[load])) {
            add_weight(part, pose_of_part(own->dofs, at, index).angles,
                       point_scale(amplitude, problem->volume[load].force), nodal);
        }
    }
}

void turned_add_forces(const turned_model *own, pose at, size_t load, double amplitude,
                       double *forces)
{
    if (amplitude != 0 && own->dofs->exerts_force[load]) {
        add_forces(own, at, load, amplitude, true, forces);
    }
}

void turned_add_prescribed(const turned_model *own, size_t load, double amplitude, double *motion)
{
    for (size_t part = 0; amplitude != 0 && part < own->dofs->part_count; part++) {
        const matrix moved = own->dofs->problems[part].displacements;
        dense_add(moved.rows, amplitude, matrix_at(moved, 0, load),
                  motion + 2 * own->dofs->first_node[part]);
    }
}

void turned_find_excess(const turned_model *own, pose at, const sparse_rows *rows, const double *f,
                        double *excess)
{
    double *torques = memset(own->by_frame[0], 0, turned_frame_count(own) * sizeof(double));
    memset(excess, 0, own->nodal_count * sizeof *excess);
    separations_add_torques(own, at, f, torques);
    turned_push(own, false, own->resultants, torques, excess);
    for (size_t i = 0; i < rows->count; i++) {
        sparse_scatter(rows, i, f[i], excess);
    }
    for (size_t load = 0; load < own->dofs->load_count; load++) {
        turned_add_forces(own, at, load, -at.amplitudes[load], excess);
    }
}

/* The angle of the edge, less the linear one that its tractions as drawn do work with. */
static double moment_work(const edge_turn *turn, pose at)
{
    double complex inverse;
    const double angle = frame_angle(&turn->fit, at.displacements, at.angles, &inverse);
    return turn->moment->value * turn->size * (angle - cimag(1 / inverse));
}

double turned_load_work(const turned_model *own, pose at, size_t load)
{
    if (!own->dofs->exerts_force[load]) {
        return 0;
    }
    double *forces = memset(own->nodal[1], 0, own->nodal_count * sizeof(double));
    add_forces(own, at, load, 1, false, forces);
    double work = dense_dot(own->nodal_count, forces, at.displacements);
    for (size_t part = 0; part < own->dofs->part_count; part++) {
        const double *moved = pose_of_part(own->dofs, at, part).displacements;
        work += pressure_work(&own->dofs->problems[part], load, moved, moved) / 2;
    }
    for (const edge_turn *turn = own->moments; turn < own->moments + own->moment_count; turn++) {
        work += is_of_load(own, turn, load) ? moment_work(turn, at) : 0;
    }
    return work;
}

double turned_path_work(const turned_model *own, pose from, pose to)
{
    const dof_map *dofs = own->dofs;
    double work = 0;
    for (size_t k = 0; k < dofs->part_count * dofs->load_count; k++) {
        const size_t part = k / dofs->load_count;
        const size_t load = k % dofs->load_count;
        const double *first = pose_of_part(dofs, from, part).displacements;
        const double *second = pose_of_part(dofs, to, part).displacements;
        work += (from.amplitudes[load] + to.amplitudes[load]) / 4 *
                (pressure_work(&dofs->problems[part], load, first, second) -
                 pressure_work(&dofs->problems[part], load, second, first));
    }
    return work;
}
