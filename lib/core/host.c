#include "core/host.h"

#include <time.h>

host_locale host_use_c_locale(void)
{
    host_locale host = {.plain = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    if (host.plain != (locale_t)0) {
        host.previous = uselocale(host.plain);
    }
    return host;
}

void host_restore_locale(host_locale host)
{
    if (host.plain != (locale_t)0) {
        uselocale(host.previous);
        freelocale(host.plain);
    }
}

fenv_t host_use_default_arithmetic(void)
{
    fenv_t host;
    fegetenv(&host);
    fesetenv(FE_DFL_ENV);
    return host;
}

void host_restore_arithmetic(const fenv_t *host)
{
    fesetenv(host);
}

double host_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
