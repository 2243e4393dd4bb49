#include "stepping/marching.h"

#include "core/host.h"
#include "stepping/checks/plausibility.h"
#include "stepping/step_control.h"

static ecbem_status call_back(ecbem_solver *solver, const request *asked, fenv_t *host,
                              message *why)
{
    const history *steps = &solver->current.steps;
    const size_t last = steps->row_count - 1;
    solver->is_running = true;
    host_restore_arithmetic(host);
    const bool goes_on = asked->callback(solver, last, steps->first_changed, asked->context);
    *host = host_use_default_arithmetic();
    solver->is_running = false;
    return goes_on ? ECBEM_OK
                   : FAIL(why, ECBEM_CANCELLED, "the run was cancelled after step %zu", last);
}

/* Up to the next step that the host sees, if one is left. A compiler may move arithmetic across a
 * change of the floating-point mode, but not out of a call. */
__attribute__((noinline)) static ecbem_status reach_row(const ecbem_solver *solver, pass *run,
                                                        const itinerary *route, bool *has_ended,
                                                        message *why)
{
    history *steps = &run->steps;
    const size_t rows = steps->row_count;
    const double row_time =
        itinerary_next_row(route, history_last_asked(steps)->quantities[ECBEM_TIME]);
    size_t first_changed = rows;
    *has_ended = isnan(row_time);
    while (!*has_ended && steps->row_count == rows) {
        TRY(step_control_advance(run, route, row_time,
                                 solver->shows_every_step ? STEP_SHOWN : STEP_HIDDEN, has_ended,
                                 why));
        first_changed = *has_ended ? first_changed : smaller(first_changed, steps->first_changed);
        steps->first_changed =
            *has_ended ? steps->first_changed : smaller(first_changed, steps->row_count - 1);
    }
    /* An adapted pass is reviewed only if it turns out to be the last. */
    if (*has_ended || run->level > 0) {
        return ECBEM_OK;
    }
    const ecbem_status status = plausibility_review(
        run->meshed, run->work, pass_last(run),
        route->asked->times == NULL && isnan(itinerary_next_row(route, row_time)), why);
    history_keep_rows(steps, status == ECBEM_OK ? steps->row_count : rows);
    return status;
}

static ecbem_status reach_end(pass *run, const itinerary *route, bool *has_ended, message *why)
{
    const double end = route->asked->end;
    while (!*has_ended && pass_last(run)->quantities[ECBEM_TIME] < end) {
        TRY(step_control_advance(run, route, end, STEP_HIDDEN, has_ended, why));
    }
    *has_ended = true;
    return ECBEM_OK;
}

ecbem_status marching_run(ecbem_solver *solver, pass *run, const itinerary *route, fenv_t *host,
                          message *why)
{
    TRY(pass_assemble(run, why));
    if (run->steps.count > 0) {
        history_keep_rows(&run->steps, run->steps.row_count);
    }
    run->runaway = NULL;
    for (bool has_ended = false; !has_ended;) {
        const double start = host_seconds();
        ecbem_status status = step_control_start(run, route, why);
        if (status == ECBEM_OK) {
            status = route->asked->is_brief ? reach_end(run, route, &has_ended, why)
                                            : reach_row(solver, run, route, &has_ended, why);
        }
        solver->spent[ECBEM_PHASE_STEPPING] += host_seconds() - start;
        TRY(status);
        TRY(has_ended || route->asked->callback == NULL
                ? ECBEM_OK
                : call_back(solver, route->asked, host, why));
    }
    return ECBEM_OK;
}
