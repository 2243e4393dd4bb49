/* Checkpoints that release 1.0 wrote must open in every later one:  test_format_1 FOLDER.
 * Neither those files nor their models may change. The model here has something of all that a
 * fingerprint covers, and the strips of specimen.c have each law and scheme. */
#include "check.h"
#include "guest/specimen.h"

#include <stdio.h>

static const char *folder;

static void restore(ecbem_solver *solver, const char *name)
{
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    assert_ok(ecbem_solver_restore(solver, path));
}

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

/* Per width, at the last step that is stored. */
static double shear_force(ecbem_solver *solver, const char *name, ecbem_interface_field field)
{
    double weights[64];
    double tractions[64];
    size_t count;
    assert_ok(ecbem_solver_get_interface_size(solver, name, &count));
    assert_ok(
        ecbem_solver_get_interface_field(solver, 2, name, ECBEM_INTERFACE_WEIGHT, 64, weights));
    assert_ok(ecbem_solver_get_interface_field(solver, 2, name, field, 64, tractions));
    double force = 0;
    for (size_t k = 0; k < count; k++) {
        force += weights[k] * tractions[k];
    }
    return force;
}

/* The stored lever is a regression value, from the run that wrote the file, and the reaction
 * balances the lower body. The later steps must be
 * those of an uninterrupted run. */
static void opens_and_continues(void **state)
{
    (void)state;
    ecbem_solver *solver = describe();
    size_t steps;
    double reaction[2];
    double debonded;
    restore(solver, "checkpoint");
    assert_ok(ecbem_solver_get_statistic(solver, ECBEM_STATISTIC_STORED_STEPS, &steps));
    assert_int_equal(steps, 3);
    assert_relative(lever_force(solver, 2), 31.1547921976, 1e-10);
    assert_ok(ecbem_solver_get_edge_force(solver, 2, "axis", reaction));
    assert_relative(reaction[0],
                    5 * (shear_force(solver, "mount", ECBEM_INTERFACE_ADHESIVE_SHEAR_TRACTION) -
                         shear_force(solver, "joint", ECBEM_INTERFACE_SHEAR_TRACTION)),
                    1e-6);
    assert_ok(ecbem_solver_run(solver, 4, 4, NULL, NULL));
    ecbem_solver *whole = describe();
    double expected;
    assert_ok(ecbem_solver_run(whole, 4, 4, NULL, NULL));
    assert_relative(lever_force(solver, 4), lever_force(whole, 4), 1e-6);
    assert_ok(ecbem_solver_get_debonded_length(solver, 4, "joint", &debonded));
    assert_ok(ecbem_solver_get_debonded_length(whole, 4, "joint", &expected));
    assert_relative(debonded, expected, 1e-6);
    assert_true(debonded > 4);
    ecbem_solver_destroy(whole);
    ecbem_solver_destroy(solver);
}

typedef struct stored_strip {
    const char *name;
    specimen plan;
    double force;    /* at step 6, the last that is stored */
    double debonded; /* then */
} stored_strip;

static void check_strip(stored_strip *stored, bool adapts)
{
    ecbem_solver *solvers[2];
    double forces[2][2];
    double debonded;
    for (size_t k = 0; k < 2; k++) {
        assert_ok(specimen_build(&stored->plan, &solvers[k]));
        assert_ok(adapts ? ecbem_solver_set_tolerance(solvers[k], 0.01) : ECBEM_OK);
    }
    restore(solvers[0], stored->name);
    assert_ok(ecbem_solver_get_edge_force(solvers[0], 6, "grip", forces[0]));
    assert_relative(forces[0][0], stored->force, 1e-8);
    const char *name = stored->plan.bonds[0].name;
    assert_ok(ecbem_solver_get_debonded_length(solvers[0], 6, name, &debonded));
    assert_near(debonded, stored->debonded, 1e-9);
    for (size_t k = 0; k < 2; k++) {
        assert_ok(ecbem_solver_run(solvers[k], 1, 8, NULL, NULL));
        assert_ok(ecbem_solver_get_edge_force(solvers[k], 8, "grip", forces[k]));
        assert_ok(ecbem_solver_get_debonded_length(solvers[k], 8, name, &debonded));
        assert_between(debonded, stored->debonded, 18 + 1e-9);
        ecbem_solver_destroy(solvers[k]);
    }
    /* Plastic slip remembers that the stored front hopped from node to node. */
    const bool remembers = stored->plan.bonds[0].law == ECBEM_LAW_PLASTIC_SLIP;
    assert_near(forces[0][0], forces[1][0], (remembers ? 0.03 : 1e-3) * stored->force);
}

/* The values are regression values, which release 1.0 printed. */
static void each_law_and_scheme_opens_and_continues(void **state)
{
    (void)state;
    const ecbem_scheme local = ECBEM_SCHEME_LOCAL;
    const ecbem_scheme energetic = ECBEM_SCHEME_ENERGETIC;
    const ecbem_law slip = ECBEM_LAW_PLASTIC_SLIP;
    stored_strip strips[] = {
        {"elastic-local", specimen_strip(ECBEM_LAW_ELASTIC, local), 298.780469591, 0},
        {"elastic-energetic", specimen_strip(ECBEM_LAW_ELASTIC, energetic), 298.780469591, 0},
        {"brittle-local", specimen_strip(ECBEM_LAW_BRITTLE, local), 125.677201071, 6.5},
        {"brittle-energetic", specimen_strip(ECBEM_LAW_BRITTLE, energetic), 137.918942616, 5.5},
        {"bilinear-local", specimen_strip(ECBEM_LAW_BILINEAR, local), 127.98509842, 5.5},
        {"bilinear-energetic", specimen_strip(ECBEM_LAW_BILINEAR, energetic), 127.98509842, 5.5},
        {"plastic-slip-local", specimen_strip(slip, local), 164.809008787, 3.5},
        {"plastic-slip-energetic", specimen_strip(slip, energetic), 136.138249742, 5.5},
        {"plastic-slip-paper", specimen_paper(slip), 266.935321658, 9},
    };
    for (size_t k = 0; k < 2 * COUNT_OF(strips); k++) {
        check_strip(&strips[k / 2], k % 2 == 1);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(opens_and_continues),
        cmocka_unit_test(each_law_and_scheme_opens_and_continues),
    };
    folder = argc > 1 ? argv[1] : ".";
    return cmocka_run_group_tests(tests, NULL, NULL);
}
