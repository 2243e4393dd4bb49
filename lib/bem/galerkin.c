#include "bem/galerkin.h"

#include "bem/response.h"

enum {
    RIGID_MOTIONS = 3
};

/* Quadrature leaves a trace of stiffness in the rigid motions R. With Y = S R - R (R' S R) / 2,
 * S - R Y' - Y R' has none. */
static ecbem_status free_rigid_motions(assembly *job, matrix stiffness, message *why)
{
    const size_t n = stiffness.rows;
    matrix panels; /* R, Y and R again */
    TRY(matrix_create(&job->pool, n, 3 * (size_t)RIGID_MOTIONS, &panels, why));
    const matrix motions = matrix_block(panels, 0, 0, n, RIGID_MOTIONS);
    const matrix forces = matrix_block(panels, 0, RIGID_MOTIONS, n, RIGID_MOTIONS);
    const size_t both = 2 * (size_t)RIGID_MOTIONS;
    boundary_rigid_motions(job->problem, motions);
    matrix_copy(motions, matrix_block(panels, 0, both, n, RIGID_MOTIONS));

    double entries[RIGID_MOTIONS * RIGID_MOTIONS];
    const matrix work = matrix_view(entries, RIGID_MOTIONS, RIGID_MOTIONS);
    dense_multiply(1, stiffness, AS_IS, motions, AS_IS, 0, forces);
    dense_multiply(1, motions, TRANSPOSED, forces, AS_IS, 0, work);
    dense_multiply(-0.5, motions, AS_IS, work, AS_IS, 1, forces);
    dense_multiply(-1, matrix_block(panels, 0, 0, n, both), AS_IS,
                   matrix_block(panels, 0, RIGID_MOTIONS, n, both), TRANSPOSED, 1, stiffness);
    return ECBEM_OK;
}

ecbem_status galerkin_stiffness(assembly *job, matrix *stiffness, message *why)
{
    const galerkin_matrices system = job->galerkin;
    if (!dense_divide_by_root(system.coupling, system.single_layer)) {
        return assembly_refuse(job->problem, why);
    }
    *stiffness = system.hypersingular;
    dense_add_square(1, system.coupling, *stiffness);
    arena_release(&job->pool, system.coupling.entries);
    job->galerkin = (galerkin_matrices){0};
    matrix_mirror(*stiffness);
    return free_rigid_motions(job, *stiffness, why);
}

/* Let u be the nodal displacements that are not prescribed, and w = u + W a their elastic part. The
 * energy w' S w / 2 - (u + U a)' P a, with the prescribed displacements U and forces P, is a
 * quadratic form in u and a. Condensing it eliminates the free unknowns. */
typedef struct condensation {
    const boundary_problem *problem;
    matrix stiffness;
    matrix load_forces; /* S W - P, the block of that form between u and a */
    index_list ports;
    index_list free;
    index_list held;
} condensation;

static ecbem_status apply_loads(condensation *form, arena *scratch, matrix load_energy,
                                message *why)
{
    const boundary_problem *problem = form->problem;
    matrix elastic;
    matrix forces;
    TRY(boundary_elastic_displacements(problem, scratch, &elastic, why));
    TRY(boundary_prescribed_forces(problem, scratch, &forces, why));
    TRY(matrix_create(scratch, forces.rows, forces.columns, &form->load_forces, why));
    dense_multiply(1, form->stiffness, AS_IS, elastic, AS_IS, 0, form->load_forces);
    dense_multiply(1, elastic, TRANSPOSED, form->load_forces, AS_IS, 0, load_energy);
    dense_multiply(-2, problem->displacements, TRANSPOSED, forces, AS_IS, 1, load_energy);
    dense_add(forces.rows * forces.columns, -1, forces.entries, form->load_forces.entries);
    return ECBEM_OK;
}

/* The block of the form between [ports; loads] and `unknowns`. */
static void gather_inputs(const condensation *form, index_list unknowns, matrix block)
{
    matrix_gather(form->stiffness, form->ports, unknowns, block);
    for (size_t j = 0; j < unknowns.count; j++) {
        for (size_t load = 0; load < form->problem->load_count; load++) {
            *matrix_at(block, form->ports.count + load, j) =
                *matrix_at(form->load_forces, unknowns.at[j], load);
        }
    }
}

/* `reduced` is the block between the inputs and the free unknowns, divided by their factor. */
static void reduce_energy(const condensation *form, matrix reduced, const m_operator *condensed)
{
    const size_t ports = form->ports.count;
    const size_t loads = form->problem->load_count;
    const matrix of_ports = matrix_block(reduced, 0, 0, ports, reduced.columns);
    const matrix of_loads = matrix_block(reduced, ports, 0, loads, reduced.columns);
    matrix_gather(form->stiffness, form->ports, form->ports, condensed->stiffness);
    dense_add_square(-1, of_ports, condensed->stiffness);
    matrix_mirror(condensed->stiffness);
    for (size_t load = 0; load < loads; load++) {
        for (size_t k = 0; k < ports; k++) {
            *matrix_at(condensed->port_loads, k, load) =
                *matrix_at(form->load_forces, form->ports.at[k], load);
        }
    }
    dense_multiply(1, of_ports, AS_IS, of_loads, TRANSPOSED, -1, condensed->port_loads);
    dense_multiply(-1, of_loads, AS_IS, of_loads, TRANSPOSED, 1, condensed->load_energy);
    matrix_symmetrise(condensed->load_energy);
}

/* Derives the free displacements, and after them the reactions. */
static ecbem_status eliminate(const condensation *form, arena *scratch, const m_operator *condensed,
                              message *why)
{
    const matrix derivation = condensed->response->derivation;
    const size_t free_count = form->free.count;
    const matrix displacements = matrix_block(derivation, 0, 0, derivation.rows, free_count);
    const matrix reactions =
        matrix_block(derivation, 0, free_count, derivation.rows, form->held.count);
    matrix factor;
    matrix supports;
    TRY(matrix_create(scratch, free_count, free_count, &factor, why));
    TRY(matrix_create(scratch, form->held.count, free_count, &supports, why));
    matrix_gather(form->stiffness, form->free, form->free, factor);
    matrix_gather(form->stiffness, form->held, form->free, supports);
    gather_inputs(form, form->free, displacements);
    gather_inputs(form, form->held, reactions);
    if (!dense_cholesky(factor)) {
        return assembly_refuse(form->problem, why);
    }
    dense_divide_by_factor(displacements, factor, TRANSPOSED);
    reduce_energy(form, displacements, condensed);
    dense_divide_by_factor(displacements, factor, AS_IS);
    for (size_t i = 0; i < derivation.rows * free_count; i++) {
        displacements.entries[i] = -displacements.entries[i];
    }
    dense_multiply(1, displacements, AS_IS, supports, TRANSPOSED, 1, reactions);
    return ECBEM_OK;
}

static ecbem_status name_sources(const condensation *form, arena *scratch,
                                 const m_operator *condensed, message *why)
{
    const size_t derived = m_operator_input_size(condensed);
    size_t *forces = NULL;
    TRY_ALLOCATE(why, scratch, forces, boundary_unknown_count(form->problem));
    for (size_t k = 0; k < form->ports.count; k++) {
        forces[form->ports.at[k]] = form->ports.count + k;
    }
    for (size_t k = 0; k < form->free.count; k++) {
        condensed->response->displacement_sources[form->free.at[k]] = derived + k;
    }
    for (size_t k = 0; k < form->held.count; k++) {
        forces[form->held.at[k]] = derived + form->free.count + k;
    }
    response_set_tractions(form->problem, forces, condensed->response->traction_rules);
    return ECBEM_OK;
}

ecbem_status galerkin_condense(const boundary_problem *problem, matrix stiffness, arena *scratch,
                               arena *pool, m_operator *condensed, message *why)
{
    condensation form = {.problem = problem, .stiffness = stiffness};
    TRY(boundary_list_part(problem, ECBEM_PART_NEUMANN, scratch, &form.free, why));
    TRY(boundary_list_part(problem, ECBEM_PART_DIRICHLET, scratch, &form.held, why));
    TRY(response_create(problem, form.free.count + form.held.count, pool, condensed, why));
    form.ports = (index_list){condensed->port_count, condensed->ports};
    TRY(apply_loads(&form, scratch, condensed->load_energy, why));
    TRY(eliminate(&form, scratch, condensed, why));
    return name_sources(&form, scratch, condensed, why);
}
