/* The calls on a case answer NULL and calls out of order with a status. */
#include "io/case/block.h"

#define BAD ECBEM_ERROR_ARGUMENT
#define ORDER ECBEM_ERROR_ORDER

/* Makes the call on the loaded solver, on one without a case, and on NULL. */
#define CASE(status, words, verb, ...)                                      \
    do {                                                                    \
        assert_int_equal(ecbem_case_##verb(solver, __VA_ARGS__), (status)); \
        assert_mentions(ecbem_solver_message(solver), (words));             \
        assert_mentions(ecbem_last_message(), (words));                     \
        assert_int_equal(ecbem_case_##verb(empty, __VA_ARGS__), ORDER);     \
        assert_mentions(ecbem_last_message(), "has no case");               \
        assert_int_equal(ecbem_case_##verb(NULL, __VA_ARGS__), BAD);        \
    } while (0)

static void loading_refuses_bad_arguments(void **state)
{
    (void)state;
    ecbem_solver *const earlier = load_block(NULL);
    ecbem_solver *solver = earlier;
    assert_int_equal(ecbem_case_load(NULL, NULL, 0, NULL, &solver), BAD);
    assert_null(solver);
    assert_int_equal(ecbem_case_load(NULL, BLOCK, 0, NULL, NULL), BAD);
    assert_int_equal(ecbem_case_load(NULL, BLOCK, 1, NULL, &solver), BAD);
    assert_int_equal(ecbem_case_load(NULL, BLOCK, 2, SETTINGS("width=2"), &solver), BAD);
    assert_mentions(ecbem_last_message(), "setting 1");
    assert_int_equal(ecbem_case_load("absent.yaml", NULL, 0, NULL, &solver), ECBEM_ERROR_IO);
    assert_mentions(ecbem_last_message(), "absent.yaml: cannot read");
    assert_int_equal(ecbem_case_load(NULL, "", 0, NULL, &solver), ECBEM_ERROR_FORMAT);
    assert_mentions(ecbem_last_message(), "case:1: the key 'ecbem' is missing");
    ecbem_solver_destroy(earlier);
}

static void a_loaded_case_refuses_misuse(void **state)
{
    (void)state;
    ecbem_solver *solver = load_block(NULL);
    ecbem_solver *empty = NULL;
    const char *words = NULL;
    assert_ok(ecbem_solver_create(&empty));
    CASE(BAD, "NULL", describe, NULL);
    CASE(BAD, "NULL", get_step_count, NULL);
    CASE(BAD, "NULL", get_end_time, NULL);
    CASE(BAD, "NULL", get_warning_count, NULL);
    CASE(BAD, "NULL", get_warning, 0, NULL);
    CASE(BAD, "number 9", get_warning, 9, &words);
    CASE(BAD, "missing", open_folder, "");
    CASE(BAD, "NULL", get_summary, NULL);
    CASE(ORDER, "no summary", get_summary, &words);
    CASE(ORDER, "no results", write_results, "misused");
    assert_int_equal(ecbem_case_resume(solver), ORDER);
    assert_int_equal(ecbem_case_resume(NULL), BAD);
    assert_int_equal(ecbem_case_run(empty, NULL, NULL), ORDER);
    assert_int_equal(ecbem_case_run(NULL, NULL, NULL), BAD);
    assert_ok(ecbem_case_run(solver, NULL, NULL));
    CASE(BAD, "missing", write_results, NULL);
    assert_ok(ecbem_case_open_folder(solver, "misused"));
    CASE(ORDER, "already", open_folder, "other");
    assert_ok(ecbem_case_write_results(solver, "./misused"));
    ecbem_solver_destroy(empty);
    ecbem_solver_destroy(solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loading_refuses_bad_arguments),
        cmocka_unit_test(a_loaded_case_refuses_misuse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
