/* A host that uses OpenMP, forks, or has little address space. */
#define _GNU_SOURCE

#include "check.h"
#include "core/threads.h"
#include "guest/transcript.h"

#include <omp.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    HUNG_AFTER_SECONDS = 60,
    /* Exit codes of a host under a limit. Later releases of OpenBLAS give up as they are loaded. */
    NOT_LOADED = 1,
    REFUSED,
    FAILED
};

/* Large enough for assembly and BLAS to use their threads. */
static ecbem_status solve(size_t threads, transcript *notes)
{
    specimen plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
    plan.order = 3;
    plan.steps = 1;
    plan.bodies[0].strokes[0].elements = 50;
    plan.bodies[0].strokes[3].elements = 110;
    notes->count = 0;
    ecbem_solver *solver = NULL;
    ecbem_status status = specimen_build(&plan, &solver);
    status = status == ECBEM_OK ? ecbem_solver_set_threads(solver, threads) : status;
    status = status == ECBEM_OK ? ecbem_solver_step(solver, 1) : status;
    status = status == ECBEM_OK ? transcript_add_history(notes, &plan, solver) : status;
    ecbem_solver_destroy(solver);
    return status;
}

static transcript expected;
static transcript found;

static int exit_status(pid_t child)
{
    int status = 0;
    assert_true(child > 0 && waitpid(child, &status, 0) == child);
    assert_true(WIFEXITED(status));
    return WEXITSTATUS(status);
}

static void the_count_of_threads_changes_no_digit(void **state)
{
    (void)state;
    assert_ok(solve(1, &expected));
    assert_ok(solve(2, &found));
    assert_near(transcript_difference(&expected, &found), 0, 0);
}

static void a_child_solves_after_its_parent(void **state)
{
    (void)state;
    atomic_int team = 0;
#pragma omp parallel num_threads(2)
    team++;
    assert_int_equal(team, 2);
    assert_ok(solve(2, &expected));
    const pid_t child = fork();
    if (child == 0) {
        alarm(HUNG_AFTER_SECONDS);
        _exit(solve(2, &found) != ECBEM_OK || transcript_difference(&expected, &found) != 0);
    }
    assert_int_equal(exit_status(child), 0);
}

static void the_hosts_openmp_settings_hold(void **state)
{
    (void)state;
    omp_set_num_threads(5);
    assert_int_equal(threads_allowed(0), 5);
    atomic_size_t nested = 0;
#pragma omp parallel num_threads(2)
    nested += threads_allowed(3);
    assert_int_equal(nested, 2);
}

/* Waits for the other task, so that each thread takes one. */
static void note_cores(void *context, size_t index, size_t thread)
{
    (void)index;
    atomic_int *counts = context;
    cpu_set_t cores;
    counts[thread] = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : -1;
    while (counts[1 - thread] == 0) {
        sched_yield();
    }
}

static void a_pinned_host_lends_every_core(void **state)
{
    (void)state;
    atomic_int counts[2] = {0};
    parallel_for(2, 2, note_cores, counts);
    assert_int_equal(counts[1], omp_get_num_procs());
}

/* A fresh process, whose OpenBLAS is loaded under the limit. */
static int solve_within(unsigned resource, rlim_t megabytes)
{
    const pid_t child = fork();
    if (child == 0) {
        alarm(HUNG_AFTER_SECONDS);
        setenv("OPENBLAS_NUM_THREADS", "2", 1);
        setrlimit(resource, &(struct rlimit){megabytes << 20, megabytes << 20});
        execl("/proc/self/exe", "test_process", "solve", (char *)NULL);
        _exit(127);
    }
    return exit_status(child);
}

static void little_address_space_gives_a_result_or_a_refusal(void **state)
{
    (void)state;
#ifdef __SANITIZE_ADDRESS__
    skip(); /* its shadow memory exceeds any such limit */
#endif
    const unsigned resources[] = {RLIMIT_AS, RLIMIT_DATA};
    for (size_t k = 0; k < COUNT_OF(resources); k++) {
        int outcome = REFUSED;
        for (rlim_t megabytes = 120;
             megabytes < 800 && (outcome == REFUSED || outcome == NOT_LOADED); megabytes += 40) {
            outcome = solve_within(resources[k], megabytes);
        }
        assert_int_equal(outcome, EXIT_SUCCESS);
    }
}

static void fail_if_blas_exits(void)
{
    _exit(FAILED);
}

static void be_the_limited_host(void)
{
    (void)atexit(fail_if_blas_exits);
    const ecbem_status status = solve(2, &found);
    /* At exit, OpenBLAS would wait for a thread that has found no room. */
    _exit(status == ECBEM_OK ? EXIT_SUCCESS : status == ECBEM_ERROR_MEMORY ? REFUSED : FAILED);
}

int main(int count, char **arguments)
{
    if (count == 2 && strcmp(arguments[1], "solve") == 0) {
        be_the_limited_host();
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_count_of_threads_changes_no_digit),
        cmocka_unit_test(a_child_solves_after_its_parent),
        cmocka_unit_test(the_hosts_openmp_settings_hold),
        cmocka_unit_test(a_pinned_host_lends_every_core),
        cmocka_unit_test(little_address_space_gives_a_result_or_a_refusal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
