#include "interface/glue.h"

static double toughness_at(ecbem_interfaces *glue, double angle)
{
    double toughness = NAN;
    assert_ok(ecbem_interfaces_get_toughness(glue, "joint", angle, &toughness));
    return toughness;
}

/* The angle of the jumps at which G_II / (G_I + G_II) is `mode_ratio`. */
static double angle_of_ratio(double mode_ratio)
{
    return atan2(sqrt(mode_ratio / KT), sqrt((1 - mode_ratio) / KN));
}

/* The paper's formulas, which it rounds to 18 GPa/mm and a quarter of that. */
static void layer_gives_the_papers_stiffnesses(void **state)
{
    (void)state;
    ecbem_interfaces *glue = bare_joint(ECBEM_LAW_ELASTIC);
    assert_ok(ecbem_interfaces_set_layer(glue, "joint", 2400, 0.33, 0.2));
    const double normal = 2400 * 0.67 / (0.2 * 1.33 * 0.34);
    assert_relative(get(glue, ECBEM_NORMAL_STIFFNESS), normal, 1e-14);
    assert_relative(get(glue, ECBEM_TANGENTIAL_STIFFNESS), normal * 0.34 / (2 * 0.67), 1e-14);
    assert_refused(glue, ecbem_interfaces_set_layer(glue, "joint", 2400, 0.5, 0.2),
                   ECBEM_ERROR_ARGUMENT, "Poisson");
    assert_relative(get(glue, ECBEM_NORMAL_STIFFNESS), normal, 1e-14);
    ecbem_interfaces_destroy(glue);
}

/* With kt = kn / 4, the paper's tangents are in the ratio 1 : 2 : 1/2. */
static void three_angles_follow_their_definitions(void **state)
{
    (void)state;
    ecbem_interfaces *glue = epoxy_joint(ECBEM_LAW_ELASTIC);
    const double tangents[] = {1.5, 3, 0.75};
    for (ecbem_mixity measure = 0; measure <= ECBEM_MIXITY_TRACTION; measure++) {
        double angle = NAN;
        assert_ok(ecbem_interfaces_get_mixity(glue, "joint", measure, 0.01, -0.03, &angle));
        assert_relative(tan(angle), tangents[measure], 1e-14);
        assert_ok(ecbem_interfaces_get_mixity(glue, "joint", measure, -0.01, 0.03, &angle));
        assert_near(angle, M_PI_2, 0);
        assert_ok(ecbem_interfaces_get_mixity(glue, "joint", measure, -0.0, 0, &angle));
        assert_near(angle, 0, 0);
    }
    ecbem_interfaces_destroy(glue);
}

/* The paper gives the jumps and G_c in terms of a parametric angle. */
static void plastic_toughness_matches_the_papers_curve(void **state)
{
    (void)state;
    ecbem_interfaces *glue = epoxy_joint(ECBEM_LAW_PLASTIC_SLIP);
    const double onset = asin(168 / sqrt(2 * KT * MODE_1));
    for (int i = 0; i <= 20; i++) {
        const double phi = onset + (M_PI_2 - onset) * i / 20;
        const double opening = sqrt(2 * MODE_1 / KN) * cos(phi);
        const double sliding = sqrt(2 * MODE_1 / KT) * (KT + 500) / 500 * sin(phi) - 168.0 / 500;
        assert_relative(toughness_at(glue, fmin(atan2(sliding, opening), M_PI_2)),
                        MODE_1 * (1 + KT / 500 * pow(sin(phi), 2)) - 168.0 * 168 / 1000, 1e-12);
    }
    assert_near(toughness_at(glue, 0), MODE_1, 0);
    assert_near(toughness_at(glue, 0.99 * angle_of_ratio(pow(sin(onset), 2))), MODE_1, 0);
    ecbem_interfaces_destroy(glue);
}

/* Closed form: the shear stress stays at yield, and the opening supplies the rest of G_Ic. */
static void perfect_plasticity_breaks_only_by_opening(void **state)
{
    (void)state;
    ecbem_interfaces *glue = epoxy_joint(ECBEM_LAW_PLASTIC_SLIP);
    set(glue, ECBEM_HARDENING, 0);
    const double opening = sqrt((2 * MODE_1 - 168 * 168 / KT) / KN);
    assert_relative(toughness_at(glue, 1.4), MODE_1 + 168 * (opening * tan(1.4) - 168 / KT), 1e-13);
    double toughness = NAN;
    assert_refused(glue, ecbem_interfaces_get_toughness(glue, "joint", M_PI_2, &toughness),
                   ECBEM_ERROR_MODEL, "never breaks");
    assert_refused(glue, ecbem_interfaces_get_toughness(glue, "joint", NAN, &toughness),
                   ECBEM_ERROR_ARGUMENT, "angle");
    ecbem_interfaces_destroy(glue);
}

static void mixity_rules_follow_their_definitions(void **state)
{
    (void)state;
    const double angle = angle_of_ratio(0.25);
    ecbem_interfaces *glue = epoxy_joint(ECBEM_LAW_BILINEAR);
    assert_near(toughness_at(glue, angle), MODE_1, 0);
    set(glue, ECBEM_FRACTURE_ENERGY_2, 42);
    assert_relative(toughness_at(glue, angle), 10 + 32.0 / 4, 1e-14);
    set(glue, ECBEM_BK_EXPONENT, 2.5);
    assert_relative(toughness_at(glue, angle), 10 + 32.0 / 32, 1e-14);
    ecbem_interfaces_destroy(glue);

    glue = epoxy_joint(ECBEM_LAW_BRITTLE);
    set(glue, ECBEM_FRACTURE_ENERGY_2, 42);
    set(glue, ECBEM_POWER_EXPONENT, 1.7);
    const double total = toughness_at(glue, angle);
    assert_near(pow(0.75 * total / 10, 1.7) + pow(0.25 * total / 42, 1.7), 1, 1e-14);
    ecbem_interfaces_destroy(glue);

    glue = epoxy_joint(ECBEM_LAW_BRITTLE);
    set(glue, ECBEM_MODE_SENSITIVITY, 1.0 / 3);
    assert_relative(toughness_at(glue, angle_of_ratio(0.5)), MODE_1 * 4 / 3, 1e-14);
    assert_relative(get(glue, ECBEM_FRACTURE_ENERGY_2), 4 * MODE_1, 1e-14);
    ecbem_interfaces_destroy(glue);
}

static void fit_reproduces_both_toughnesses(void **state)
{
    (void)state;
    ecbem_interfaces *glue = bare_joint(ECBEM_LAW_PLASTIC_SLIP);
    assert_refused(glue, ecbem_interfaces_fit_plastic_slip(glue, "joint", 10, 40),
                   ECBEM_ERROR_MODEL, "tangential stiffness");
    set(glue, ECBEM_NORMAL_STIFFNESS, KN);
    set(glue, ECBEM_TANGENTIAL_STIFFNESS, KT);
    assert_ok(ecbem_interfaces_fit_plastic_slip(glue, "joint", 10, 40));
    assert_relative(get(glue, ECBEM_YIELD_STRESS), 225, 1e-14);
    assert_relative(toughness_at(glue, 0), 10, 1e-14);
    assert_relative(toughness_at(glue, M_PI_2), 40, 1e-13);

    /* The paper's constants give G_IIc = 10 (1 + 9) - 168^2 / 1000. */
    set(glue, ECBEM_YIELD_STRESS, 168);
    assert_ok(ecbem_interfaces_fit_plastic_slip(glue, "joint", 10, 71.776));
    assert_refused(glue, ecbem_interfaces_fit_plastic_slip(glue, "joint", 20, 15),
                   ECBEM_ERROR_MODEL, "brittle");
    assert_refused(glue, ecbem_interfaces_fit_plastic_slip(glue, "joint", 1, 15), ECBEM_ERROR_MODEL,
                   "yield stress");
    assert_relative(get(glue, ECBEM_HARDENING), 500, 1e-13);
    assert_near(get(glue, ECBEM_FRACTURE_ENERGY), 10, 0);
    ecbem_interfaces_destroy(glue);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layer_gives_the_papers_stiffnesses),
        cmocka_unit_test(three_angles_follow_their_definitions),
        cmocka_unit_test(plastic_toughness_matches_the_papers_curve),
        cmocka_unit_test(perfect_plasticity_breaks_only_by_opening),
        cmocka_unit_test(mixity_rules_follow_their_definitions),
        cmocka_unit_test(fit_reproduces_both_toughnesses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
