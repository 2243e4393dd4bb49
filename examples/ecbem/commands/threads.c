#define _GNU_SOURCE

#include "commands/threads.h"

#include <cblas.h>
#include <pthread.h>
#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/resource.h>

enum {
    /* Smaller models have matrices too small for it, and their bodies are condensed side by side.
     */
    MODEL_BYTES_FOR_A_THREAD = 64 << 20,
    UNKNOWNS_FOR_A_THREAD = 1500,
    /* A buffer of OpenBLAS, and a stack. */
    BYTES_FOR_A_THREAD = (128 + 8) << 20
};

/* The cores that the process was given. */
static cpu_set_t cores;
static bool confined;

/*
 * As it is loaded, OpenBLAS starts a thread for each core that the process may use. Each spins, and
 * one that finds no room for its buffer never ends. So the process has one core during that time.
 */
static void confine_to_one_core(void)
{
    const int present = sched_getcpu();
    if (sched_getaffinity(0, sizeof cores, &cores) == 0 && present >= 0 &&
        openblas_get_parallel() == OPENBLAS_THREAD) {
        cpu_set_t one;
        CPU_ZERO(&one);
        CPU_SET((size_t)present, &one);
        confined = sched_setaffinity(0, sizeof one, &one) == 0;
    }
}

/* The loader calls this before the constructors of shared libraries, and the next after them. */
__attribute__((used, section(".preinit_array"))) static void (*before_libraries)(void) =
    confine_to_one_core;

__attribute__((constructor)) static void return_to_all_cores(void)
{
    if (confined) {
        (void)sched_setaffinity(0, sizeof cores, &cores);
    }
}

static size_t least(size_t count, uintmax_t other)
{
    return other < count ? (size_t)other : count;
}

static size_t statistic(ecbem_solver *solver, ecbem_statistic which)
{
    size_t value = 0;
    (void)ecbem_solver_get_statistic(solver, which, &value);
    return value;
}

/* The variables that OpenBLAS reads, in its order. */
static size_t threads_of_environment(void)
{
    static const char *const NAMES[] = {"OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS",
                                        "OMP_NUM_THREADS"};
    for (size_t k = 0; k < sizeof NAMES / sizeof *NAMES; k++) {
        const char *setting = getenv(NAMES[k]);
        const long count = setting == NULL ? 0 : strtol(setting, NULL, 10);
        if (count > 0) {
            return (size_t)count;
        }
    }
    return SIZE_MAX;
}

static size_t threads_allowed(size_t asked)
{
    const int count = CPU_COUNT(&cores) > 0 ? CPU_COUNT(&cores) : openblas_get_num_procs();
    return least((size_t)count, asked > 0 ? asked : threads_of_environment());
}

/* Threads get half of what the model leaves. The rest is for the history and the results. */
static size_t threads_that_fit(unsigned resource, size_t model_bytes)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur <= model_bytes) {
        return 1;
    }
    return least(SIZE_MAX, (limit.rlim_cur - model_bytes) / 2 / BYTES_FOR_A_THREAD);
}

/* Starts up to `*missing` threads that all live at once, and counts it down for each. */
static void *try_threads(void *missing)
{
    size_t *count = missing;
    pthread_t thread;
    if (*count > 0) {
        --*count;
        if (pthread_create(&thread, NULL, try_threads, count) == 0) {
            pthread_join(thread, NULL);
        } else {
            ++*count;
        }
    }
    return NULL;
}

/* OpenBLAS would wait for ever for a thread that `ulimit -u` or a container has refused. Its caller
 * is one of the count, so that one is to spare. */
static size_t threads_that_start(size_t count)
{
    size_t missing = count;
    try_threads(&missing);
    return count - missing;
}

static void use_threads(size_t count)
{
    openblas_set_num_threads(count > 1 ? (int)count : 1);
}

/* With room for a mesh of `growth` times the nodes of the present one. */
static size_t threads_to_condense(ecbem_solver *solver, size_t asked, size_t growth)
{
    const size_t present = statistic(solver, ECBEM_STATISTIC_MEMORY);
    const size_t bytes = growth * growth * present;
    size_t count = least(1 + present / MODEL_BYTES_FOR_A_THREAD, threads_allowed(asked));
    count = least(count, threads_that_fit(RLIMIT_AS, bytes));
    count = least(count, threads_that_fit(RLIMIT_DATA, bytes));
    return count > 1 ? threads_that_start(count) : 1;
}

void use_threads_to_condense(ecbem_solver *solver, size_t asked)
{
    use_threads(threads_to_condense(solver, asked, 1));
}

/* No thread is added, since the model may have taken the room for one by now. */
void use_threads_to_step(ecbem_solver *solver)
{
    use_threads(least(1 + statistic(solver, ECBEM_STATISTIC_UNKNOWNS) / UNKNOWNS_FOR_A_THREAD,
                      (size_t)openblas_get_num_threads()));
}

void use_threads_to_refine(ecbem_solver *solver, size_t asked)
{
    use_threads(threads_to_condense(solver, asked, 2));
}
