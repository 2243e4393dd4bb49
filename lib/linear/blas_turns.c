#include "linear/blas_turns.h"

#include <cblas.h>
#include <pthread.h>

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

static void lock(void)
{
    (void)pthread_mutex_lock(&turn);
}

static void unlock(void)
{
    (void)pthread_mutex_unlock(&turn);
}

/* The child of a fork must not inherit the turn of a thread that it lacks. */
static void guard_forks(void)
{
    (void)pthread_atfork(lock, unlock, unlock);
}

void blas_take_turn(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (openblas_get_parallel() == OPENBLAS_SEQUENTIAL) {
        (void)pthread_once(&once, guard_forks);
        lock();
    }
}

void blas_end_turn(void)
{
    if (openblas_get_parallel() == OPENBLAS_SEQUENTIAL) {
        unlock();
    }
}
