/* The dense and the sparse back end against each other, and a cancel from within a step. */
#include "check.h"
#include "guest/transcript.h"

#include <unistd.h>

/* Far above rounding, and far below what another branch of one node would change. */
static const double AGREEMENT = 1e-6;

static transcript expected;
static transcript found;

static void assert_back_ends_agree(specimen plan)
{
    expected.count = found.count = 0;
    plan.back_end = ECBEM_BACK_END_DENSE;
    assert_ok(transcript_add_run(&expected, &plan));
    plan.back_end = ECBEM_BACK_END_SPARSE;
    assert_ok(transcript_add_run(&found, &plan));
    assert_near(transcript_difference(&expected, &found), 0, AGREEMENT);
}

static void they_agree_under_every_law(void **state)
{
    (void)state;
    for (ecbem_law law = ECBEM_LAW_CONTACT; law <= ECBEM_LAW_BILINEAR; law++) {
        assert_back_ends_agree(specimen_strip(law, ECBEM_SCHEME_LOCAL));
    }
}

static void they_agree_under_friction_that_turns(void **state)
{
    (void)state;
    specimen plan = specimen_strip(ECBEM_LAW_BILINEAR, ECBEM_SCHEME_LOCAL);
    plan.bonds[0].parameters[ECBEM_FRICTION] = 0.3;
    plan.turn_count = 4;
    memcpy(plan.turns, (double[]){0, 0, 0.4, 0.8, 0.7, -0.5, 1, 1}, 8 * sizeof(double));
    assert_back_ends_agree(plan);
}

static void they_agree_under_backtracking(void **state)
{
    (void)state;
    for (ecbem_law law = ECBEM_LAW_BRITTLE; law <= ECBEM_LAW_BILINEAR; law++) {
        assert_back_ends_agree(specimen_strip(law, ECBEM_SCHEME_ENERGETIC));
        assert_back_ends_agree(specimen_paper(law));
    }
}

static bool counts_down(size_t pass, double time, void *left)
{
    assert_int_equal(pass, 1);
    assert_true(time >= 0 && time <= 1);
    return --*(size_t *)left > 0;
}

static bool dawdles(ecbem_solver *solver, size_t step, size_t first_changed, void *last)
{
    (void)solver;
    (void)first_changed;
    return step != *(size_t *)last || usleep(60000) == 0;
}

/* The first call comes before assembly, and the second in the step after the host has dawdled. */
static void a_run_that_is_cancelled_within_a_step_goes_on(void **state)
{
    (void)state;
    for (size_t calls = 1; calls <= 2; calls++) {
        specimen plan = specimen_strip(ECBEM_LAW_BILINEAR, ECBEM_SCHEME_LOCAL);
        plan.back_end = ECBEM_BACK_END_SPARSE;
        expected.count = found.count = 0;
        assert_ok(transcript_add_run(&expected, &plan));
        ecbem_solver *solver;
        size_t left = calls;
        size_t slow_step = plan.steps / 2;
        size_t stored;
        assert_ok(specimen_build(&plan, &solver));
        assert_ok(ecbem_solver_set_progress_callback(solver, counts_down, &left));
        assert_int_equal(ecbem_solver_run(solver, 1, plan.steps, dawdles, &slow_step),
                         ECBEM_CANCELLED);
        assert_ok(ecbem_solver_get_statistic(solver, ECBEM_STATISTIC_STORED_STEPS, &stored));
        assert_true(stored <= slow_step + 1);
        assert_ok(ecbem_solver_set_progress_callback(solver, NULL, NULL));
        assert_ok(ecbem_solver_run(solver, 1, plan.steps, NULL, NULL));
        assert_ok(transcript_add_history(&found, &plan, solver));
        assert_near(transcript_difference(&expected, &found), 0, AGREEMENT);
        ecbem_solver_destroy(solver);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_agree_under_every_law),
        cmocka_unit_test(they_agree_under_friction_that_turns),
        cmocka_unit_test(they_agree_under_backtracking),
        cmocka_unit_test(a_run_that_is_cancelled_within_a_step_goes_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
