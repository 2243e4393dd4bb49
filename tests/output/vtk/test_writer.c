/* What the writer refuses, and what it leaves when it fails. read_series.py checks the values. */
#include "model.h"

#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static size_t count_files(const char *pattern)
{
    glob_t found;
    const size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

static off_t size_of(const char *path)
{
    struct stat facts = {0};
    assert_int_equal(stat(path, &facts), 0);
    return facts.st_size;
}

static int make_model(void **state)
{
    *state = ring_and_block(1);
    return 0;
}

static int clear_away(void **state)
{
    ecbem_solver_destroy(*state);
    glob_t found;
    int failures = 0;
    if (glob("*", 0, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc; i++) {
            failures += remove(found.gl_pathv[i]) != 0;
        }
    }
    globfree(&found);
    return failures;
}

static void check_refused(ecbem_solver *solver, const char *path, size_t stride,
                          ecbem_status status, const char *words)
{
    assert_int_equal(ecbem_solver_write_vtk(solver, path, stride), status);
    assert_mentions(ecbem_solver_message(solver), words);
}

static void bad_requests_write_nothing(void **state)
{
    ecbem_solver *solver = *state;
    check_refused(solver, "a.pvd", 1, ECBEM_ERROR_ORDER, "run the solver");
    assert_ok(ecbem_solver_start(solver));
    assert_int_equal(ecbem_solver_write_vtk(NULL, "a.pvd", 1), ECBEM_ERROR_ARGUMENT);
    check_refused(solver, NULL, 1, ECBEM_ERROR_ARGUMENT, "path");
    check_refused(solver, "a.pvd", 0, ECBEM_ERROR_ARGUMENT, "stride");
    check_refused(solver, "a.vtu", 1, ECBEM_ERROR_ARGUMENT, ".pvd");
    check_refused(solver, "missing/a.pvd", 1, ECBEM_ERROR_IO, "missing/a");
    assert_int_equal(count_files("*"), 0);
}

static void any_stride_keeps_the_first_and_last_step(void **state)
{
    assert_ok(ecbem_solver_run(*state, 1, 4, NULL, NULL));
    assert_ok(ecbem_solver_write_vtk(*state, "a.PVD", SIZE_MAX));
    assert_int_equal(count_files("a-*-00000[04].vtu"), 4);
    assert_int_equal(count_files("*"), 5);
}

static void a_full_disk_leaves_the_earlier_series_whole(void **state)
{
    assert_ok(ecbem_solver_step(*state, 1));
    assert_ok(ecbem_solver_write_vtk(*state, "a.pvd", 1));
    const off_t collection = size_of("a.pvd");
    const off_t grid = size_of("a-bodies-000000.vtu");
    assert_ok(ecbem_solver_step(*state, 1));

    struct rlimit roomy;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &roomy), 0);
    const struct rlimit tight = {(rlim_t)grid / 2, roomy.rlim_max};
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &tight), 0);
    const ecbem_status status = ecbem_solver_write_vtk(*state, "a.pvd", 1);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &roomy), 0);

    assert_int_equal(status, ECBEM_ERROR_IO);
    assert_int_equal(size_of("a.pvd"), collection);
    assert_int_equal(size_of("a-bodies-000000.vtu"), grid);
    assert_int_equal(count_files("*"), 5);
}

int main(void)
{
    char folder[] = "writer-XXXXXX";
    if (mkdtemp(folder) == NULL || chdir(folder) != 0) {
        return 1;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(bad_requests_write_nothing, make_model, clear_away),
        cmocka_unit_test_setup_teardown(any_stride_keeps_the_first_and_last_step, make_model,
                                        clear_away),
        cmocka_unit_test_setup_teardown(a_full_disk_leaves_the_earlier_series_whole, make_model,
                                        clear_away),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return chdir("..") != 0 || rmdir(folder) != 0 || failures != 0;
}
