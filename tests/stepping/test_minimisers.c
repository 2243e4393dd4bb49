/* The minimisers against each other, and the spaces and the gradient term against closed forms. */
#include "check.h"
#include "rig.h"

enum {
    STEPS = 16
};

typedef struct choices {
    ecbem_discretisation discretisation;
    ecbem_scheme scheme;
    ecbem_minimiser minimiser;
    ecbem_damage_minimiser damage_minimiser;
    ecbem_space damage;
    ecbem_space slip;
    double gradient_factor;
    double gradient_exponent;
} choices;

/* The paper's strip is pulled until it cracks, and pushed back into contact. */
static rig cycle_strip(choices chosen)
{
    rig model = rig_create();
    rig_draw_strip(&model);
    must(&model, ecbem_geometry_set_discretisation(model.geometry, chosen.discretisation));
    must(&model,
         ecbem_geometry_set_mesh_size(
             model.geometry, chosen.discretisation == ECBEM_DISCRETISATION_PAPER ? 6.25 : 15));
    rig_body(&model, "strip", 70000, 0.35);
    rig_grip(&model, "grip", 1, 0.6);
    constants glue = epoxy(true, true);
    glue.of[ECBEM_GRADIENT_FACTOR] = chosen.gradient_factor;
    glue.of[ECBEM_GRADIENT_EXPONENT] = chosen.gradient_exponent;
    rig_join(&model, "joint", ECBEM_LAW_PLASTIC_SLIP, "glued", NULL, glue);
    must(&model,
         ecbem_interfaces_set_spaces(model.interfaces, "joint", chosen.damage, chosen.slip));
    rig_assemble(&model);
    must(&model, ecbem_solver_set_scheme(model.solver, chosen.scheme));
    must(&model,
         ecbem_solver_set_minimisers(model.solver, chosen.minimiser, chosen.damage_minimiser));
    must(&model, ecbem_solver_set_sine_history(model.solver, NULL, 5));
    rig_run(&model, 1, STEPS);
    return model;
}

static void check_against_active_set(choices chosen)
{
    rig reference = cycle_strip(chosen);
    assert_true(rig_debonded(&reference, STEPS) > 0);
    assert_int_equal(rig_statistic(&reference, ECBEM_STATISTIC_FACTORISATIONS), 1);
    const ecbem_minimiser last =
        HAVE_LBFGSB ? ECBEM_MINIMISER_LBFGSB : ECBEM_MINIMISER_GRADIENT_PROJECTION;
    for (chosen.minimiser = ECBEM_MINIMISER_ACTIVE_SET; chosen.minimiser <= last;
         chosen.minimiser++) {
        chosen.damage_minimiser = chosen.minimiser == ECBEM_MINIMISER_ACTIVE_SET
                                      ? ECBEM_DAMAGE_GLPK
                                      : ECBEM_DAMAGE_AUTOMATIC;
        rig other = cycle_strip(chosen);
        for (size_t step = 0; step <= STEPS; step++) {
            assert_near(rig_force(&other, step, "grip", 0), rig_force(&reference, step, "grip", 0),
                        0.1);
            assert_near(rig_debonded(&other, step), rig_debonded(&reference, step), 1e-9);
        }
        rig_destroy(&other);
    }
    rig_destroy(&reference);
}

static void all_minimisers_agree_on_the_papers_method(void **state)
{
    (void)state;
    check_against_active_set(
        (choices){.discretisation = ECBEM_DISCRETISATION_PAPER, .scheme = ECBEM_SCHEME_ENERGETIC});
}

static void all_minimisers_agree_on_the_default_method(void **state)
{
    (void)state;
    check_against_active_set((choices){0});
}

/* A nearly rigid block slips uniformly, and so has the same answer in every space. */
static void every_space_passes_a_uniform_state(void **state)
{
    (void)state;
    for (int pair = 0; pair < 16; pair++) {
        rig model = rig_create();
        RIG_DRAW(&model, "block", {"sole", 0, 0}, {NULL, 10, 0}, {"top", 10, 1}, {NULL, 0, 1});
        rig_body(&model, "block", 1e10, 0);
        rig_grip(&model, "top", 0.3, 0.01);
        constants glue = epoxy(true, true);
        glue.of[ECBEM_INITIAL_DAMAGE] = 0.25;
        rig_join(&model, "joint", ECBEM_LAW_PLASTIC_SLIP, "sole", NULL, glue);
        must(&model,
             ecbem_interfaces_set_spaces(model.interfaces, "joint", (ecbem_space)(1 + pair / 4),
                                         (ecbem_space)(1 + pair % 4)));
        rig_assemble(&model);
        rig_run(&model, 1, 4);
        const double slip = (0.75 * 4500 * 0.15 - 168) / (0.75 * 4500 + 500);
        assert_relative(rig_force(&model, 2, "top", 0), 10 * (168 + 500 * slip), 1e-5);
        assert_relative(rig_quantity(&model, 2, ECBEM_ENERGY_HARDENING), 10 * 250 * slip * slip,
                        1e-5);
        assert_relative(rig_quantity(&model, 2, ECBEM_ENERGY_DISSIPATED_SLIP), 10 * 168 * slip,
                        1e-5);
        assert_relative(rig_debonded(&model, 4), 10, 1e-12);
        assert_relative(rig_quantity(&model, 4, ECBEM_ENERGY_DISSIPATED_DAMAGE), 10 * 7.5, 1e-12);
        rig_destroy(&model);
    }
}

static double broken_on_the_left(double x, double y, void *context)
{
    (void)y;
    (void)context;
    return x < 1 ? 1 : 0;
}

/* Beside a crack, and without load, the gradient term spreads damage until its slope obeys
 * factor slope^(r - 1) = toughness times the distance from the sound end. */
static void the_gradient_term_spreads_damage_as_its_equation_says(void **state)
{
    (void)state;
    const double exponents[] = {1.5, 2, 3};
    for (size_t k = 0; k < 3; k++) {
        const double r = exponents[k];
        const double width = 4;
        const double factor = 10 * pow(pow(width, r / (r - 1)) * (r - 1) / r, r - 1);
        rig model = rig_create();
        RIG_DRAW(&model, "block", {"sole", 0, 0}, {NULL, 10, 0}, {"top", 10, 2}, {NULL, 0, 2});
        must(&model, ecbem_geometry_set_edge_elements(model.geometry, "sole", 60));
        rig_body(&model, "block", 70000, 0.3);
        rig_grip(&model, "top", 0, 0);
        constants glue = epoxy(false, true);
        glue.of[ECBEM_GRADIENT_FACTOR] = factor;
        glue.of[ECBEM_GRADIENT_EXPONENT] = r;
        rig_join(&model, "joint", ECBEM_LAW_BRITTLE, "sole", NULL, glue);
        must(&model, ecbem_interfaces_set_damage_profile(model.interfaces, "joint",
                                                         broken_on_the_left, NULL));
        rig_assemble(&model);
        must(&model, ecbem_solver_start(model.solver));
        double x[RIG_POINTS];
        double damage[RIG_POINTS];
        double tip = 0;
        const size_t count = rig_profile(&model, 0, ECBEM_INTERFACE_X, x);
        rig_profile(&model, 0, ECBEM_INTERFACE_DAMAGE, damage);
        for (size_t i = 0; i < count; i++) {
            tip = x[i] < 1 ? x[i] : tip;
            assert_near(damage[i], pow(fmax(0, 1 - (x[i] - tip) / width), r / (r - 1)), 1e-3);
        }
        rig_destroy(&model);
    }
}

/* With r = 1 each crack tip stores the factor, so a sharp crack grows as it does without the term.
 */
static void total_variation_charges_each_tip(void **state)
{
    (void)state;
    choices chosen = {.discretisation = ECBEM_DISCRETISATION_PAPER};
    rig plain = cycle_strip(chosen);
    chosen.gradient_factor = 0.01;
    chosen.gradient_exponent = 1;
    rig charged = cycle_strip(chosen);
    assert_near(rig_debonded(&charged, STEPS), rig_debonded(&plain, STEPS), 1e-9);
    assert_relative(rig_quantity(&charged, STEPS, ECBEM_ENERGY_GRADIENT), 0.01, 1e-12);
    rig_destroy(&charged);
    chosen.gradient_factor = 1e5;
    charged = cycle_strip(chosen);
    assert_true(rig_debonded(&charged, STEPS) == 0);
    rig_destroy(&charged);
    rig_destroy(&plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_minimisers_agree_on_the_papers_method),
        cmocka_unit_test(all_minimisers_agree_on_the_default_method),
        cmocka_unit_test(every_space_passes_a_uniform_state),
        cmocka_unit_test(the_gradient_term_spreads_damage_as_its_equation_says),
        cmocka_unit_test(total_variation_charges_each_tip),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
