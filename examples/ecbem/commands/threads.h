/*
 * The threads of OpenBLAS, which the library leaves to its host. They spin while they wait for each
 * other, so on small matrices they gain nothing, and on a busy machine they lose much.
 */
#ifndef COMMANDS_THREADS_H
#define COMMANDS_THREADS_H

#include "input/model.h"

/* What --threads, the environment and the machine allow. Ask before the calls below. */
size_t count_blas_threads(const model *problem);

void use_threads_to_condense(const model *problem, size_t allowed);
void use_threads_to_step(const model *problem, size_t allowed);

#endif
