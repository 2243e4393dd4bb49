#include "results/recovery.h"

#include "model/step_fields.h"

#include <float.h>

/* The address of a step may be used again once the history has changed. */
typedef struct step_key {
    const snapshot *step;
    size_t revision;
} step_key;

typedef struct recovered_part {
    boundary_state state; /* for a step that does not keep its own */
    step_key state_of;
    double *stresses;
    step_key stresses_of;
} recovered_part;

/* A list, with the mesh that was read last at its head. */
typedef struct mesh_readouts {
    const model *meshed;
    edge_readouts edges;
    struct mesh_readouts *next;
} mesh_readouts;

static reading_cache *cache_of(ecbem_solver *solver)
{
    if (solver->cache.freed_meshes != solver->solved.freed_meshes) {
        solver_forget_readings(solver);
        solver->cache.freed_meshes = solver->solved.freed_meshes;
    }
    return &solver->cache;
}

static ecbem_status find_part(ecbem_solver *solver, size_t part, recovered_part **own)
{
    reading_cache *cache = cache_of(solver);
    if (cache->parts == NULL) {
        TRY_ALLOCATE(&solver->why, &cache->pool, cache->parts,
                     solver->solved.meshed->dofs.part_count);
    }
    *own = &cache->parts[part];
    return ECBEM_OK;
}

/* Sets the key to this step, and says whether it was of another. */
static bool renew(step_key *key, const ecbem_solver *solver, const snapshot *step)
{
    const bool differs = key->step != step || key->revision != solver->solved.steps.revision;
    *key = (step_key){step, solver->solved.steps.revision};
    return differs;
}

ecbem_status recover_boundary(ecbem_solver *solver, const snapshot *step, size_t part,
                              const boundary_state **state)
{
    if (step->boundaries != NULL) {
        *state = &step->boundaries[part];
        return ECBEM_OK;
    }
    const boundary_problem *problem = &step->meshed->dofs.problems[part];
    arena *pool = &solver->cache.pool;
    recovered_part *own;
    TRY(find_part(solver, part, &own));
    TRY_GROW(&solver->why, pool, own->state.displacements, boundary_unknown_count(problem));
    TRY_GROW(&solver->why, pool, own->state.tractions, boundary_traction_count(problem));
    if (renew(&own->state_of, solver, step)) {
        assembled_model_recover(solver->solved.work, step, part, &own->state);
    }
    *state = &own->state;
    return ECBEM_OK;
}

ecbem_status recover_stresses(ecbem_solver *solver, const snapshot *step, size_t part,
                              const double **stresses)
{
    const boundary_problem *problem = &step->meshed->dofs.problems[part];
    const boundary_state *state;
    recovered_part *own;
    TRY(find_part(solver, part, &own));
    TRY(recover_boundary(solver, step, part, &state));
    TRY_GROW(&solver->why, &solver->cache.pool, own->stresses,
             3 * boundary_point_count(problem->mesh));
    if (renew(&own->stresses_of, solver, step)) {
        const ecbem_status status =
            snapshot_find_stresses(step, part, state, own->stresses, &solver->why);
        own->stresses_of = status == ECBEM_OK ? own->stresses_of : (step_key){0};
        TRY(status);
    }
    *stresses = own->stresses;
    return ECBEM_OK;
}

static void finish_readouts(void *items)
{
    edge_readouts_forget(&((mesh_readouts *)items)->edges);
}

/* The forces that hold a loose body are what is left of those that would close its separations. */
static void drop_rounding(const snapshot *step, edge_values *values)
{
    const dof_map *dofs = &step->meshed->dofs;
    double closing = 0;
    for (size_t i = 0; i < dofs->first_link; i++) {
        closing = fmax(closing, dofs->scales[i] * dofs->scales[i] * fabs(step->state.x[i]));
    }
    for (size_t c = 0; c < 2; c++) {
        values->force[c] =
            fabs(values->force[c]) < 64 * DBL_EPSILON * closing ? 0 : values->force[c];
    }
}

ecbem_status recover_edge(ecbem_solver *solver, const snapshot *step, const char *name,
                          edge_values *values)
{
    reading_cache *cache = cache_of(solver);
    mesh_readouts **link = &cache->readouts;
    while (*link != NULL && (*link)->meshed != step->meshed) {
        link = &(*link)->next;
    }
    mesh_readouts *own = *link;
    if (own == NULL) {
        TRY_ALLOCATE(&solver->why, &cache->pool, own, 1);
        arena_finish_with(own, finish_readouts);
        own->meshed = step->meshed;
    }
    *link = own->next;
    own->next = cache->readouts;
    cache->readouts = own;
    TRY(edge_read(&own->edges, solver->solved.work, step, name, values, &solver->why));
    drop_rounding(step, values);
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

ecbem_status find_interface(ecbem_solver *solver, const char *name, size_t *index)
{
    TRY(solver_require_prepared(solver));
    REQUIRE_POINTER(&solver->why, name);
    *index = name_table_find(&solver->given.interface_names, name);
    return *index != NONE ? ECBEM_OK
                          : FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                                 "the solver has no interface named '%s'", name);
}

ecbem_status require_capacity(ecbem_solver *solver, size_t capacity, size_t needed)
{
    if (capacity < needed) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                    "the array has room for %zu, and %zu are needed", capacity, needed);
    }
    return ECBEM_OK;
}
