#include "commands/threads.h"

#include <cblas.h>

void choose_blas_threads(const model *problem)
{
    if (problem->threads > 0) {
        openblas_set_num_threads((int)problem->threads);
    }
}
