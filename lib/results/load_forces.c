/* What a host needs to use the model as a superelement: the forces of loads, and their tangent. */
#include "core/host.h"
#include "fracture/tangent/load_tangent.h"
#include "stepping/adapt/transfer.h"
#include "stepping/solver.h"

/* On ln G, without a tolerance: ten times that to which tips are placed. */
static const double LEAST_MARGIN = 10 * TIGHTEST_FRONT_TOLERANCE;

static ecbem_status read_force(const description *given, const snapshot *step, size_t load,
                               double *force)
{
    *force = given->width * step->gradient[load];
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_load_force(ecbem_solver *solver, size_t step, const char *load,
                                         double *force)
{
    const snapshot *found;
    size_t index;
    TRY(solver_find_step(solver, step, &found));
    REQUIRE_POINTER(&solver->why, force);
    TRY(load_find(&solver->given, load, &index, &solver->why));
    RETURN_IN_DEFAULT_ARITHMETIC(read_force(&solver->given, found, index, force));
}

static ecbem_status find_loads(ecbem_solver *solver, const char *const *names, index_list loads)
{
    for (size_t k = 0; k < loads.count; k++) {
        TRY(load_find(&solver->given, names[k], &loads.at[k], &solver->why));
        if (solver->given.histories[loads.at[k]].kind >= LOAD_ONE) {
            return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT, "the load '%s' is the solver's own",
                        names[k]);
        }
    }
    return ECBEM_OK;
}

/* `work` is of the mesh of the last step that the host sees. */
static ecbem_status find_tangent(ecbem_solver *solver, assembled_model *work, size_t count,
                                 const char *const *names, double *entries, arena *scratch)
{
    const history *steps = &solver->solved.steps;
    const size_t last = steps->rows[steps->row_count - 1];
    const snapshot *before = last == 0 ? work->unloaded : history_at(steps, last - 1);
    index_list loads = {count, NULL};
    matrix tangent;
    TRY_ALLOCATE(&solver->why, scratch, loads.at, count);
    TRY(find_loads(solver, names, loads));
    TRY(matrix_create(scratch, count, count, &tangent, &solver->why));
    if (before->meshed != work->meshed) {
        snapshot *moved;
        TRY(snapshot_create(work->meshed, scratch, &moved, &solver->why));
        TRY(transfer_step(before, moved, &solver->why));
        before = moved;
    }
    TRY(load_tangent_find(work, before, history_at(steps, last),
                          fmax(solver->solved.level, LEAST_MARGIN), loads, tangent, &solver->why));
    for (size_t k = 0; k < count * count; k++) {
        entries[k] = solver->given.width * *matrix_at(tangent, k / count, k % count);
    }
    return ECBEM_OK;
}

/* After a step is taken back the solver keeps its mesh, and the one before is assembled aside. */
static ecbem_status read_tangent(ecbem_solver *solver, size_t count, const char *const *names,
                                 double *entries)
{
    const solution *run = &solver->solved;
    const model *meshed = history_row(&run->steps, run->steps.row_count - 1)->meshed;
    assembled_model *aside = NULL;
    const bool was_between_steps = solver->is_between_steps;
    solver->is_between_steps = false;
    arena scratch = {0};
    ecbem_status status = meshed == run->work->meshed
                              ? ECBEM_OK
                              : assembled_model_create(meshed, &aside, &solver->why);
    if (status == ECBEM_OK) {
        status = find_tangent(solver, aside != NULL ? aside : run->work, count, names, entries,
                              &scratch);
    }
    solver->is_between_steps = was_between_steps;
    arena_free(&scratch);
    assembled_model_destroy(aside);
    return status;
}

ecbem_status ecbem_solver_get_tangent(ecbem_solver *solver, size_t count, const char *const *loads,
                                      double *tangent)
{
    const snapshot *first;
    TRY(solver_find_step(solver, 0, &first));
    TRY(solver_require_between_steps(solver));
    REQUIRE_POINTER(&solver->why, loads);
    REQUIRE_POINTER(&solver->why, tangent);
    if (count == 0 || count > solver->given.load_count) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                    "a tangent of %zu loads is asked for; the solver has %zu", count,
                    solver->given.load_count);
    }
    RETURN_IN_DEFAULT_ARITHMETIC(read_tangent(solver, count, loads, tangent));
}
