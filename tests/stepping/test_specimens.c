/* Standard specimens. Those of carbon laminate are on half the automatic mesh, against fracture
 * mechanics, with compliances from converged spectral finite elements. */
#include "check.h"
#include "rig.h"

static void add_ply(rig *model, const char *name, double axial, double transverse, double shear,
                    const double poisson[3])
{
    must(model, ecbem_subdomain_set_orthotropic(rig_body(model, name, 1, 0),
                                                (const double[]){axial, transverse, transverse},
                                                poisson, shear, 0));
}

static rig double_cantilever(ecbem_law law, double strength)
{
    const double poisson[3] = {0.3, 0.3, 0.436};
    rig model = rig_create();
    RIG_DRAW(&model, "upper", {NULL, 0, 0}, {"above", 30, 0}, {NULL, 70, 0}, {NULL, 70, 1.5},
             {"lifted", 0, 1.5});
    RIG_DRAW(&model, "lower", {NULL, 0, -1.5}, {NULL, 70, -1.5}, {"below", 70, 0}, {NULL, 30, 0},
             {"held", 0, 0});
    must(&model, ecbem_geometry_set_refinement(model.geometry, 0.5));
    add_ply(&model, "upper", 139400, 10160, 4600, poisson);
    rig_load(&model, "lifted", ECBEM_CONDITION_MEAN_UX, 0, NULL);
    rig_load(&model, "lifted", ECBEM_CONDITION_MEAN_UY, 5, NULL);
    add_ply(&model, "lower", 139400, 10160, 4600, poisson);
    rig_load(&model, "held", ECBEM_CONDITION_MEAN_UX, 0, NULL);
    rig_load(&model, "held", ECBEM_CONDITION_MEAN_UY, 0, NULL);
    rig_join(&model, "joint", law, "above", "below",
             (constants){{1e5, 1e5, 0.1703, 0.494, 1.62, [ECBEM_NORMAL_STRENGTH] = strength,
                          2 * strength}});
    rig_assemble(&model);
    must(&model, ecbem_solver_set_width(model.solver, 25));
    return model;
}

/* During growth the force is 34.05 N over the root of the time, whatever the law. The mean must be
 * right on any mesh: neither a stiff adhesive nor a short process zone may trap the crack. */
static void a_crack_grows_at_its_toughness_on_a_coarse_mesh(void **state)
{
    (void)state;
    const double strengths[] = {0, 30, 80};
    for (size_t k = 0; k < 3; k++) {
        rig model = double_cantilever(strengths[k] == 0 ? ECBEM_LAW_BRITTLE : ECBEM_LAW_BILINEAR,
                                      strengths[k]);
        rig_run(&model, 1, 100);
        double mean = 0;
        for (size_t step = 41; step <= 100; step++) {
            const double constant = rig_force(&model, step, "lifted", 1) * sqrt((double)step / 100);
            assert_relative(constant, 34.05, 0.03);
            mean += constant / 60;
        }
        assert_relative(mean, 34.05, 0.005);
        rig_destroy(&model);
    }
}

/* Beam theory gives force^2 opening = 2/3 G sqrt(G E I), whatever the rotation of the root. */
static void check_steel_cantilevers(double stiffness)
{
    const double toughness = 1.5;
    const double rigidity = 210000 / (1 - 0.3 * 0.3) * 6 * 6 * 6 / 12;
    rig model = rig_create();
    RIG_DRAW(&model, "upper", {NULL, 0, 0}, {"above", 40, 0}, {NULL, 250, 0}, {NULL, 250, 6},
             {"lifted", 0, 6});
    RIG_DRAW(&model, "lower", {NULL, 0, -6}, {NULL, 250, -6}, {"below", 250, 0}, {NULL, 40, 0},
             {"held", 0, 0});
    rig_body(&model, "upper", 210000, 0.3);
    rig_load(&model, "lifted", ECBEM_CONDITION_MEAN_UX, 0, NULL);
    rig_load(&model, "lifted", ECBEM_CONDITION_MEAN_UY, 10, NULL);
    rig_body(&model, "lower", 210000, 0.3);
    rig_load(&model, "held", ECBEM_CONDITION_MEAN_UX, 0, NULL);
    rig_load(&model, "held", ECBEM_CONDITION_MEAN_UY, 0, NULL);
    rig_join(&model, "joint", ECBEM_LAW_BRITTLE, "above", "below",
             (constants){{stiffness, stiffness, toughness}});
    rig_assemble(&model);
    rig_run(&model, 1, 200);
    double mean = 0;
    for (size_t step = 41; step <= 200; step++) {
        mean += rig_force(&model, step, "lifted", 1) * sqrt(10 * (double)step / 200) / 160;
    }
    assert_relative(mean, sqrt(2 * toughness * sqrt(toughness * rigidity) / 3), 0.01);
    rig_destroy(&model);
}

/* The adhesive is open for about one element ahead of the tip, or three, and pressed beyond. */
static void the_pressed_zone_ahead_of_a_tip_does_not_hold_it_back(void **state)
{
    (void)state;
    check_steel_cantilevers(2e4);
    check_steel_cantilevers(1e3);
}

/* A lever of 0 makes it end-notched flexure. */
static rig bending_specimen(double lever, double displacement, constants glue)
{
    const double poisson[3] = {0.32, 0.32, 0.45};
    rig model = rig_create();
    RIG_DRAW(&model, "upper", {"upper-crack", -5, 0}, {"above", 25.4, 0}, {NULL, 105.8, 0},
             {NULL, 105.8, 2.25}, {"punch", 51.4, 2.25}, {NULL, 49.4, 2.25}, {"hinge", 1, 2.25},
             {NULL, -1, 2.25}, {NULL, -5, 2.25});
    RIG_DRAW(&model, "lower", {NULL, -5, -2.25}, {"roller", -1, -2.25}, {NULL, 1, -2.25},
             {"pin", 99.8, -2.25}, {NULL, 101.8, -2.25}, {NULL, 105.8, -2.25}, {"below", 105.8, 0},
             {"lower-crack", 25.4, 0}, {NULL, -5, 0});
    must(&model, ecbem_geometry_set_refinement(model.geometry, 0.5));
    add_ply(&model, "upper", 161000, 11380, 5200, poisson);
    add_ply(&model, "lower", 161000, 11380, 5200, poisson);
    rig_load(&model, "roller", ECBEM_CONDITION_MEAN_UY, 0, NULL);
    rig_load(&model, "pin", ECBEM_CONDITION_MEAN_UX, 0, NULL);
    rig_load(&model, "pin", ECBEM_CONDITION_MEAN_UY, 0, NULL);
    rig_join(&model, "joint",
             glue.of[ECBEM_SHEAR_STRENGTH] > 0 ? ECBEM_LAW_BILINEAR : ECBEM_LAW_BRITTLE, "above",
             "below", glue);
    rig_join(&model, "precrack", ECBEM_LAW_CONTACT, "upper-crack", "lower-crack",
             (constants){{[ECBEM_FRICTION] = glue.of[ECBEM_FRICTION]}});
    rig_assemble(&model);
    must(&model, ecbem_solver_add_linked_load(
                     model.solver, "lever", 2, (const char *const[]){"hinge", "punch"},
                     (const double[]){0, lever / 50.4, 0, -1 - lever / 50.4}, displacement, NULL));
    must(&model, ecbem_solver_set_width(model.solver, 25.4));
    return model;
}

static const constants RESIN = {{1e5, 1e5, 0.212, 0.774, 2.1}};

static void mixed_mode_bending_starts_at_the_right_force(void **state)
{
    (void)state;
    const double levers[] = {92.9, 41.3, 27.3};
    const double forces[] = {126.8, 379.7, 727.0};
    for (size_t k = 0; k < 3; k++) {
        rig model = bending_specimen(levers[k], 1.8, RESIN);
        rig_run(&model, 1, 400);
        double peak = 0;
        for (size_t step = 0; step <= 400; step++) {
            double force;
            double displacement;
            must(&model,
                 ecbem_solver_get_linked_load(model.solver, step, "lever", &force, &displacement));
            peak = fmax(peak, force);
        }
        assert_true(rig_debonded(&model, 400) > 1);
        assert_relative(peak, forces[k], 0.03);
        rig_destroy(&model);
    }
}

static double lost_share(const rig *model, size_t step)
{
    return rig_quantity(model, step, ECBEM_ENERGY_LOST) /
           rig_quantity(model, step, ECBEM_ENERGY_WORK);
}

/* Takes two copies of a specimen. Returns the share of the work that the run of short steps loses.
 */
static double compare_steps(rig coarse, rig fine, double length_tolerance)
{
    rig_run(&coarse, 1, 10);
    rig_run(&fine, 1, 1000);
    assert_true(rig_debonded(&fine, 1000) > 10);
    assert_near(rig_debonded(&coarse, 10), rig_debonded(&fine, 1000), length_tolerance);
    const double lost = lost_share(&fine, 1000);
    rig_destroy(&coarse);
    rig_destroy(&fine);
    return lost;
}

static void stable_growth_closes_the_energy_balance(void **state)
{
    (void)state;
    assert_near(compare_steps(double_cantilever(ECBEM_LAW_BILINEAR, 30),
                              double_cantilever(ECBEM_LAW_BILINEAR, 30), 0.5),
                0, 0.005);
    assert_near(
        compare_steps(bending_specimen(92.9, 3.5, RESIN), bending_specimen(92.9, 3.5, RESIN), 0.5),
        0, 0.005);
}

/* Growth is stable, so the work is conserved, although each point passes from shear to opening
 * within a step. */
static void a_cohesive_crack_of_mixed_mode_keeps_the_energy_balance(void **state)
{
    (void)state;
    constants cohesive = RESIN;
    cohesive.of[ECBEM_NORMAL_STRENGTH] = 60;
    cohesive.of[ECBEM_SHEAR_STRENGTH] = 115;
    rig model = bending_specimen(41.3, 1.8, cohesive);
    rig_run(&model, 1, 100);
    assert_true(rig_debonded(&model, 100) > 10);
    assert_near(lost_share(&model, 100), 0, 0.02);
    rig_destroy(&model);
}

/* A short crack in end-notched flexure is unstable. It jumps, and the jump's energy is reported. */
static void a_snap_back_jumps_and_reports_its_loss(void **state)
{
    (void)state;
    constants cohesive = RESIN;
    cohesive.of[ECBEM_NORMAL_STRENGTH] = 60;
    cohesive.of[ECBEM_SHEAR_STRENGTH] = 90;
    cohesive.of[ECBEM_FRICTION] = 0.1;
    const constants glues[] = {RESIN, cohesive};
    for (size_t k = 0; k < 2; k++) {
        const double lost = compare_steps(bending_specimen(0, 1.6, glues[k]),
                                          bending_specimen(0, 1.6, glues[k]), 1.2);
        assert_true(lost > 0.01 && lost < 0.05);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crack_grows_at_its_toughness_on_a_coarse_mesh),
        cmocka_unit_test(the_pressed_zone_ahead_of_a_tip_does_not_hold_it_back),
        cmocka_unit_test(mixed_mode_bending_starts_at_the_right_force),
        cmocka_unit_test(stable_growth_closes_the_energy_balance),
        cmocka_unit_test(a_cohesive_crack_of_mixed_mode_keeps_the_energy_balance),
        cmocka_unit_test(a_snap_back_jumps_and_reports_its_loss),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
