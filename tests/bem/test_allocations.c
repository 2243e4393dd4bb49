/* Every allocation fails in turn. The linker routes calloc() here, and LeakSanitizer sees leaks. */
#include "bem/readouts.h"
#include "bem/specimen.h"

void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

/* The allocation that takes this to 0 fails. */
static size_t countdown;

void *__wrap_calloc(size_t count, size_t size)
{
    return countdown > 0 && --countdown == 0 ? NULL : __real_calloc(count, size);
}

static ecbem_status describe(specimen *made, ecbem_geometry *geometry)
{
    TRY(ecbem_subdomain_create(geometry, "body", &made->subdomain));
    TRY(ecbem_subdomain_set_isotropic(made->subdomain, 1, 0.3));
    TRY(ecbem_subdomain_add_condition(made->subdomain, "held", ECBEM_CONDITION_UX, 1, "other"));
    return ecbem_subdomain_add_heating(made->subdomain, 1, NULL);
}

static ecbem_status read_results(specimen *made)
{
    const size_t ports = made->condensed.port_count;
    matrix functionals;
    matrix block;
    double length = 0;
    double stress[3];
    TRY(matrix_create(&made->pool, m_operator_input_size(&made->condensed), 6, &functionals,
                      &made->why));
    TRY(matrix_create(&made->pool, ports, ports, &block, &made->why));
    matrix weights;
    TRY(readouts_weigh_edge(&made->problem, "held", NULL, &made->pool, &weights, &length,
                            &made->why));
    readouts_add_edge(&made->condensed, weights, functionals);
    TRY(readouts_add_load_work(&made->condensed, functionals, &made->why));
    TRY(m_operator_block(&made->problem, made->options, ECBEM_PART_CONTACT, ECBEM_PART_CONTACT,
                         block, &made->why));
    const boundary_state state = {made->problem.displacements.entries,
                                  made->problem.tractions.entries};
    return field_sample(&made->problem,
                        (field_request){1, &state, 1, (double[]){1, 0}, .stresses = stress},
                        &made->why);
}

static ecbem_status run(specimen *made, ecbem_geometry *geometry)
{
    TRY(describe(made, geometry));
    TRY(specimen_pose(made));
    TRY(specimen_condense(made));
    return read_results(made);
}

static void check_discretisation(ecbem_discretisation discretisation)
{
    ecbem_geometry *geometry = bar_body(PLAIN);
    assert_ok(ecbem_geometry_set_discretisation(geometry, discretisation));
    size_t failures = 0;
    for (bool failed = true; failed; failures++) {
        specimen made = {0};
        countdown = failures + 1;
        const ecbem_status status = run(&made, geometry);
        failed = countdown == 0;
        countdown = 0;
        assert_int_equal(status, failed ? ECBEM_ERROR_MEMORY : ECBEM_OK);
        specimen_end(&made);
    }
    assert_true(failures > 50);
    ecbem_geometry_destroy(geometry);
}

static void each_failure_gets_a_status(void **unused)
{
    (void)unused;
    check_discretisation(ECBEM_DISCRETISATION_GALERKIN);
    check_discretisation(ECBEM_DISCRETISATION_PAPER);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_failure_gets_a_status)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
