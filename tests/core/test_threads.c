/* The parallel loop, in a host without OpenMP. */
#define _GNU_SOURCE

#include "check.h"
#include "core/threads.h"

#include <fenv.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    TASKS = 1000,
    THREADS = 4
};

typedef struct tally {
    size_t meeting; /* the first tasks wait until this many have begun */
    atomic_size_t begun;
    atomic_int runs[TASKS];
    atomic_int by_thread[THREADS];
    atomic_int faults;
} tally;

static void count_task(void *context, size_t index, size_t thread)
{
    tally *counts = context;
    counts->begun++;
    while (counts->begun < counts->meeting) {
        sched_yield();
    }
    counts->runs[index]++;
    counts->by_thread[thread]++;
    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, NULL, &blocked);
    counts->faults += fegetround() != FE_TONEAREST || sigismember(&blocked, SIGINT) != (thread > 0);
}

static void assert_each_task_runs_once(size_t count, size_t threads, size_t working)
{
    tally counts = {.meeting = working};
    fesetround(FE_UPWARD);
    parallel_for(count, threads, count_task, &counts);
    const int rounding = fegetround();
    fesetround(FE_TONEAREST);
    assert_int_equal(rounding, FE_UPWARD);
    assert_int_equal(counts.faults, 0);
    for (size_t index = 0; index < TASKS; index++) {
        assert_int_equal(counts.runs[index], index < count);
    }
    for (size_t thread = 0; thread < THREADS; thread++) {
        assert_int_equal(counts.by_thread[thread] > 0, thread < working);
    }
}

static void all_threads_share_the_tasks(void **state)
{
    (void)state;
    assert_each_task_runs_once(0, THREADS, 0);
    assert_each_task_runs_once(1, THREADS, 1);
    for (size_t threads = 1; threads <= THREADS; threads++) {
        assert_each_task_runs_once(threads, threads, threads);
        assert_each_task_runs_once(TASKS, threads, threads);
    }
}

static void the_caller_works_alone_if_no_thread_starts(void **state)
{
    (void)state;
    pthread_attr_t usual;
    pthread_attr_t impossible;
    assert_int_equal(pthread_getattr_default_np(&usual), 0);
    assert_int_equal(pthread_attr_init(&impossible), 0);
    assert_int_equal(pthread_attr_setstacksize(&impossible, SIZE_MAX / 4), 0);
    assert_int_equal(pthread_setattr_default_np(&impossible), 0);
    assert_each_task_runs_once(TASKS, THREADS, 1);
    assert_int_equal(pthread_setattr_default_np(&usual), 0);
    pthread_attr_destroy(&usual);
    pthread_attr_destroy(&impossible);
}

static void the_environment_and_the_cores_give_the_default(void **state)
{
    (void)state;
    cpu_set_t cores;
    assert_int_equal(sched_getaffinity(0, sizeof cores, &cores), 0);
    setenv("OMP_NUM_THREADS", "7,2", 1);
    assert_int_equal(threads_allowed(0), 7);
    assert_int_equal(threads_allowed(3), 3);
    setenv("OMP_NUM_THREADS", "-1", 1);
    assert_int_equal(threads_allowed(0), CPU_COUNT(&cores));
    unsetenv("OMP_NUM_THREADS");
    CPU_ZERO(&cores);
    CPU_SET((size_t)sched_getcpu(), &cores);
    assert_int_equal(sched_setaffinity(0, sizeof cores, &cores), 0);
    assert_int_equal(threads_allowed(0), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_threads_share_the_tasks),
        cmocka_unit_test(the_caller_works_alone_if_no_thread_starts),
        cmocka_unit_test(the_environment_and_the_cores_give_the_default),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
