#include "commands/threads.h"

#include <cblas.h>

enum {
    NODES_FOR_A_THREAD = 500,
    UNKNOWNS_FOR_A_THREAD = 1500
};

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
    openblas_set_num_threads((int)(useful < allowed ? useful : allowed));
}

void use_threads_to_condense(const model *problem, size_t allowed)
{
    const size_t nodes = model_statistic(problem, ECBEM_STATISTIC_ELEMENTS) *
                         model_statistic(problem, ECBEM_STATISTIC_ORDER);
    use_threads(1 + nodes / NODES_FOR_A_THREAD, allowed);
}

void use_threads_to_step(const model *problem, size_t allowed)
{
    use_threads(1 + model_statistic(problem, ECBEM_STATISTIC_UNKNOWNS) / UNKNOWNS_FOR_A_THREAD,
                allowed);
}
