/* Every allocation of a session fails in turn. The linker sends the library's calls of calloc, free
 * and pthread_create here. The expected numbers are those of the same session without a failure. */
#include "check.h"
#include "core/optional.h"
#include "guest/tour.h"

#include <errno.h>
#include <pthread.h>

void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void __real_free(void *block);
void __wrap_free(void *block);
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *context);
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *context);

/* A sanitizer makes each session many times slower, and leaks are counted here without one. */
#ifdef __SANITIZE_ADDRESS__
static const size_t SANITIZED_STRIDE = 7;
#else
static const size_t SANITIZED_STRIDE = 1;
#endif

typedef ecbem_status (*session)(transcript *notes, const char *stem);

static size_t requests;
static size_t failing_request;
static size_t live_blocks;
static specimen plan;

void *__wrap_calloc(size_t count, size_t size)
{
    void *block = ++requests == failing_request ? NULL : __real_calloc(count, size);
    live_blocks += block != NULL;
    return block;
}

void __wrap_free(void *block)
{
    live_blocks -= block != NULL;
    __real_free(block);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *context)
{
    return ++requests == failing_request
               ? EAGAIN
               : __real_pthread_create(thread, attributes, start, context);
}

static ecbem_status attempt(session work, size_t failing, bool retries, transcript *notes)
{
    requests = 0;
    failing_request = failing;
    notes->count = 0;
    host_set_retries(retries);
    const ecbem_status status = work(notes, "memory");
    failing_request = 0;
    assert_int_equal(live_blocks, 0);
    assert_int_equal(host_set_retries(true), failing > 0);
    return status;
}

/* The host first gives up and destroys its handles, and then makes the failed call again. */
static void fail_allocations(session work, size_t skipped, size_t stride)
{
    static transcript expected;
    static transcript found;
    assert_ok(attempt(work, 0, true, &expected));
    const size_t total = requests;
    assert_true(total > skipped);
    print_message("%zu allocations\n", total - skipped);
    for (size_t failing = skipped + 1; failing <= total; failing += stride * SANITIZED_STRIDE) {
        assert_int_equal(attempt(work, failing, false, &found), ECBEM_ERROR_MEMORY);
        assert_ok(attempt(work, failing, true, &found));
        assert_near(transcript_difference(&expected, &found), 0, 1e-8);
    }
}

static void fail_each_allocation(session work, size_t skipped)
{
    fail_allocations(work, skipped, 1);
}

static ecbem_status run_plan(transcript *notes, const char *stem)
{
    (void)stem;
    return transcript_add_run(notes, &plan);
}

/* The allocations that start a solver are much the same for every model, so most sessions skip
 * them. */
static size_t requests_to_start(specimen strip)
{
    ecbem_solver *solver;
    requests = 0;
    assert_ok(specimen_build(&strip, &solver));
    assert_ok(ecbem_solver_start(solver));
    ecbem_solver_destroy(solver);
    return requests;
}

static void fail_while_solving(size_t steps)
{
    plan.steps = steps;
    fail_each_allocation(run_plan, requests_to_start(plan));
}

static void modelling(void **state)
{
    (void)state;
    fail_each_allocation(tour_modelling, 0);
}

static void reading_results(void **state)
{
    (void)state;
    const size_t skipped = requests_to_start(specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL));
    fail_each_allocation(tour_results, skipped);
    fail_each_allocation(tour_paraview, skipped);
}

static void saving_and_restoring(void **state)
{
    (void)state;
    fail_each_allocation(tour_checkpoint, requests_to_start(specimen_strip(ECBEM_LAW_PLASTIC_SLIP,
                                                                           ECBEM_SCHEME_LOCAL)));
}

static void coupling(void **state)
{
    (void)state;
    fail_each_allocation(tour_coupling,
                         requests_to_start(specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL)));
}

static void a_case_file(void **state)
{
    (void)state;
    if (!HAVE_YAML) {
        skip();
    }
    /* Each session writes a whole report. */
    fail_allocations(tour_case, 0, 3);
}

static void a_cracked_cell_from_a_deck(void **state)
{
    (void)state;
    fail_each_allocation(tour_cell, 0);
}

static void a_fit(void **state)
{
    (void)state;
    if (!CAN_FIT) {
        skip();
    }
    /* Most are those of solving, again and again. */
    fail_allocations(tour_fit, 0, 5);
}

static void the_energetic_scheme(void **state)
{
    (void)state;
    plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_ENERGETIC);
    fail_while_solving(4);
}

static void softening_with_friction(void **state)
{
    (void)state;
    plan = specimen_strip(ECBEM_LAW_BILINEAR, ECBEM_SCHEME_LOCAL);
    plan.bonds[0].parameters[ECBEM_FRICTION] = 0.3;
    fail_while_solving(1);
}

static void a_turning_laminate(void **state)
{
    (void)state;
    plan = specimen_strip(ECBEM_LAW_BILINEAR, ECBEM_SCHEME_LOCAL);
    plan.rotations = ECBEM_ROTATIONS_LARGE;
    plan.bodies->layup = "[0/90]";
    plan.bodies->anisotropy = 3;
    plan.bodies->yield_strength = 10;
    plan.bonds->compression = ECBEM_COMPRESSION_ELASTIC;
    plan.steps = 1;
    fail_allocations(run_plan, 0, 61);
}

static void collocation_with_backtracking_and_glpk(void **state)
{
    (void)state;
    plan = specimen_paper(ECBEM_LAW_PLASTIC_SLIP);
    plan.damage_minimiser = ECBEM_DAMAGE_GLPK;
    fail_each_allocation(run_plan, 0);
}

static void the_gradient_of_damage(void **state)
{
    (void)state;
    for (int exponent = 1; exponent <= 2; exponent++) {
        plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
        plan.bonds[0].parameters[ECBEM_GRADIENT_FACTOR] = 0.05;
        plan.bonds[0].parameters[ECBEM_GRADIENT_EXPONENT] = exponent;
        fail_while_solving(1);
    }
}

static void each_iterative_minimiser(void **state)
{
    (void)state;
    const ecbem_minimiser last =
        HAVE_LBFGSB ? ECBEM_MINIMISER_LBFGSB : ECBEM_MINIMISER_GRADIENT_PROJECTION;
    for (ecbem_minimiser minimiser = ECBEM_MINIMISER_MPRGP; minimiser <= last; minimiser++) {
        plan = specimen_strip(ECBEM_LAW_PLASTIC_SLIP, ECBEM_SCHEME_LOCAL);
        plan.bonds[0].parameters[ECBEM_FRACTURE_ENERGY] = 0;
        plan.minimiser = minimiser;
        fail_while_solving(1);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(modelling),
        cmocka_unit_test(reading_results),
        cmocka_unit_test(saving_and_restoring),
        cmocka_unit_test(coupling),
        cmocka_unit_test(a_case_file),
        cmocka_unit_test(a_cracked_cell_from_a_deck),
        cmocka_unit_test(a_fit),
        cmocka_unit_test(the_energetic_scheme),
        cmocka_unit_test(softening_with_friction),
        cmocka_unit_test(a_turning_laminate),
        cmocka_unit_test(collocation_with_backtracking_and_glpk),
        cmocka_unit_test(the_gradient_of_damage),
        cmocka_unit_test(each_iterative_minimiser),
    };
    cmocka_set_test_filter(argc > 1 ? argv[1] : "*");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
