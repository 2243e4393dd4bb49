/* GLPK keeps its hooks and its memory in one environment for each thread, and the only way back
 * from an error is to free that environment whole. So each job gets a short-lived thread. */
#include "optim/glpk_guard.h"

#include "core/threads.h"

#include <glpk.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

typedef struct guarded_job {
    glpk_job job;
    void *context;
    message *why;
    ecbem_status status;
    char complaint[160];
    jmp_buf escape;
} guarded_job;

/* With output off, only errors arrive here, and their first line gives the cause. */
static int keep_complaint(void *context, const char *text)
{
    guarded_job *run = context;
    if (run->complaint[0] == '\0') {
        (void)snprintf(run->complaint, sizeof run->complaint, "%.*s", (int)strcspn(text, "\n"),
                       text);
    }
    return 1;
}

static void escape(void *context)
{
    guarded_job *run = context;
    longjmp(run->escape, 1);
}

static void run_hooked(guarded_job *run)
{
    glp_term_out(GLP_OFF);
    glp_term_hook(keep_complaint, run);
    glp_error_hook(escape, run);
    if (setjmp(run->escape) == 0) {
        run->status = run->job(run->context, run->why);
    } else if (strstr(run->complaint, "memory") != NULL) {
        run->status = OUT_OF_MEMORY(run->why);
    } else {
        run->status = FAIL(run->why, ECBEM_NO_CONVERGENCE, "GLPK failed: %s", run->complaint);
    }
}

static void *run_in_own_environment(void *context)
{
    guarded_job *run = context;
    /* Any other call would make the environment too, but abort if it could not. */
    if (glp_init_env() != 0) {
        run->status = OUT_OF_MEMORY(run->why);
        return NULL;
    }
    run_hooked(run);
    glp_free_env();
    return NULL;
}

ecbem_status glpk_run_guarded(glpk_job job, void *context, message *why)
{
    if (glp_config("TLS") == NULL) {
        return FAIL(why, ECBEM_ERROR_FEATURE,
                    "this GLPK shares its state between threads; install a reentrant build");
    }
    guarded_job run = {.job = job, .context = context, .why = why};
    pthread_t thread;
    if (!thread_start(&thread, run_in_own_environment, &run)) {
        return FAIL(why, ECBEM_ERROR_MEMORY, "out of memory or threads: none could start for GLPK");
    }
    pthread_join(thread, NULL);
    return run.status;
}
