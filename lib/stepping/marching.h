/* Steps to the end of a request, and tells the host of each step that it sees. */
#ifndef STEPPING_MARCHING_H
#define STEPPING_MARCHING_H

#include "stepping/solver.h"

/* `host` is the floating-point mode that the callback runs in. */
ecbem_status marching_run(ecbem_solver *solver, const request *asked, fenv_t *host);

#endif
