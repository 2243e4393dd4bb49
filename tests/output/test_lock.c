/* The lock of a folder. The linker sends flock() here, where it acts as flock(2) says NFS does. */
#include "case/block.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

int __real_flock(int descriptor, int operation);
int __wrap_flock(int descriptor, int operation);

static bool has_lock_service;

int __wrap_flock(int descriptor, int operation)
{
    if (!has_lock_service || (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) {
        errno = has_lock_service ? EBADF : ENOLCK;
        return -1;
    }
    return __real_flock(descriptor, operation);
}

static void the_lock_holds_on_nfs(void **state)
{
    (void)state;
    has_lock_service = true;
    ecbem_solver *first = load_block(NULL);
    ecbem_solver *second = load_block(NULL);
    assert_ok(ecbem_solver_start(second));
    assert_ok(ecbem_case_open_folder(first, "locked"));
    assert_int_equal(ecbem_case_write_results(second, "locked"), ECBEM_ERROR_IO);
    assert_int_equal(ecbem_case_open_folder(second, "locked"), ECBEM_ERROR_IO);
    assert_mentions(ecbem_last_message(), "another run is writing to 'locked'");
    ecbem_solver_destroy(first);
    assert_ok(ecbem_case_open_folder(second, "locked"));
    ecbem_solver_destroy(second);
    assert_int_equal(access("locked/.lock", F_OK), -1);
}

static void a_file_system_without_locks_gives_a_warning(void **state)
{
    (void)state;
    has_lock_service = false;
    ecbem_solver *solver = load_block(SETTINGS("output.report=no"));
    const char *warning = NULL;
    assert_ok(ecbem_case_open_folder(solver, "unlocked"));
    assert_ok(ecbem_case_get_warning(solver, 0, &warning));
    assert_mentions(warning, "cannot lock the folder 'unlocked'");
    assert_ok(ecbem_case_run(solver, NULL, NULL));
    assert_ok(ecbem_case_write_results(solver, NULL));
    assert_file_mentions("unlocked/summary.json", "cannot lock");
    ecbem_solver_destroy(solver);
    assert_int_equal(access("unlocked/.lock", F_OK), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_lock_holds_on_nfs),
        cmocka_unit_test(a_file_system_without_locks_gives_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
