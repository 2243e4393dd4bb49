/* ecbem run: solves the case, and writes whatever was reached. */
#include "base/clock.h"
#include "commands/checkpoint.h"
#include "commands/commands.h"
#include "commands/heap.h"
#include "commands/interrupt.h"
#include "commands/progress.h"
#include "commands/threads.h"
#include "output/writers.h"

#include <string.h>

/* A shorter run is cheaper to repeat than to wait for the disk. */
static const double DURABLE_AFTER_SECONDS = 1;

typedef struct run {
    const request *asked;
    model *problem;
    folder out;
    checkpoint saved;
    progress bar;
    bool stepping;
    ending end;
} run;

static const char *default_folder(pool *memory, const char *case_path)
{
    const char *slash = strrchr(case_path, '/');
    const char *name = slash == NULL ? case_path : slash + 1;
    const char *dot = strrchr(name, '.');
    const size_t length = dot == NULL || dot == name ? strlen(name) : (size_t)(dot - name);
    return pool_print(memory, "%.*s-results", (int)length, name);
}

static void save_checkpoint(run *job)
{
    checkpoint_save(&job->saved);
    if (job->saved.failing) {
        progress_erase(&job->bar);
        print_warnings(job->problem);
    }
}

/* From the first step on there are results to keep. */
static bool begin_stepping(run *job)
{
    if (!job->stepping) {
        job->stepping = true;
        catch_interrupts();
        use_threads_to_step(job->problem->solver);
        model_check_probes(job->problem);
    }
    return !failed(job->out.why);
}

static bool after_step(ecbem_solver *solver, size_t step, size_t first_changed, void *context)
{
    (void)solver, (void)first_changed;
    run *job = context;
    if (!begin_stepping(job)) {
        return false;
    }
    progress_show(&job->bar, step);
    if (checkpoint_is_due(&job->saved)) {
        save_checkpoint(job);
    }
    return step == job->problem->plan.steps || !was_interrupted();
}

static ecbem_status advance(run *job)
{
    ecbem_solver *solver = job->problem->solver;
    const schedule *plan = &job->problem->plan;
    if (plan->times == NULL) {
        return ecbem_solver_run(solver, plan->end, plan->steps, after_step, job);
    }
    ecbem_status status = ecbem_solver_start(solver);
    for (size_t step = model_statistic(job->problem, ECBEM_STATISTIC_STORED_STEPS);
         step <= plan->steps && status == ECBEM_OK; step++) {
        double time = 0;
        (void)ecbem_solver_get_quantity(solver, step - 1, ECBEM_TIME, &time);
        status = ecbem_solver_step(solver, schedule_time(plan, step) - time);
        if (status == ECBEM_OK && !after_step(solver, step, step, job)) {
            status = ECBEM_CANCELLED;
        }
    }
    return status;
}

/* Fails only if there is nothing to write. Otherwise `end` tells how far the run came. */
static void solve(run *job)
{
    model *problem = job->problem;
    const ecbem_status status = advance(job);
    job->end.status = status;
    job->end.reason = status == ECBEM_CANCELLED ? "it was interrupted"
                                                : pool_print(job->out.memory, "%s",
                                                             ecbem_solver_message(problem->solver));
    if (model_statistic(problem, ECBEM_STATISTIC_STORED_STEPS) == 0 ||
        (!job->stepping && exit_status_of(status) == EXIT_BAD_INPUT)) {
        model_blame(problem, status);
    }
    if (!begin_stepping(job)) {
        checkpoint_put_back(&job->saved);
    } else if (status == ECBEM_CANCELLED || checkpoint_is_due(&job->saved)) {
        save_checkpoint(job);
    }
    job->end.checkpoint_seconds = job->saved.seconds;
    model_trace_warnings(problem);
}

static void explain_early_end(const run *job, const results *found)
{
    const size_t last = found->rows - 1;
    const char *kept = pool_print(job->out.memory, "the results up to step %zu (time %g) are in %s",
                                  last, results_time(found, last), job->out.path);
    if (job->end.status == ECBEM_CANCELLED) {
        fail(job->out.why, EXIT_OTHER, "interrupted; %s, and --resume continues", kept);
    } else if (job->end.status != ECBEM_OK) {
        const bool unsolved = exit_status_of(job->end.status) == EXIT_UNSOLVED;
        fail(job->out.why, unsolved ? EXIT_UNSOLVED : EXIT_OTHER, "%s: %s; %s",
             job->problem->file.path, job->end.reason, kept);
    }
}

static void write_results(run *job)
{
    const results found = results_collect(job->problem);
    const summary gist = summarise(&found, &job->end);
    job->out.durable = clock_seconds() - job->end.started_at > DURABLE_AFTER_SECONDS;
    write_history(&job->out, &found);
    write_interfaces(&job->out, &found);
    write_boundaries(&job->out, &found);
    write_operators(&job->out, &found);
    write_series(&job->out, &found);
    write_report(&job->out, &found, &gist);
    write_summary(&job->out, &found, &gist);
    folder_publish(&job->out);
    if (failed(job->out.why)) {
        return;
    }
    checkpoint_drop_earlier(&job->saved);
    if (!job->asked->quiet) {
        print_summary(&job->out, &found, &gist);
    }
    explain_early_end(job, &found);
}

static void run_in_folder(run *job)
{
    job->saved = checkpoint_in(job->problem, job->out.path);
    job->bar = progress_start(job->problem->plan.steps, job->asked->quiet);
    prepare_heap();
    use_threads_to_condense(job->problem->solver, job->problem->threads);
    if (job->asked->resume) {
        job->end.resumed_steps = checkpoint_restore(&job->saved);
    } else {
        checkpoint_set_aside(&job->saved);
    }
    if (!failed(job->out.why)) {
        solve(job);
    }
    progress_erase(&job->bar);
    print_warnings(job->problem);
    if (!failed(job->out.why)) {
        write_results(job);
    }
}

void run_case(const request *asked, pool *memory, failure *why)
{
    run job = {.asked = asked, .end.started_at = clock_seconds()};
    ignore_write_signals();
    model problem = open_case(asked, memory, why);
    job.problem = &problem;
    if (!failed(why)) {
        const char *path = asked->out != NULL ? asked->out : default_folder(memory, asked->path);
        job.out = folder_open(memory, path, why);
        if (!failed(why)) {
            run_in_folder(&job);
        }
        folder_close(&job.out);
    }
    model_release(&problem);
}
