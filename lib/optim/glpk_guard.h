/* Runs GLPK so that it cannot print, abort, leak, or touch the host's own GLPK objects. */
#ifndef OPTIM_GLPK_GUARD_H
#define OPTIM_GLPK_GUARD_H

#include "core/status.h"

/* It may be cut short inside any GLPK call, so it must own nothing but GLPK objects. Those are
 * freed for it. */
typedef ecbem_status (*glpk_job)(void *context, message *why);

ecbem_status glpk_run_guarded(glpk_job job, void *context, message *why);

#endif
