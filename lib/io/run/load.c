/* From a case file to a prepared solver. */
#include "core/last_message.h"
#include "io/document/encoding.h"
#include "io/optional.h"
#include "io/run/call.h"

#include <string.h>

typedef struct source {
    const char *path;
    const char *contents;
    size_t count;
    const char *const *settings;
} source;

static void copy_settings(case_file *problem, const source *given)
{
    pool *memory = problem->file.memory;
    problem->setting_count = given->count;
    problem->settings = POOL_NEW(memory, const char *, given->count);
    for (size_t i = 0; i < given->count; i++) {
        problem->settings[i] = pool_print(memory, "%s", given->settings[i]);
    }
}

static void load(case_call *call, void *arguments)
{
    const source *given = arguments;
    loaded_case *loaded = call->loaded;
    case_file *problem = &loaded->problem;
    loaded->end.started_at = host_seconds();
    loaded->description = pool_scratch(&loaded->memory);
    loaded->summary_memory = pool_scratch(&loaded->memory);
    problem->file.path =
        pool_print(&loaded->memory, "%s", given->path != NULL ? given->path : "case");
    copy_settings(problem, given);
    size_t size = given->contents != NULL ? strlen(given->contents) : 0;
    const char *bytes = given->contents != NULL
                            ? given->contents
                            : load_file(&call->scratch, given->path, &size, &call->why);
    if (!failed(&call->why)) {
        case_read(problem, bytes, size);
    }
    if (!failed(&call->why)) {
        case_prepare(problem);
    }
    if (problem->output.report && !HAVE_REPORT) {
        warn_at(&problem->file, NULL,
                "no report.html will be written, since this build of libecbem lacks Chart.js; "
                "build with -Dreport=enabled, or set output.report to false");
    }
}

static void check_arguments(const source *given, ecbem_solver *const *solver, failure *why)
{
    if (solver == NULL) {
        failure_set(why, ECBEM_ERROR_ARGUMENT, "the argument 'solver' is NULL");
    }
    if (given->path == NULL && given->contents == NULL) {
        failure_set(why, ECBEM_ERROR_ARGUMENT, "the path and the text of the case are both NULL");
    }
    for (size_t i = 0; i < given->count && !failed(why); i++) {
        if (given->settings == NULL || given->settings[i] == NULL) {
            failure_set(why, ECBEM_ERROR_ARGUMENT, "setting %zu of the case is NULL", i);
        }
    }
}

ecbem_status ecbem_case_load(const char *path, const char *contents, size_t count,
                             const char *const *settings, ecbem_solver **solver)
{
    source given = {path, contents, count, settings};
    failure why = {0};
    ecbem_solver *made = NULL;
    check_arguments(&given, solver, &why);
    if (!failed(&why) &&
        (ecbem_solver_create(&made) != ECBEM_OK || case_attach(made) != ECBEM_OK)) {
        failure_set(&why, ECBEM_ERROR_MEMORY, "out of memory");
    }
    if (!failed(&why)) {
        case_perform_with(made, load, &given, &why);
    }
    if (failed(&why)) {
        ecbem_solver_destroy(made);
        made = NULL;
        last_message_set(why.message);
    }
    if (solver != NULL) {
        *solver = made;
    }
    return why.status;
}
