#include "results/recovery.h"

#include "bem/fields/boundary_field.h"

#include <string.h>

typedef struct recovered_part {
    size_t revision; /* of the history, or 0 */
    size_t step;
    double *input;
    boundary_state state;
    bool has_stresses;
    double *stresses;
} recovered_part;

static ecbem_status make_room(ecbem_solver *solver, size_t part)
{
    reading_cache *cache = &solver->cache;
    if (cache->parts == NULL) {
        TRY_ALLOCATE(&solver->why, &cache->pool, cache->parts,
                     solver->current.meshed->dofs.part_count);
    }
    recovered_part *own = &cache->parts[part];
    if (own->input == NULL) {
        const m_operator *condensed_part = &solver->current.work->operators[part];
        TRY_ALLOCATE(&solver->why, &cache->pool, own->state.displacements,
                     boundary_unknown_count(condensed_part->problem));
        TRY_ALLOCATE(&solver->why, &cache->pool, own->state.tractions,
                     boundary_traction_count(condensed_part->problem));
        TRY_ALLOCATE(&solver->why, &cache->pool, own->input, m_operator_input_size(condensed_part));
    }
    return ECBEM_OK;
}

ecbem_status recover_boundary(ecbem_solver *solver, size_t step, size_t part,
                              const boundary_state **state)
{
    TRY(make_room(solver, part));
    recovered_part *own = &solver->cache.parts[part];
    if (own->revision != solver->current.steps.revision || own->step != step) {
        const snapshot *found = history_row(&solver->current.steps, step);
        condensed_input(&solver->current.work->bodies, part, &found->state, found->amplitudes,
                        own->input);
        m_operator_recover(&solver->current.work->operators[part], own->input, &own->state);
        own->revision = solver->current.steps.revision;
        own->step = step;
        own->has_stresses = false;
    }
    *state = &own->state;
    return ECBEM_OK;
}

ecbem_status recover_stresses(ecbem_solver *solver, size_t step, size_t part,
                              const double **stresses)
{
    const boundary_problem *problem = &solver->current.meshed->dofs.problems[part];
    const boundary_state *state;
    TRY(recover_boundary(solver, step, part, &state));
    recovered_part *own = &solver->cache.parts[part];
    if (own->stresses == NULL) {
        TRY_ALLOCATE(&solver->why, &solver->cache.pool, own->stresses,
                     3 * boundary_point_count(problem->mesh));
    }
    if (!own->has_stresses) {
        boundary_stresses(problem, state, own->stresses);
    }
    own->has_stresses = true;
    *stresses = own->stresses;
    return ECBEM_OK;
}

ecbem_status find_body(ecbem_solver *solver, const char *name, size_t *index)
{
    TRY(solver_require_prepared(solver));
    REQUIRE_POINTER(&solver->why, name);
    *index = name_table_find(&solver->given.body_names, name);
    return *index != NONE ? ECBEM_OK
                          : FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                                 "the solver has no body named '%s'", name);
}

ecbem_status find_interface(ecbem_solver *solver, const char *name, const interface **bond)
{
    TRY(solver_require_prepared(solver));
    REQUIRE_POINTER(&solver->why, name);
    const size_t index = name_table_find(&solver->given.interface_names, name);
    if (index == NONE) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT, "the solver has no interface named '%s'",
                    name);
    }
    *bond = &solver->current.meshed->dofs.interfaces[index];
    return ECBEM_OK;
}

ecbem_status require_capacity(ecbem_solver *solver, size_t capacity, size_t needed)
{
    if (capacity < needed) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                    "the array has room for %zu, and %zu are needed", capacity, needed);
    }
    return ECBEM_OK;
}
