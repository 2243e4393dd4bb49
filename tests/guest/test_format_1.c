/* A checkpoint that release 1.0 wrote must open in every later one:  test_format_1 CHECKPOINT.
 * Neither that file nor this model may change. The model has something of all that a fingerprint
 * covers. `test_format_1 CHECKPOINT write` made the file. */
#include "check.h"

#include <stdio.h>

static const char *path;

static double ramp(double x, double y, void *context)
{
    (void)context;
    return (x + y) / 64;
}

static ecbem_geometry *draw(void)
{
    ecbem_geometry *geometry;
    assert_ok(ecbem_geometry_create(&geometry));
    assert_ok(ecbem_geometry_set_order(geometry, 2));
    assert_ok(ecbem_geometry_set_mesh_size(geometry, 4));
    assert_ok(ecbem_geometry_set_refinement(geometry, 0.5));
    assert_ok(ecbem_geometry_begin_body(geometry, "lower"));
    assert_ok(ecbem_geometry_add_line(geometry, "base", 0, 0));
    assert_ok(ecbem_geometry_set_edge_elements(geometry, NULL, 3));
    assert_ok(ecbem_geometry_add_arc(geometry, "nose", 12, 0, 10, 1));
    assert_ok(ecbem_geometry_add_line(geometry, "seat", 12, 2));
    assert_ok(ecbem_geometry_set_edge_elements(geometry, NULL, 4));
    assert_ok(ecbem_geometry_add_line(geometry, "axis", 0, 2));
    assert_ok(ecbem_geometry_begin_body(geometry, "upper"));
    assert_ok(ecbem_geometry_add_line(geometry, "sole", 0, 2));
    assert_ok(ecbem_geometry_set_edge_elements(geometry, NULL, 5));
    assert_ok(ecbem_geometry_add_line(geometry, "grip", 12, 2));
    assert_ok(ecbem_geometry_add_curve(geometry, "top", 12, 3, 1, (const double[]){6, 3.5}));
    assert_ok(ecbem_geometry_set_edge_size(geometry, NULL, 6));
    assert_ok(ecbem_geometry_add_line(geometry, "tail", 0, 3));
    return geometry;
}

static void add_bodies(ecbem_solver *solver)
{
    ecbem_geometry *geometry = draw();
    ecbem_subdomain *body;
    assert_ok(ecbem_subdomain_create(geometry, "lower", &body));
    assert_ok(ecbem_subdomain_set_isotropic(body, 7000, 0.3));
    assert_ok(ecbem_subdomain_set_expansion(body, (const double[]){2e-5, 2e-5, 2e-5}));
    assert_ok(ecbem_subdomain_add_heating(body, 40, "oven"));
    assert_ok(ecbem_subdomain_add_condition(body, "axis", ECBEM_CONDITION_UX, 0, NULL));
    assert_ok(ecbem_solver_add_subdomain(solver, body));
    ecbem_subdomain_destroy(body);
    assert_ok(ecbem_subdomain_create(geometry, "upper", &body));
    assert_ok(ecbem_subdomain_set_orthotropic(body, (const double[]){14000, 1000, 1000},
                                              (const double[]){0.3, 0.3, 0.4}, 500, 0.2));
    assert_ok(ecbem_subdomain_add_condition(body, "tail", ECBEM_CONDITION_MEAN_UX, 0, NULL));
    assert_ok(ecbem_subdomain_add_varying_condition(body, "top", ECBEM_CONDITION_PRESSURE, ramp,
                                                    NULL, NULL));
    assert_ok(ecbem_solver_add_subdomain(solver, body));
    ecbem_subdomain_destroy(body);
    ecbem_geometry_destroy(geometry);
}

static void add_interfaces(ecbem_solver *solver)
{
    ecbem_interfaces *set;
    assert_ok(ecbem_interfaces_create(&set));
    assert_ok(ecbem_interfaces_add(set, "mount", ECBEM_LAW_PLASTIC_SLIP, "base", NULL));
    assert_ok(ecbem_interfaces_set_layer(set, "mount", 2400, 0.33, 0.5));
    assert_ok(ecbem_interfaces_set_parameter(set, "mount", ECBEM_YIELD_STRESS, 1));
    assert_ok(ecbem_interfaces_set_parameter(set, "mount", ECBEM_HARDENING, 200));
    assert_ok(ecbem_interfaces_set_spaces(set, "mount", ECBEM_SPACE_CONSTANT,
                                          ECBEM_SPACE_CONTINUOUS_LINEAR));
    assert_ok(ecbem_interfaces_add(set, "joint", ECBEM_LAW_BILINEAR, "sole", "seat"));
    assert_ok(ecbem_interfaces_set_layer(set, "joint", 2400, 0.33, 0.2));
    assert_ok(ecbem_interfaces_set_parameter(set, "joint", ECBEM_FRACTURE_ENERGY, 0.1));
    assert_ok(ecbem_interfaces_set_parameter(set, "joint", ECBEM_NORMAL_STRENGTH, 5));
    assert_ok(ecbem_interfaces_set_parameter(set, "joint", ECBEM_SHEAR_STRENGTH, 7));
    assert_ok(ecbem_interfaces_set_parameter(set, "joint", ECBEM_FRICTION, 0.2));
    assert_ok(ecbem_interfaces_set_damage_profile(set, "joint", ramp, NULL));
    assert_ok(ecbem_solver_set_interfaces(solver, set));
    ecbem_interfaces_destroy(set);
}

static ecbem_solver *describe(void)
{
    ecbem_solver *solver;
    assert_ok(ecbem_solver_create(&solver));
    add_bodies(solver);
    add_interfaces(solver);
    assert_ok(ecbem_solver_add_linked_load(solver, "lever", 1, (const char *[]){"grip"},
                                           (const double[]){0.25, 1}, 0.1, "lift"));
    assert_ok(ecbem_solver_set_width(solver, 5));
    assert_ok(ecbem_solver_set_history(solver, "lift", 3, (const double[]){0, 0, 2, 1, 4, 3}));
    assert_ok(ecbem_solver_set_sine_history(solver, "oven", 0.5));
    return solver;
}

static double lever_force(ecbem_solver *solver, size_t step)
{
    double force;
    double displacement;
    assert_ok(ecbem_solver_get_linked_load(solver, step, "lever", &force, &displacement));
    return force;
}

static void write_checkpoint(void **state)
{
    (void)state;
    ecbem_solver *solver = describe();
    assert_ok(ecbem_solver_run(solver, 2, 2, NULL, NULL));
    assert_ok(ecbem_solver_save(solver, path));
    assert_ok(ecbem_solver_run(solver, 4, 4, NULL, NULL));
    double reaction[2];
    double debonded;
    assert_ok(ecbem_solver_get_edge_force(solver, 2, "axis", reaction));
    assert_ok(ecbem_solver_get_debonded_length(solver, 4, "joint", &debonded));
    printf("forces %.12g and %.12g, reaction %.12g, debonded %.12g\n", lever_force(solver, 2),
           lever_force(solver, 4), reaction[0], debonded);
    ecbem_solver_destroy(solver);
}

/* Regression values, from the uninterrupted run that wrote the file. */
static void opens_and_continues(void **state)
{
    (void)state;
    ecbem_solver *solver = describe();
    size_t steps;
    double reaction[2];
    double debonded;
    assert_ok(ecbem_solver_restore(solver, path));
    assert_ok(ecbem_solver_get_statistic(solver, ECBEM_STATISTIC_STORED_STEPS, &steps));
    assert_int_equal(steps, 3);
    assert_relative(lever_force(solver, 2), 31.1547921976, 1e-10);
    assert_ok(ecbem_solver_get_edge_force(solver, 2, "axis", reaction));
    assert_relative(reaction[0], 61.1775851824, 1e-6);
    assert_ok(ecbem_solver_run(solver, 4, 4, NULL, NULL));
    assert_relative(lever_force(solver, 4), 32.6522109263, 1e-6);
    assert_ok(ecbem_solver_get_debonded_length(solver, 4, "joint", &debonded));
    assert_relative(debonded, 4.66666666667, 1e-6);
    ecbem_solver_destroy(solver);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest reading[] = {cmocka_unit_test(opens_and_continues)};
    const struct CMUnitTest writing[] = {cmocka_unit_test(write_checkpoint)};
    path = argc > 1 ? argv[1] : NULL;
    return argc > 2 ? cmocka_run_group_tests(writing, NULL, NULL)
                    : cmocka_run_group_tests(reading, NULL, NULL);
}
