#include "commands/threads.h"

#include <cblas.h>

enum {
    NODES_FOR_A_THREAD = 500,
    UNKNOWNS_FOR_A_THREAD = 1500
};

/*
 * What OpenBLAS calls before a fork, after which it starts its threads again when it needs them.
 * No header declares it, so a build without it must do as well.
 */
__attribute__((weak)) int blas_thread_shutdown_(void);

size_t count_blas_threads(const model *problem)
{
    if (problem->threads == 0) {
        return (size_t)openblas_get_num_threads();
    }
    const size_t cores = (size_t)openblas_get_num_procs();
    return problem->threads < cores ? problem->threads : cores;
}

static void use_threads(size_t useful, size_t allowed)
{
    const int count = (int)(useful < allowed ? useful : allowed);
    /* Even a call that changes nothing would start the threads. */
    if (count != openblas_get_num_threads()) {
        openblas_set_num_threads(count);
    }
}

void use_threads_to_condense(const model *problem, size_t allowed)
{
    const size_t nodes = model_statistic(problem, ECBEM_STATISTIC_ELEMENTS) *
                         model_statistic(problem, ECBEM_STATISTIC_ORDER);
    use_threads(1 + nodes / NODES_FOR_A_THREAD, allowed);
    /* They have spun since the program was loaded, and would go on during OpenMP's assembly. */
    if (blas_thread_shutdown_ != NULL && openblas_get_parallel() == OPENBLAS_THREAD) {
        (void)blas_thread_shutdown_();
    }
}

void use_threads_to_step(const model *problem, size_t allowed)
{
    use_threads(1 + model_statistic(problem, ECBEM_STATISTIC_UNKNOWNS) / UNKNOWNS_FOR_A_THREAD,
                allowed);
}
