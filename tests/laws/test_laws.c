/* Each law at a single point: a nearly rigid block of unit area, which the test moves at will.
 * Expected values are the laws' closed forms, written out here. */
#include "check.h"
#include "stepping/rig.h"

static const double KN = 18000;
static const double KT = 4500;
static const double GIC = 10;
static const double GIIC = 25;
static const double YIELD = 168;
static const double KH = 500;
static const double SIGMA = 150;
static const double TAU = 120;

typedef struct traction {
    double normal;
    double shear;
} traction;

static rig point_of(ecbem_law law, constants glue)
{
    rig model = rig_create();
    RIG_DRAW(&model, "block", {"sole", 0, 0}, {"side", 1, 0}, {"top", 1, 0.2}, {"side", 0, 0.2});
    must(&model, ecbem_geometry_set_order(model.geometry, 1));
    must(&model, ecbem_geometry_set_edge_elements(model.geometry, "sole", 1));
    must(&model, ecbem_geometry_set_edge_elements(model.geometry, "side", 1));
    must(&model, ecbem_geometry_set_edge_elements(model.geometry, "top", 1));
    rig_body(&model, "block", 1e10, 0);
    rig_load(&model, "top", ECBEM_CONDITION_UX, 1, "sliding");
    rig_load(&model, "top", ECBEM_CONDITION_UY, 1, "opening");
    rig_join(&model, "joint", law, "sole", NULL, glue);
    rig_assemble(&model);
    must(&model, ecbem_solver_start(model.solver));
    return model;
}

static size_t last_step(const rig *model)
{
    return rig_statistic(model, ECBEM_STATISTIC_STORED_STEPS) - 1;
}

static traction move_to(const rig *model, double opening, double sliding)
{
    must(model, ecbem_solver_set_amplitude(model->solver, "opening", opening));
    must(model, ecbem_solver_set_amplitude(model->solver, "sliding", sliding));
    must(model, ecbem_solver_step(model->solver, 1));
    return (traction){rig_force(model, last_step(model), "top", 1),
                      rig_force(model, last_step(model), "top", 0)};
}

static constants with_mixity(ecbem_law law, ecbem_parameter rule, double value)
{
    constants glue = epoxy(false, true);
    glue.of[rule] = value;
    glue.of[ECBEM_FRACTURE_ENERGY_2] = rule == ECBEM_MODE_SENSITIVITY ? 0 : GIIC;
    glue.of[ECBEM_NORMAL_STRENGTH] = law == ECBEM_LAW_BILINEAR ? SIGMA : 0;
    glue.of[ECBEM_SHEAR_STRENGTH] = law == ECBEM_LAW_BILINEAR ? TAU : 0;
    return glue;
}

static double mode_ratio(double opening, double sliding)
{
    return KT * sliding * sliding / (KT * sliding * sliding + KN * opening * opening);
}

static double rule_toughness(ecbem_parameter rule, double value, double ratio)
{
    if (rule == ECBEM_BK_EXPONENT) {
        return GIC + (GIIC - GIC) * pow(ratio, value);
    }
    if (rule == ECBEM_POWER_EXPONENT) {
        return pow(pow((1 - ratio) / GIC, value) + pow(ratio / GIIC, value), -1 / value);
    }
    return GIC * (1 + pow(tan((1 - value) * asin(sqrt(ratio))), 2));
}

/* Pulls along one direction until the point breaks. Returns the work until then. */
static double work_to_break(const rig *model, double angle, double stride)
{
    for (size_t k = 1; rig_debonded(model, last_step(model)) < 0.99; k++) {
        assert_true(k < 10000);
        move_to(model, (double)k * stride * cos(angle), (double)k * stride * sin(angle));
    }
    return rig_quantity(model, last_step(model), ECBEM_ENERGY_WORK);
}

static void check_toughness(ecbem_law law, ecbem_parameter rule, double value)
{
    for (size_t k = 0; k <= 6; k++) {
        const double angle = (double)k * M_PI / 12;
        const double toughness = rule_toughness(rule, value, mode_ratio(cos(angle), sin(angle)));
        rig model = point_of(law, with_mixity(law, rule, value));
        /* The stride is at most 0.3% of the jump at breaking. */
        assert_relative(work_to_break(&model, angle, law == ECBEM_LAW_BILINEAR ? 4e-4 : 1e-4),
                        toughness, 4e-3);
        assert_relative(rig_quantity(&model, last_step(&model), ECBEM_ENERGY_DISSIPATED_DAMAGE),
                        toughness, 1e-4);
        rig_destroy(&model);
    }
}

static void each_rule_dissipates_its_toughness_at_every_mixity(void **state)
{
    (void)state;
    check_toughness(ECBEM_LAW_BRITTLE, ECBEM_BK_EXPONENT, 1.7);
    check_toughness(ECBEM_LAW_BRITTLE, ECBEM_POWER_EXPONENT, 1.5);
    check_toughness(ECBEM_LAW_BRITTLE, ECBEM_MODE_SENSITIVITY, 0.3);
    check_toughness(ECBEM_LAW_BILINEAR, ECBEM_BK_EXPONENT, 1.7);
    check_toughness(ECBEM_LAW_BILINEAR, ECBEM_POWER_EXPONENT, 1.5);
}

static void plastic_slip_adds_toughness_as_the_paper_says(void **state)
{
    (void)state;
    for (size_t k = 0; k <= 6; k++) {
        const double angle = (double)k * M_PI / 12;
        rig model = point_of(ECBEM_LAW_PLASTIC_SLIP, epoxy(true, true));
        double toughness;
        must(&model, ecbem_interfaces_get_toughness(model.interfaces, "joint", angle, &toughness));
        assert_relative(work_to_break(&model, angle, 1e-4), toughness, 4e-3);
        if (k == 6) {
            assert_relative(toughness, GIC * (1 + KT / KH) - YIELD * YIELD / (2 * KH), 1e-12);
        }
        rig_destroy(&model);
    }
}

static void plastic_slip_follows_a_return_mapping_on_random_paths(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (size_t path = 0; path < 10; path++) {
        rig model = point_of(ECBEM_LAW_PLASTIC_SLIP, epoxy(true, true));
        double slip = 0;
        bool is_intact = true;
        for (size_t k = 1; k <= 100; k++) {
            const double opening = random_between(&seed, 0, 0.02);
            const double sliding = random_between(&seed, -0.004, 0.004) * (double)k;
            const double excess = KT * (sliding - slip) - KH * slip;
            slip += copysign(fmax(0, fabs(excess) - YIELD), excess) / (KT + KH);
            is_intact = is_intact &&
                        KN * opening * opening + KT * (sliding - slip) * (sliding - slip) < 2 * GIC;
            const traction found = move_to(&model, opening, sliding);
            assert_near(found.normal, is_intact ? KN * opening : 0, 1e-2);
            assert_near(found.shear, is_intact ? KT * (sliding - slip) : 0, 1e-2);
        }
        assert_false(is_intact);
        rig_destroy(&model);
    }
}

static void softening_is_irreversible_on_random_paths(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (size_t path = 0; path < 10; path++) {
        rig model =
            point_of(ECBEM_LAW_BILINEAR, with_mixity(ECBEM_LAW_BILINEAR, ECBEM_BK_EXPONENT, 1.7));
        double integrity = 1;
        for (size_t k = 1; k <= 100; k++) {
            const double opening =
                random_between(&seed, 0.001, 0.002) * (double)k * (double)(k % 3 > 0) + 1e-4;
            const double sliding = random_between(&seed, -0.004, 0.004) * (double)k;
            const double reach = hypot(KN * opening / SIGMA, KT * sliding / TAU);
            const double onset =
                (KN * opening * opening + KT * sliding * sliding) / (2 * reach * reach);
            const double last =
                rule_toughness(ECBEM_BK_EXPONENT, 1.7, mode_ratio(opening, sliding)) / onset;
            integrity = fmax(0, fmin(integrity, (last - reach) / (reach * (last - 1))));
            const traction found = move_to(&model, opening, sliding);
            assert_near(found.normal, integrity * KN * opening, 1e-2);
            assert_near(found.shear, integrity * KT * sliding, 1e-2);
            assert_true(rig_quantity(&model, k, ECBEM_ENERGY_DISSIPATED_DAMAGE) >=
                        rig_quantity(&model, k - 1, ECBEM_ENERGY_DISSIPATED_DAMAGE));
        }
        assert_true(integrity == 0);
        rig_destroy(&model);
    }
}

static void a_brittle_point_breaks_once_on_random_paths(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (size_t path = 0; path < 10; path++) {
        rig model =
            point_of(ECBEM_LAW_BRITTLE, with_mixity(ECBEM_LAW_BRITTLE, ECBEM_BK_EXPONENT, 1.7));
        double spent = 0;
        for (size_t k = 1; k <= 100; k++) {
            const double opening = random_between(&seed, 1e-5, 5e-4) * (double)k;
            const double sliding = random_between(&seed, -1e-3, 1e-3) * (double)k;
            const double toughness =
                rule_toughness(ECBEM_BK_EXPONENT, 1.7, mode_ratio(opening, sliding));
            spent = spent == 0 && KN * opening * opening + KT * sliding * sliding > 2 * toughness
                        ? toughness
                        : spent;
            assert_near(move_to(&model, opening, sliding).shear, spent > 0 ? 0 : KT * sliding,
                        1e-2);
            assert_near(rig_quantity(&model, k, ECBEM_ENERGY_DISSIPATED_DAMAGE), spent, 1e-3);
        }
        assert_true(spent > 0);
        rig_destroy(&model);
    }
}

static void compression_does_no_damage(void **state)
{
    (void)state;
    rig model =
        point_of(ECBEM_LAW_BILINEAR, with_mixity(ECBEM_LAW_BILINEAR, ECBEM_BK_EXPONENT, 1.7));
    assert_true(move_to(&model, -1e-5, 0).normal < -1000 * SIGMA);
    assert_relative(move_to(&model, 0.99 * SIGMA / KN, 0).normal, 0.99 * SIGMA, 1e-5);
    rig_destroy(&model);
}

/* A pressure of 500 comes from squeezing the block by 1e-8. */
static void a_broken_point_slides_with_friction(void **state)
{
    (void)state;
    constants glue = epoxy(false, true);
    glue.of[ECBEM_FRICTION] = 0.3;
    rig model = point_of(ECBEM_LAW_BRITTLE, glue);
    assert_relative(move_to(&model, -1e-8, 0.01).shear, KT * 0.01, 1e-5);
    move_to(&model, 0.1, 0.01);
    move_to(&model, -1e-8, 0.01);
    assert_relative(move_to(&model, -1e-8, 0.03).shear, 150, 1e-5);
    assert_relative(move_to(&model, -1e-8, -0.02).shear, -150, 1e-5);
    assert_relative(rig_quantity(&model, 5, ECBEM_ENERGY_DISSIPATED_FRICTION), 150 * 0.07, 1e-5);
    rig_destroy(&model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_dissipates_its_toughness_at_every_mixity),
        cmocka_unit_test(plastic_slip_adds_toughness_as_the_paper_says),
        cmocka_unit_test(plastic_slip_follows_a_return_mapping_on_random_paths),
        cmocka_unit_test(softening_is_irreversible_on_random_paths),
        cmocka_unit_test(a_brittle_point_breaks_once_on_random_paths),
        cmocka_unit_test(compression_does_no_damage),
        cmocka_unit_test(a_broken_point_slides_with_friction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
