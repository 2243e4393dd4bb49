/* A host loads a case, steps or runs it, and writes its results. */
#include "case/block.h"

#include "laws/law.h"

#include <fenv.h>
#include <pthread.h>

static double force_at(ecbem_solver *solver, size_t step)
{
    double force[2];
    assert_ok(ecbem_solver_get_edge_force(solver, step, "top", force));
    return force[1];
}

static void assert_refused(const char *const *settings, ecbem_status status, const char *words)
{
    ecbem_solver *solver = NULL;
    assert_int_equal(try_block(settings, &solver), status);
    assert_null(solver);
    assert_mentions(ecbem_last_message(), words);
}

static void a_host_steps_a_loaded_case(void **state)
{
    (void)state;
    char setting[] = "width=2";
    ecbem_solver *solver = load_block(SETTINGS(setting));
    setting[0] = '?';
    assert_ok(ecbem_solver_step(solver, 0.3));
    assert_relative(force_at(solver, 1), 2 * 0.3 * FORCE_PER_TIME, 1e-6);
    assert_ok(ecbem_case_write_results(solver, "stepped/"));
    assert_file_mentions("stepped/summary.json", "\"interrupted\"");
    assert_file_mentions("stepped/summary.json", "width=2");
    assert_ok(ecbem_solver_step(solver, 0.7));
    assert_ok(ecbem_case_write_results(solver, "stepped"));
    assert_file_mentions("stepped/summary.json", "\"solved\"");
    const char *summary = NULL;
    assert_ok(ecbem_case_get_summary(solver, &summary));
    /* The peak lies between the steps: the joint breaks at time 0.8, under 400. */
    assert_mentions(summary, "top.fy = 399.9");
    assert_mentions(summary, "stepped/history.csv\n");
    ecbem_solver_destroy(solver);
}

static bool stop_at_each_step(ecbem_solver *solver, size_t step, size_t first_changed, void *count)
{
    assert_int_equal(fegetround(), FE_UPWARD);
    /* Each finer mesh begins again at step 1, with a new step 0. */
    assert_int_equal(step, (*(size_t *)count)++ % 3 + 1);
    assert_true(first_changed == step || (step == 1 && first_changed == 0));
    assert_int_equal(ecbem_solver_step(solver, 1), ECBEM_ERROR_ORDER);
    assert_int_equal(ecbem_case_run(solver, NULL, NULL), ECBEM_ERROR_ORDER);
    assert_ok(ecbem_case_write_results(solver, "watched"));
    return false;
}

static void a_cancelled_run_continues(void **state)
{
    (void)state;
    const char *const schedules[] = {"solve={steps: 3, end: 0.3}",
                                     "solve={times: [0.1, 0.2, 0.3]}"};
    for (size_t i = 0; i < 2; i++) {
        ecbem_solver *solver = load_block(SETTINGS(schedules[i]));
        size_t count = 0;
        fesetround(FE_UPWARD);
        ecbem_status status = ECBEM_CANCELLED;
        for (size_t calls = 0; status == ECBEM_CANCELLED && calls < 100; calls++) {
            assert_int_equal(count, calls);
            status = ecbem_case_run(solver, stop_at_each_step, &count);
        }
        assert_ok(status);
        fesetround(FE_TONEAREST);
        assert_true(count >= 3 && count % 3 == 0);
        assert_relative(force_at(solver, 3), 0.3 * FORCE_PER_TIME, 1e-6);
        ecbem_solver_destroy(solver);
    }
}

static void what_a_run_would_refuse_is_refused_on_loading(void **state)
{
    (void)state;
    const char *const disc =
        "bodies.disc={material: resin, omit: true, outline: {centre: [30, 0], radius: 1}}";
    const char *const probe = "probes={core: {at: [5, 1], body: disc}}";
    const char *const held = "conditions[1]={edge: rim, ux: 0, uy: 0}";
    assert_refused(SETTINGS(disc, probe), ECBEM_ERROR_FORMAT,
                   "probes.core: the solver has no body");
    assert_refused(
        SETTINGS(disc, probe, "bodies.disc.omit=no", "bodies.disc.outline.name=rim", held),
        ECBEM_ERROR_FORMAT, "outside body 'disc'");
    assert_refused(SETTINGS("solve={steps: 1e6, memory_limit: 1e9}"), ECBEM_ERROR_LIMIT,
                   "solve.steps: the model with a history");
    assert_refused(SETTINGS("solve.end=1e41"), ECBEM_ERROR_FORMAT, "solve.end: ");
    assert_refused(SETTINGS("solve={times: [1, 1e41]}"), ECBEM_ERROR_FORMAT, "solve.times[1]: ");
    assert_refused(SETTINGS("bodies.block.pieces=[{centre: [30, 0], radius: 1, name: rim}]", held,
                            "output.operators=true"),
                   ECBEM_ERROR_FORMAT, "output.operators: body 'block' has 2 pieces");
}

static void laws_give_their_names_and_keys(void **state)
{
    (void)state;
    for (size_t i = 0; i < LAW_COUNT; i++) {
        if (LAWS[i]->bond == BOND_ADHESIVE) {
            assert_refused(SETTINGS("adhesives.glue.law=?????x"), ECBEM_ERROR_FORMAT,
                           LAWS[i]->name);
        }
    }
    assert_refused(SETTINGS("adhesives.glue.fracture_energy=null"), ECBEM_ERROR_FORMAT,
                   FRACTURE_ENERGY.sentence);
    assert_refused(SETTINGS("adhesives.glue.bk_exponnet=2"), ECBEM_ERROR_FORMAT,
                   BK_EXPONENT.sentence);
    assert_refused(SETTINGS("adhesives.glue.friction=0.2"), ECBEM_ERROR_FORMAT, "unknown key");
    assert_refused(SETTINGS("adhesives.glue.law=plastic-slip", "adhesives.glue.hardening=5",
                            "adhesives.glue.fracture_energy_2=1"),
                   ECBEM_ERROR_FORMAT,
                   "hardening: this cannot stand together with 'fracture_energy_2'");
}

static void assert_title(const char *const *settings, const char *title)
{
    ecbem_solver *solver = load_block(settings);
    const char *description = NULL;
    assert_ok(ecbem_case_describe(solver, &description));
    assert_int_equal(strcspn(description, "\n"), strlen(title));
    assert_int_equal(strncmp(description, title, strlen(title)), 0);
    ecbem_solver_destroy(solver);
}

static void quoted_text_is_never_null(void **state)
{
    (void)state;
    assert_title(SETTINGS("title=\"null\""), "null");
    assert_title(SETTINGS("title='Null'"), "Null");
    assert_title(SETTINGS("title='~'"), "~");
    assert_title(SETTINGS("title=''"), "");
    assert_title(SETTINGS("title=|\n null"), "null");
    assert_title(SETTINGS("title=gone", "title=~"), "block.yaml");
    assert_refused(SETTINGS("probes='null'"), ECBEM_ERROR_FORMAT, "found a single value");
    assert_refused(SETTINGS("materials={a: &a '~', resin: *a}", "bodies.block.material=resin"),
                   ECBEM_ERROR_FORMAT, "materials.resin: expected keys");
    assert_refused(SETTINGS("solve={'<<': {steps: 2}}"), ECBEM_ERROR_FORMAT, "<<: unknown key");
}

static void *fail_elsewhere(void *started_empty)
{
    *(bool *)started_empty = ecbem_last_message()[0] == '\0';
    (void)ecbem_solver_create(NULL);
    return NULL;
}

static void only_a_failed_call_changes_the_last_message(void **state)
{
    (void)state;
    assert_refused(SETTINGS("\x1b[2J\xE9=1"), ECBEM_ERROR_FORMAT, "--set  [2J\xC3\xA9=1");
    /* The reader first asks the geometry for an edge named 'rigid', and is refused. */
    ecbem_solver *solver = load_block(SETTINGS("solve.scheme=energetic"));
    assert_ok(ecbem_case_run(solver, NULL, NULL));
    ecbem_solver_destroy(solver);
    pthread_t thread;
    bool started_empty = false;
    assert_int_equal(pthread_create(&thread, NULL, fail_elsewhere, &started_empty), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    assert_true(started_empty);
    assert_mentions(ecbem_last_message(), "block.yaml with --set");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_host_steps_a_loaded_case),
        cmocka_unit_test(a_cancelled_run_continues),
        cmocka_unit_test(what_a_run_would_refuse_is_refused_on_loading),
        cmocka_unit_test(laws_give_their_names_and_keys),
        cmocka_unit_test(quoted_text_is_never_null),
        cmocka_unit_test(only_a_failed_call_changes_the_last_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
