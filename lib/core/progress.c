#include "core/progress.h"

#include "core/host.h"

static const double INTERVAL_SECONDS = 0.05;

ecbem_status progress_check(progress_monitor *monitor, message *why)
{
    if (monitor == NULL || monitor->callback == NULL ||
        host_seconds() - monitor->told_at < INTERVAL_SECONDS) {
        return ECBEM_OK;
    }
    const bool was_in_host = *monitor->is_in_host;
    *monitor->is_in_host = true;
    const fenv_t own = host_use_default_arithmetic();
    const bool goes_on = monitor->callback(monitor->pass + 1, monitor->time, monitor->context);
    host_restore_arithmetic(&own);
    *monitor->is_in_host = was_in_host;
    monitor->told_at = goes_on ? host_seconds() : 0;
    return goes_on ? ECBEM_OK : FAIL(why, ECBEM_CANCELLED, "the run was cancelled");
}
