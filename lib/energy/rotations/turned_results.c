#include "energy/rotations/turned_results.h"

#include "energy/rotations/linearisation.h"
#include "energy/rotations/separations.h"
#include "energy/rotations/turned_loads.h"

#include <string.h>

/* What the loads store and do while the boundary has no strain: out of the plane, and by a weight
 * within it. Both are bilinear in the loads. */
typedef struct volume_energy {
    double stored;
    double work;
} volume_energy;

static volume_energy volume_energy_of(const turned_model *own, size_t load,
                                      const double *amplitudes)
{
    volume_energy sum = {0};
    for (const turned_part *part = own->parts; part < own->parts + own->dofs->part_count; part++) {
        const boundary_problem *problem = part->frames->problem;
        const volume_load one = problem->volume[load];
        const volume_load all =
            volume_load_combine(problem->load_count, problem->volume, amplitudes);
        const double force[2] = {all.force.x, all.force.y};
        sum.stored += particular_energy(problem->solid, &problem->moments,
                                        (volume_load){.heating = one.heating},
                                        (volume_load){.heating = all.heating});
        sum.work += one.force.x * dense_dot(2, part->weight_work[0], force) +
                    one.force.y * dense_dot(2, part->weight_work[1], force);
    }
    return sum;
}

/* The work of the resultants in the free expansion under a unit of a load. */
static double expansion_work(const turned_model *own, size_t load, const double *resultants,
                             double *unit)
{
    const size_t count = 2 * turned_sample_count(own);
    double *expansion = memset(own->by_sample[0], 0, count * sizeof(double));
    unit[load] = 1;
    turned_add_expansion(own, unit, 1, expansion);
    unit[load] = 0;
    return dense_dot(count, expansion, resultants);
}

static double prescribed_work(const turned_model *own, size_t load, const double *forces)
{
    double work = 0;
    for (size_t part = 0; part < own->dofs->part_count; part++) {
        const matrix moved = own->dofs->problems[part].displacements;
        work += dense_dot(moved.rows, matrix_at(moved, 0, load),
                          forces + 2 * own->dofs->first_node[part]);
    }
    return work;
}

/* `room` is for the amplitudes and the dofs, and is 0. */
static void find_energies(const turned_model *own, const double *reactions, double *room,
                          snapshot *now)
{
    const dof_map *dofs = own->dofs;
    double *offsets = room + dofs->load_count;
    turned_find_strains(own, now->amplitudes, own->by_sample[0]);
    double bulk = dense_dot(2 * turned_sample_count(own), own->by_sample[0], own->resultants) / 2;
    double potential = 0;
    for (size_t load = 0; load < dofs->load_count; load++) {
        const volume_energy within = volume_energy_of(own, load, now->amplitudes);
        const double work = turned_load_work(own, now->pose, load) + within.work;
        memset(offsets, 0, dof_count(dofs) * sizeof *offsets);
        separations_add_offsets(dofs, load, 1, offsets);
        now->gradient[load] = prescribed_work(own, load, reactions) +
                              dense_dot(dof_count(dofs), offsets, now->state.f) -
                              expansion_work(own, load, own->resultants, room) + within.stored -
                              work;
        bulk += now->amplitudes[load] * (within.stored + within.work) / 2;
        potential -= now->amplitudes[load] * work;
    }
    now->quantities[ECBEM_ENERGY_BULK] = bulk;
    now->quantities[ECBEM_ENERGY_LOAD_POTENTIAL] = potential;
}

/* `forces` are those of the tractions that are not prescribed. */
static void find_boundary(const turned_model *own, size_t part, const double *forces,
                          const snapshot *now)
{
    const boundary_problem *problem = &own->dofs->problems[part];
    boundary_state *state = &now->boundaries[part];
    state->volume = volume_load_combine(problem->load_count, problem->volume, now->amplitudes);
    memcpy(state->displacements, pose_of_part(own->dofs, now->pose, part).displacements,
           boundary_unknown_count(problem) * sizeof(double));
    for (size_t i = 0; i < boundary_traction_count(problem); i++) {
        const traction_rule *rule = &own->parts[part].rules[i];
        state->tractions[i] = 0;
        for (size_t k = 0; k < rule->count; k++) {
            state->tractions[i] += rule->factors[k] * forces[rule->sources[k]];
        }
    }
    for (size_t load = 0; load < problem->load_count; load++) {
        turned_add_tractions(own, now->pose, part, load, now->amplitudes[load], state->tractions);
    }
}

static ecbem_status find(const turned_model *own, snapshot *now, arena *scratch, message *why)
{
    const dof_map *dofs = own->dofs;
    sparse_rows rows;
    double *room;
    double *forces;
    TRY_ALLOCATE(why, scratch, room, dofs->load_count + dof_count(dofs));
    TRY_ALLOCATE(why, scratch, forces, own->nodal_count);
    turned_model_place(own, now->pose);
    turned_model_load(own, now->pose);
    TRY(separations_find(own, now->pose, scratch, &rows, room + dofs->load_count, why));
    turned_find_excess(own, now->pose, &rows, now->state.f, forces);
    find_energies(own, forces, room, now);
    for (size_t k = 0; k < own->nodal_count; k++) {
        forces[k] = own->unknown_of[k] == NONE ? forces[k] : 0;
    }
    for (size_t i = 0; i < dof_count(dofs); i++) {
        sparse_scatter(&rows, i, -now->state.f[i], forces);
    }
    for (size_t part = 0; part < dofs->part_count; part++) {
        find_boundary(own, part, forces + 2 * dofs->first_node[part], now);
    }
    return ECBEM_OK;
}

ecbem_status turned_results_find(const turned_model *own, snapshot *now, message *why)
{
    arena scratch = {0};
    const ecbem_status status = find(own, now, &scratch, why);
    arena_free(&scratch);
    return status;
}

static point mean_displacement(const dof_map *dofs, pose at)
{
    double complex sum = 0;
    double length = 0;
    for (size_t part = 0; part < dofs->part_count; part++) {
        const boundary_mesh *mesh = dofs->problems[part].mesh;
        for (size_t k = 0; k < (mesh->order + 1) * mesh->element_count; k++) {
            const size_t index = k / (mesh->order + 1);
            const double weight = mesh_weight(mesh, index, k % (mesh->order + 1));
            sum += weight *
                   pair_at(at.displacements,
                           dofs->first_node[part] + mesh_node(mesh, index, k % (mesh->order + 1)));
            length += weight;
        }
    }
    return point_from(sum / length);
}

void turned_results_recentre(const turned_model *own, snapshot *now)
{
    const dof_map *dofs = own->dofs;
    const floating *drift = &own->meshed->drift;
    const point mean = drift->count == 0 ? (point){0, 0} : mean_displacement(dofs, now->pose);
    for (size_t c = 0; c < 2; c++) {
        const double shift = floating_translates(drift, c) ? (c == 0 ? mean.x : mean.y) : 0;
        for (size_t k = c; shift != 0 && k < own->nodal_count; k += 2) {
            now->pose.displacements[k] -= shift;
        }
        for (size_t i = dofs->first_support; i < dof_count(dofs); i++) {
            now->state.x[i] -= turned_support_entry(own, i) % 2 == c ? shift : 0;
        }
    }
}

/* Of the gradient by load i under a unit of load j, while the unknowns stay. */
static void add_direct(const turned_model *own, index_list loads, size_t j, double *unit,
                       matrix changes)
{
    const size_t count = 2 * turned_sample_count(own);
    const size_t raised = loads.at[j];
    memset(own->by_sample[0], 0, count * sizeof(double));
    unit[raised] = 1;
    turned_add_expansion(own, unit, 1, own->by_sample[0]);
    const bool expands = dense_largest(count, own->by_sample[0]) > 0;
    for (size_t i = 0; i < loads.count; i++) {
        const volume_energy within = volume_energy_of(own, loads.at[i], unit);
        *matrix_at(changes, i, j) +=
            within.stored - within.work -
            prescribed_work(own, loads.at[i], matrix_at(own->nodal_loads, 0, raised));
    }
    unit[raised] = 0;
    if (expands) {
        turned_resist(own, own->by_sample[0], own->by_sample[1]);
    }
    for (size_t i = 0; expands && i < loads.count; i++) {
        *matrix_at(changes, i, j) += expansion_work(own, loads.at[i], own->by_sample[1], unit);
    }
}

ecbem_status turned_results_vary(const turned_model *own, linear_solver *linear, index_list loads,
                                 matrix dx, matrix df, matrix changes, message *why)
{
    arena scratch = {0};
    double *unit;
    TRY_ALLOCATE(why, &scratch, unit, own->system.load_forces.columns);
    for (size_t j = 0; j < dx.columns; j++) {
        const size_t raised = j < loads.count ? loads.at[j] : 0;
        unit[raised] = j < loads.count;
        linearisation_recover(own, linear, unit, matrix_at(dx, 0, j), matrix_at(df, 0, j),
                              own->nodal[0], own->by_frame[1]);
        unit[raised] = 0;
        for (size_t i = 0; i < loads.count; i++) {
            *matrix_at(changes, i, j) =
                dense_dot(dx.rows, matrix_at(own->system.load_response, 0, loads.at[i]),
                          matrix_at(df, 0, j)) -
                dense_dot(own->nodal_count, matrix_at(own->net_loads, 0, loads.at[i]),
                          own->nodal[0]);
        }
        if (j < loads.count) {
            add_direct(own, loads, j, unit, changes);
        }
    }
    arena_free(&scratch);
    return ECBEM_OK;
}
