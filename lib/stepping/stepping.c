/* The calls that advance a solver. */
#include "core/host.h"
#include "stepping/ama.h"
#include "stepping/bta.h"
#include "stepping/plausibility.h"
#include "stepping/solver.h"

/* Times closer than this share of a step are the same time. */
static const double TIME_ROUNDING = 1e-6;

ecbem_status solver_require_idle(ecbem_solver *solver)
{
    REQUIRE_HANDLE(solver);
    if (solver->is_running) {
        return FAIL(&solver->why, ECBEM_ERROR_ORDER,
                    "the callback of a run may not change the history; cancel the run first");
    }
    return ECBEM_OK;
}

static ecbem_status prepare(ecbem_solver *solver)
{
    if (solver->meshed == NULL) {
        const double start = host_seconds();
        TRY(model_create(&solver->given, NULL, &solver->meshed, &solver->why));
        solver->meshing_seconds = host_seconds() - start;
    }
    return ECBEM_OK;
}

/* Whatever step 0 holds is taken as the work that set it up. */
static void open_accounts(double *quantities)
{
    quantities[ECBEM_ENERGY_LOWER_ESTIMATE] = quantities[ECBEM_ENERGY_TOTAL];
    quantities[ECBEM_ENERGY_UPPER_ESTIMATE] = quantities[ECBEM_ENERGY_TOTAL];
    quantities[ECBEM_ENERGY_WORK] = quantities[ECBEM_ENERGY_TOTAL];
    quantities[ECBEM_ENERGY_LOST] = 0;
}

static ecbem_status solve_draft(ecbem_solver *solver, double time, message *why)
{
    assembled_model *work = solver->work;
    history *steps = &solver->steps;
    const snapshot *before =
        steps->count == 0 ? work->unloaded : history_at(steps, steps->count - 1);
    snapshot *now;
    TRY(history_draft(steps, work->dofs, steps->count, before, &now, why));
    now->quantities[ECBEM_TIME] = time;
    now->quantities[ECBEM_AMA_ITERATIONS] = 0;
    now->quantities[ECBEM_MINIMISER_ITERATIONS] = 0;
    for (size_t load = 0; load < solver->given.load_count; load++) {
        now->amplitudes[load] = load_amplitude(&solver->given.histories[load], time);
    }
    if (steps->count > 0 && solver->given.scheme == ECBEM_SCHEME_ENERGETIC) {
        return bta_advance(work, steps, why);
    }
    TRY(ama_solve(work, before, now, why));
    if (steps->count == 0) {
        open_accounts(now->quantities);
    }
    return ECBEM_OK;
}

static ecbem_status advance(ecbem_solver *solver, double time, bool is_last)
{
    TRY(model_require_room(solver->meshed, solver->steps.count + 1, &solver->why));
    TRY(history_open(&solver->steps, &solver->why));
    const double start = host_seconds();
    message cause;
    ecbem_status status = solve_draft(solver, time, &cause);
    if (status == ECBEM_OK) {
        const snapshot *solved = history_at(&solver->steps, solver->steps.count);
        status = plausibility_review(solver->meshed, solver->work, solved, is_last, &cause);
    }
    solver->stepping_seconds += host_seconds() - start;
    if (status != ECBEM_OK) {
        history_abandon(&solver->steps);
        contact_forget(&solver->work->contact);
        return FAIL(&solver->why, status, "at time %g, %s", time, cause.text);
    }
    history_commit(&solver->steps);
    return ECBEM_OK;
}

static ecbem_status start(ecbem_solver *solver)
{
    TRY(prepare(solver));
    if (solver->work == NULL) {
        TRY(assembled_model_create(solver->meshed, &solver->work, &solver->why));
    }
    return solver->steps.count == 0 ? advance(solver, 0, false) : ECBEM_OK;
}

static double last_time(const ecbem_solver *solver)
{
    return history_at(&solver->steps, solver->steps.count - 1)->quantities[ECBEM_TIME];
}

static ecbem_status step(ecbem_solver *solver, double time_step)
{
    TRY(require_positive(&solver->why, "the time step", time_step));
    TRY(start(solver));
    const double time = last_time(solver) + time_step;
    if (time == last_time(solver)) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                    "the time step %g is lost in the rounding of the time %g", time_step, time);
    }
    return advance(solver, time, false);
}

ecbem_status ecbem_solver_prepare(ecbem_solver *solver)
{
    REQUIRE_HANDLE(solver);
    RETURN_IN_DEFAULT_ARITHMETIC(prepare(solver));
}

ecbem_status ecbem_solver_start(ecbem_solver *solver)
{
    REQUIRE_HANDLE(solver);
    RETURN_IN_DEFAULT_ARITHMETIC(start(solver));
}

ecbem_status ecbem_solver_step(ecbem_solver *solver, double time_step)
{
    TRY(solver_require_idle(solver));
    RETURN_IN_DEFAULT_ARITHMETIC(step(solver, time_step));
}

static ecbem_status begin_run(ecbem_solver *solver, double end, size_t steps)
{
    TRY(require_positive(&solver->why, "the end time", end));
    if (steps == 0) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT, "a run needs at least one step");
    }
    TRY(prepare(solver));
    TRY(model_require_room(solver->meshed, smaller(steps, SIZE_MAX - 1) + 1, &solver->why));
    return start(solver);
}

/* Takes the next step of a run, if one is left. A compiler may move arithmetic across a change of
 * the floating-point mode, but not out of a call. */
__attribute__((noinline)) static ecbem_status continue_run(ecbem_solver *solver, double end,
                                                           size_t steps, bool *has_stepped)
{
    const double next = floor(last_time(solver) / end * (double)steps + TIME_ROUNDING) + 1;
    *has_stepped = next <= (double)steps;
    if (!*has_stepped) {
        return ECBEM_OK;
    }
    const bool is_last = next == (double)steps;
    return advance(solver, is_last ? end : end * next / (double)steps, is_last);
}

/* The callback is the host's code, and runs in the host's floating-point mode. */
static ecbem_status call_back(ecbem_solver *solver, ecbem_step_callback callback, void *context,
                              fenv_t *host)
{
    const size_t last = solver->steps.count - 1;
    solver->is_running = true;
    host_restore_arithmetic(host);
    const bool goes_on = callback(solver, last, solver->steps.first_changed, context);
    *host = host_use_default_arithmetic();
    solver->is_running = false;
    return goes_on
               ? ECBEM_OK
               : FAIL(&solver->why, ECBEM_CANCELLED, "the run was cancelled after step %zu", last);
}

ecbem_status ecbem_solver_run(ecbem_solver *solver, double end, size_t steps,
                              ecbem_step_callback callback, void *context)
{
    TRY(solver_require_idle(solver));
    fenv_t host = host_use_default_arithmetic();
    ecbem_status status = begin_run(solver, end, steps);
    for (bool has_stepped = true; status == ECBEM_OK && has_stepped;) {
        status = continue_run(solver, end, steps, &has_stepped);
        if (status == ECBEM_OK && has_stepped && callback != NULL) {
            status = call_back(solver, callback, context, &host);
        }
    }
    host_restore_arithmetic(&host);
    return status;
}

ecbem_status ecbem_solver_take_back(ecbem_solver *solver)
{
    TRY(solver_require_idle(solver));
    if (solver->given.scheme == ECBEM_SCHEME_ENERGETIC) {
        return FAIL(&solver->why, ECBEM_ERROR_ORDER,
                    "an energetic step may have changed earlier ones, and cannot be taken back; "
                    "use the local scheme");
    }
    if (solver->steps.count < 2) {
        return FAIL(&solver->why, ECBEM_ERROR_ORDER, "there is no step to take back");
    }
    history_remove_last(&solver->steps);
    contact_forget(&solver->work->contact);
    return ECBEM_OK;
}
