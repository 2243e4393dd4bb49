/* First, since the types of a case would be shadowed by arguments in the solver's headers. */
#include "stepping/solver.h"

#include "io/run/call.h"

#include <stdlib.h>

typedef struct task {
    case_call call;
    case_work *work;
    void *arguments;
} task;

static void destroy_case(void *attachment)
{
    loaded_case *loaded = attachment;
    checkpoint_put_back(&loaded->saved);
    lock_release(&loaded->lock);
    pool_release(&loaded->memory);
    free(loaded);
}

ecbem_status case_attach(ecbem_solver *solver)
{
    loaded_case *loaded = calloc(1, sizeof *loaded);
    if (loaded == NULL) {
        return OUT_OF_MEMORY(&solver->why);
    }
    loaded->problem.file.memory = &loaded->memory;
    loaded->problem.solver = solver;
    solver->attachment = loaded;
    solver->destroy_attachment = destroy_case;
    return ECBEM_OK;
}

void case_leave_host(case_call *call)
{
    call->host_arithmetic = host_use_default_arithmetic();
    call->host_locale = host_use_c_locale();
}

void case_return_to_host(case_call *call)
{
    host_restore_locale(call->host_locale);
    host_restore_arithmetic(&call->host_arithmetic);
}

static void do_task(void *context)
{
    task *job = context;
    job->work(&job->call, job->arguments);
}

void case_perform_with(ecbem_solver *solver, case_work *work, void *arguments, failure *why)
{
    loaded_case *loaded = solver->attachment;
    task job = {{loaded, .scratch.parent = &loaded->memory}, work, arguments};
    /* The callback of a run may make calls of its own. */
    failure *const outer = loaded->problem.file.why;
    loaded->problem.file.why = &job.call.why;
    case_leave_host(&job.call);
    if (!pool_try(&loaded->memory, do_task, &job)) {
        job.call.why = (failure){ECBEM_ERROR_MEMORY, "out of memory"};
    }
    pool_release(&job.call.scratch);
    case_return_to_host(&job.call);
    loaded->problem.file.why = outer;
    *why = job.call.why;
}

ecbem_status case_perform(ecbem_solver *solver, case_work *work, void *arguments)
{
    REQUIRE_HANDLE(solver);
    if (solver->attachment == NULL) {
        return FAIL(&solver->why, ECBEM_ERROR_ORDER,
                    "the solver has no case; make it with ecbem_case_load()");
    }
    failure why;
    case_perform_with(solver, work, arguments, &why);
    return failed(&why) ? FAIL(&solver->why, why.status, "%s", why.message) : ECBEM_OK;
}
