/* Rates of convergence to closed forms. It prints the table of doc/boundary-elements.md. */
#include "bem/specimen.h"

enum {
    DISPLACEMENT,
    BOUNDARY_STRESS,
    SKIN_STRESS,
    INNER_STRESS,
    MEASURES,
    COARSE = 8
};

typedef struct study {
    const char *name;
    exact_field exact;
    ecbem_geometry *(*draw)(void);
    elastic_constants constants;
    point inner;
    size_t highest; /* order that is not exact */
} study;

/* Returns the number of elements. */
static size_t measure(const study *plan, size_t order, size_t density, double errors[MEASURES])
{
    specimen made = {order, density, plan->constants, .exact = plan->exact};
    specimen_solve_exact(&made, plan->draw());
    errors[DISPLACEMENT] = displacement_error(&made);
    errors[BOUNDARY_STRESS] = boundary_stress_error(&made);
    errors[SKIN_STRESS] = error_at_depth(&made, 1e-6);
    errors[INNER_STRESS] =
        stress_error(&made, plan->inner, specimen_sample(&made, plan->inner).stress);
    specimen_end(&made);
    return made.mesh.element_count;
}

/* Polynomials of degree p approximate a displacement as h^(p + 1) and its slope as h^p. The largest
 * error is at a corner, where the rates are reached slowly, so they get a margin. */
static void check_rates(study plan)
{
    static const char *const names[] = {"paper", "1", "2", "3"};
    for (size_t order = 0; order <= plan.highest; order++) {
        const double degree = (double)larger(order, 1);
        const double expected[MEASURES] = {degree + 1, degree, degree, degree + 1};
        double coarse[MEASURES];
        double fine[MEASURES];
        measure(&plan, order, COARSE, coarse);
        const size_t elements = measure(&plan, order, 2 * (size_t)COARSE, fine);
        print_message("| %s | %s | %zu |", plan.name, names[order], elements);
        for (size_t k = 0; k < MEASURES; k++) {
            const double rate = log2(coarse[k] / fine[k]);
            print_message(" %.1e (%.1f) |", fine[k], rate);
            assert_true(rate > 0.8 * expected[k]);
        }
        print_message("\n");
        assert_true(fine[SKIN_STRESS] < 1.1 * fine[BOUNDARY_STRESS]);
    }
}

static ecbem_geometry *plain_bar(void)
{
    return bar_body(PLAIN);
}

static void lame(void **unused)
{
    (void)unused;
    check_rates((study){"Lame", lame_tube, tube_body, aluminium(), {1.4, 0.7}, MAX_ORDER});
}

static void kirsch(void **unused)
{
    (void)unused;
    check_rates((study){"Kirsch", kirsch_hole, plate_body, aluminium(), {1.4, 0.7}, MAX_ORDER});
}

static void bending(void **unused)
{
    (void)unused;
    check_rates((study){"bending", pure_bending, plain_bar, aluminium(), {1.4, 0.2}, 1});
}

static void lekhnitskii(void **unused)
{
    (void)unused;
    check_rates(
        (study){"Lekhnitskii", lekhnitskii_wave, tube_body, carbon(0.5), {1.4, 0.7}, MAX_ORDER});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lame),
        cmocka_unit_test(kirsch),
        cmocka_unit_test(bending),
        cmocka_unit_test(lekhnitskii),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
