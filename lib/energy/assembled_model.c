#include "energy/assembled_model.h"

#include "core/host.h"
#include "core/threads.h"
#include "energy/free_loads.h"
#include "energy/means.h"
#include "linear/blas_buffers.h"

#include <string.h>

/* No body of a small-strain model travels many times the size of the model. */
static double reach_of(const dof_map *dofs)
{
    double size = 0;
    for (size_t part = 0; part < dofs->part_count; part++) {
        size = fmax(size, dofs->problems[part].radius);
    }
    return 10 * size;
}

static ecbem_status make_room(assembled_model *work, message *why)
{
    const dof_map *dofs = work->dofs;
    TRY_ALLOCATE(why, &work->pool, work->path.mode_ratio, dofs->damage_count);
    TRY_ALLOCATE(why, &work->pool, work->path.breaking_slip, dofs->slip_count);
    TRY_ALLOCATE(why, &work->pool, work->driving, dofs->damage_count);
    TRY_ALLOCATE(why, &work->pool, work->head_start, dofs->damage_count);
    TRY_ALLOCATE(why, &work->pool, work->most_bonded, dofs->damage_count);
    TRY_ALLOCATE(why, &work->pool, work->settled, dof_count(dofs));
    TRY_ALLOCATE(why, &work->pool, work->cost, dofs->damage_count);
    TRY_ALLOCATE(why, &work->pool, work->proposal, dofs->damage_count);
    for (size_t part = 0; work->turned == NULL && part < dofs->part_count; part++) {
        TRY_GROW(why, &work->pool, work->input, m_operator_input_size(&work->operators[part]) + 1);
    }
    TRY(user_room_create(dofs->interface_count, dofs->interfaces, &work->pool, &work->room, why));
    for (size_t k = 0; dofs->record_count > 0 && k < 3; k++) {
        TRY(snapshot_create(work->meshed, &work->pool, &work->spare[k], why));
    }
    TRY(snapshot_create(work->meshed, &work->pool, &work->trial, why));
    TRY(snapshot_create(work->meshed, &work->pool, &work->origin, why));
    TRY(snapshot_create(work->meshed, &work->pool, &work->unloaded, why));
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        memcpy(work->unloaded->state.integrity + bond->first_damage, bond->initial_integrity,
               bond->damage.count * sizeof(double));
        for (size_t k = 0; k < bond->gauss.count; k++) {
            work->unloaded->state.point_integrity[bond->first_point + k] =
                bond->gauss.initial_integrity[k];
        }
    }
    for (size_t i = dofs->first_link; i < dof_count(dofs); i++) {
        work->contact.dof_laws[i] = i < dofs->first_support
                                        ? (dof_law){.kind = DOF_SPRING, .stiffness = INFINITY}
                                        : (dof_law){.kind = DOF_SUPPORT};
    }
    return ECBEM_OK;
}

static ecbem_status pose_contact(assembled_model *work, linear_solver *linear,
                                 const rigid_body_modes *modes, message *why)
{
    return contact_problem_create(linear, modes->groups, &modes->rows, reach_of(work->dofs),
                                  &work->pool, &work->contact, why);
}

static ecbem_status condense(assembled_model *work, message *why)
{
    TRY(condensed_build(work->meshed, work->operators, &work->pool, &work->bodies, why));
    TRY(functionals_build(&work->bodies, &work->pool, &work->energy, why));
    TRY(pose_contact(work, work->bodies.linear, &work->meshed->modes, why));
    TRY(means_prepare(work, why));
    return free_loads_prepare(work, why);
}

static ecbem_status let_turn(assembled_model *work, message *why)
{
    TRY(turned_model_create(work->meshed, work->operators, &work->pool, &work->turned, why));
    TRY(functionals_build_without_bodies(work->dofs, &work->pool, &work->energy, why));
    return pose_contact(work, &work->turned->absent, &work->turned->translations, why);
}

static ecbem_status build(assembled_model *work, message *why)
{
    const dof_map *dofs = work->dofs;
    TRY_ALLOCATE(why, &work->pool, work->operators, dofs->part_count);
    TRY(m_operators_build(dofs->part_count, dofs->problems, work->given->assembly, &work->pool,
                          work->operators, &work->record, why));
    const double start = host_seconds();
    TRY(description_turns(work->given) ? let_turn(work, why) : condense(work, why));
    work->record.condensation_seconds += host_seconds() - start;
    return make_room(work, why);
}

ecbem_status assembled_model_create(const model *meshed, assembled_model **made, message *why)
{
    arena pool = {0};
    assembled_model *work;
    TRY_ALLOCATE(why, &pool, work, 1);
    *work = (assembled_model){.pool = pool,
                              .given = meshed->given,
                              .meshed = meshed,
                              .dofs = &meshed->dofs,
                              .paths = &meshed->paths,
                              .front_tolerance = TIGHTEST_FRONT_TOLERANCE,
                              .damage_tolerance = TIGHTEST_DAMAGE_TOLERANCE,
                              .most_dissipation = INFINITY,
                              .most_unstable = INFINITY,
                              .fineness = INFINITY};
    const size_t granted = blas_grant_threads(meshed->given->assembly.threads);
    const ecbem_status status = build(work, why);
    (void)threads_grant(granted);
    if (status != ECBEM_OK) {
        assembled_model_destroy(work);
        return status;
    }
    *made = work;
    return ECBEM_OK;
}

void assembled_model_destroy(assembled_model *work)
{
    if (work != NULL) {
        arena pool = work->pool;
        arena_free(&pool);
    }
}

void assembled_model_recover(const assembled_model *work, const snapshot *step, size_t part,
                             boundary_state *boundary)
{
    condensed_input(&work->bodies, part, &step->state, step->amplitudes, work->input);
    m_operator_recover(&work->operators[part], work->input, boundary);
}

void assembled_model_keep_results(const assembled_model *work, snapshot *step)
{
    const bool is_to_keep = step->boundaries != NULL && work->turned == NULL;
    for (size_t part = 0; is_to_keep && part < work->dofs->part_count; part++) {
        assembled_model_recover(work, step, part, &step->boundaries[part]);
    }
    means_keep_stress(work, step);
}
