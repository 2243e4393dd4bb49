/* Checkpoints that release 1.1 wrote must open in every later one:  test_format_2 FOLDER.
 * Neither those files nor their models may change. Each holds three steps, to time 0.75, and those
 * with a tolerance hold a coarse pass too. */
#include "check.h"
#include "guest/transcript.h"

#include <stdio.h>

static const char RESAVED[] = "format-2.checkpoint";
static const double TOLERANCE = 0.1;

static const char *folder;
static transcript expected;
static transcript found;

/* Regression values at step 3, which release 1.1 printed. */
typedef struct stored_values {
    double force;
    double debonded;
    double dissipated;
    double tip;
    double rate;
    double onset;
} stored_values;

static ecbem_solver *build(specimen *plan, double tolerance)
{
    ecbem_solver *solver;
    assert_ok(specimen_build(plan, &solver));
    assert_ok(tolerance > 0 ? ecbem_solver_set_tolerance(solver, tolerance) : ECBEM_OK);
    return solver;
}

static double force_at(ecbem_solver *solver, size_t step)
{
    double force[2];
    assert_ok(ecbem_solver_get_edge_force(solver, step, "grip", force));
    return force[0];
}

static void assert_stored(ecbem_solver *solver, stored_values stored)
{
    double value;
    assert_relative(force_at(solver, 3), stored.force, 1e-9);
    assert_ok(ecbem_solver_get_debonded_length(solver, 3, "bond", &value));
    assert_relative(value, stored.debonded, 1e-11);
    assert_ok(ecbem_solver_get_quantity(solver, 3, ECBEM_ENERGY_DISSIPATED_DAMAGE, &value));
    assert_relative(value, stored.dissipated, 1e-11);
    assert_ok(ecbem_solver_get_tip_field(solver, 3, "bond", ECBEM_TIP_X, 1, &value));
    assert_relative(value, stored.tip, 1e-11);
    assert_ok(ecbem_solver_get_tip_field(solver, 3, "bond", ECBEM_TIP_G1, 1, &value));
    assert_relative(value, stored.rate, 1e-11);
    assert_ok(ecbem_solver_get_onset(solver, "bond", &value));
    assert_relative(value, stored.onset, 1e-11);
}

static ecbem_solver *restore(specimen *plan, double tolerance, const char *name)
{
    char path[4096];
    ecbem_solver *solver = build(plan, tolerance);
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    assert_ok(ecbem_solver_restore(solver, path));
    return solver;
}

/* The last force is that of an uninterrupted run, within 1%: the strip forgets how its crack came.
 */
static void open_and_continue(specimen plan, double tolerance, const char *name,
                              stored_values stored)
{
    ecbem_solver *solver = restore(&plan, tolerance, name);
    ecbem_solver *heir = build(&plan, tolerance);
    ecbem_solver *whole = build(&plan, tolerance);
    double debonded;
    assert_stored(solver, stored);
    assert_ok(ecbem_solver_save(solver, RESAVED));
    assert_ok(ecbem_solver_restore(heir, RESAVED));
    assert_ok(ecbem_solver_run(solver, 1, 4, NULL, NULL));
    assert_ok(ecbem_solver_run(heir, 1, 4, NULL, NULL));
    assert_ok(ecbem_solver_run(whole, 1, 4, NULL, NULL));
    assert_stored(solver, stored);
    assert_relative(force_at(solver, 4), force_at(whole, 4), 0.01);
    assert_ok(ecbem_solver_get_debonded_length(solver, 4, "bond", &debonded));
    assert_between(debonded, stored.debonded + 1, 18);
    expected.count = found.count = 0;
    assert_ok(transcript_add_history(&expected, &plan, solver));
    assert_ok(transcript_add_history(&found, &plan, heir));
    assert_near(transcript_difference(&expected, &found), 0, 1e-8);
    ecbem_solver_destroy(whole);
    ecbem_solver_destroy(heir);
    ecbem_solver_destroy(solver);
}

static specimen quadratic_strip(ecbem_law law)
{
    specimen plan = specimen_automatic(law);
    plan.order = 2;
    return plan;
}

/* Its zone is shorter than its elements, so release 1.1 gave it a tip and a partly bonded node. */
static specimen strong_strip(void)
{
    specimen plan = specimen_strip(ECBEM_LAW_BILINEAR, ECBEM_SCHEME_LOCAL);
    plan.bonds[0].parameters[ECBEM_NORMAL_STRENGTH] = 30;
    plan.bonds[0].parameters[ECBEM_SHEAR_STRENGTH] = 15;
    return plan;
}

static void a_cohesive_zone_opens_and_continues(void **state)
{
    (void)state;
    open_and_continue(quadratic_strip(ECBEM_LAW_BILINEAR), TOLERANCE, "cohesive",
                      (stored_values){133.651525027, 4.33034704666, 4.08447201929, 13.6696529533,
                                      0.021842233907, 0.263879188425});
}

static void a_sharp_tip_opens_and_continues(void **state)
{
    (void)state;
    open_and_continue(quadratic_strip(ECBEM_LAW_BRITTLE), TOLERANCE, "sharp",
                      (stored_values){136.966903012, 5.62807450735, 4.22105588051, 12.3719254927,
                                      0.00350146564604, 0.196623213959});
}

static void a_softening_law_on_long_elements_opens_and_continues(void **state)
{
    (void)state;
    open_and_continue(strong_strip(), 0, "long-elements",
                      (stored_values){133.470245564, 5.94017907093, 4.45513430319, 12.0598209291,
                                      0.0172966298178, 0.25});
}

static void the_estimate_is_the_tolerance_or_unknown(void **state)
{
    (void)state;
    specimen plans[2] = {quadratic_strip(ECBEM_LAW_BRITTLE), strong_strip()};
    ecbem_solver *adapted = restore(&plans[0], TOLERANCE, "sharp");
    ecbem_solver *fixed = restore(&plans[1], TOLERANCE, "long-elements");
    double estimate;
    size_t elements;
    assert_ok(ecbem_solver_get_error_estimate(adapted, &estimate));
    assert_relative(estimate, TOLERANCE, 1e-12);
    assert_ok(ecbem_solver_get_error_estimate(fixed, &estimate));
    assert_true(isnan(estimate));
    assert_ok(ecbem_solver_run(fixed, 1, 4, NULL, NULL));
    assert_ok(ecbem_solver_get_statistic(fixed, ECBEM_STATISTIC_ELEMENTS, &elements));
    assert_int_equal(elements, 13);
    ecbem_solver_destroy(fixed);
    ecbem_solver_destroy(adapted);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cohesive_zone_opens_and_continues),
        cmocka_unit_test(a_sharp_tip_opens_and_continues),
        cmocka_unit_test(a_softening_law_on_long_elements_opens_and_continues),
        cmocka_unit_test(the_estimate_is_the_tolerance_or_unknown),
    };
    folder = argc > 1 ? argv[1] : ".";
    return cmocka_run_group_tests(tests, NULL, NULL);
}
