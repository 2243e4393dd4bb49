#ifndef COMMANDS_CLOCK_H
#define COMMANDS_CLOCK_H

#include <time.h>

/* Seconds since some fixed moment. A signal handler may call it. */
static inline double clock_seconds(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
