/* The threads of OpenBLAS, which the library leaves to its host. */
#ifndef COMMANDS_THREADS_H
#define COMMANDS_THREADS_H

#include "input/model.h"

void choose_blas_threads(const model *problem);

#endif
