/* Short-lived threads. None outlives a call, so the child of a fork misses none, as it would miss
 * those of a pool. */
#ifndef CORE_THREADS_H
#define CORE_THREADS_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

/* Starts a thread that takes none of the host's signals. */
bool thread_start(pthread_t *thread, void *(*work)(void *), void *context);

/* How many threads may work when the host asked for `asked`. With 0, OMP_NUM_THREADS or the cores
 * decide. It is 1 inside a parallel region of the host. */
size_t threads_allowed(size_t asked);

/* `thread` is below the number of threads, and selects scratch space. */
typedef void (*parallel_task)(void *context, size_t index, size_t thread);

/* Runs the tasks 0 to count - 1 in the default floating-point mode. The caller is thread 0, and
 * whichever thread is free takes the next task. If a thread cannot start, the others do its share.
 */
void parallel_for(size_t count, size_t threads, parallel_task task, void *context);

#endif
