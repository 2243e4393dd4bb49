/* Tells the host where a long call has got to, and lets it cancel. */
#ifndef CORE_PROGRESS_H
#define CORE_PROGRESS_H

#include "core/status.h"

#include <ecbem/solver.h>

typedef struct progress_monitor {
    ecbem_progress_callback callback; /* or NULL */
    void *context;
    bool *is_in_host;
    size_t pass;
    double time; /* of the step in hand */
    double told_at;
} progress_monitor;

/* Calls back unless it has just done so. Only the host's thread may call it. NULL is fine. */
ecbem_status progress_check(progress_monitor *monitor, message *why);

#endif
