/* The subdomain handle and its conditions, right and wrong. */
#include "bem/specimen.h"

#define assert_refused(call, status, made, words)                            \
    do {                                                                     \
        assert_int_equal((call), (status));                                  \
        assert_mentions(ecbem_subdomain_message((made).subdomain), (words)); \
    } while (0)

static specimen new_box(void)
{
    specimen made = {2, 1, aluminium()};
    specimen_begin(&made, box_body(PLAIN, (point){2, 1}));
    return made;
}

/* Frees the specimen. */
static void check_model_refused(specimen *made, const char *words)
{
    ecbem_status status = specimen_pose(made);
    status = status == ECBEM_OK ? specimen_condense(made) : status;
    assert_int_equal(status, ECBEM_ERROR_MODEL);
    assert_mentions(made->why.text, words);
    specimen_end(made);
}

static void null_gets_a_status(void **unused)
{
    (void)unused;
    const double three[3] = {1, 1, 1};
    ecbem_subdomain *subdomain = NULL;
    const ecbem_status results[] = {
        ecbem_subdomain_create(NULL, "body", &subdomain),
        ecbem_subdomain_set_plane(NULL, ECBEM_PLANE_STRESS),
        ecbem_subdomain_set_isotropic(NULL, 1, 0),
        ecbem_subdomain_set_orthotropic(NULL, three, three, 1, 0),
        ecbem_subdomain_set_expansion(NULL, three),
        ecbem_subdomain_add_condition(NULL, "edge", ECBEM_CONDITION_UX, 0, NULL),
        ecbem_subdomain_add_varying_condition(NULL, "edge", ECBEM_CONDITION_UX, exact_ux, NULL,
                                              NULL),
        ecbem_subdomain_add_heating(NULL, 1, NULL),
    };
    for (size_t i = 0; i < COUNT(results); i++) {
        assert_int_equal(results[i], ECBEM_ERROR_ARGUMENT);
    }
    assert_string_equal(ecbem_subdomain_message(NULL), "");
    ecbem_subdomain_destroy(NULL);
}

static void a_subdomain_needs_a_body_and_a_material(void **unused)
{
    (void)unused;
    ecbem_geometry *geometry = box_body(PLAIN, (point){1, 1});
    specimen made = {0};
    assert_int_equal(ecbem_subdomain_create(geometry, "body", NULL), ECBEM_ERROR_ARGUMENT);
    assert_int_equal(ecbem_subdomain_create(geometry, NULL, &made.subdomain), ECBEM_ERROR_ARGUMENT);
    assert_int_equal(ecbem_subdomain_create(geometry, "boddy", &made.subdomain),
                     ECBEM_ERROR_ARGUMENT);
    assert_mentions(ecbem_geometry_message(geometry), "boddy");
    assert_null(made.subdomain);
    assert_ok(ecbem_subdomain_create(geometry, "body", &made.subdomain));
    ecbem_geometry_destroy(geometry);
    check_model_refused(&made, "has no material");
}

static void bad_materials_are_named(void **unused)
{
    (void)unused;
    specimen made = new_box();
    ecbem_subdomain *handle = made.subdomain;
    const ecbem_status bad = ECBEM_ERROR_ARGUMENT;
    const double young[3] = {1, 4, 4};
    const double fine[3] = {0.1, 0.1, 0.1};
    assert_refused(ecbem_subdomain_set_isotropic(handle, -1, 0.3), bad, made, "Young's modulus");
    assert_refused(ecbem_subdomain_set_isotropic(handle, NAN, 0.3), bad, made, "Young's modulus");
    assert_refused(ecbem_subdomain_set_isotropic(handle, 1, 0.5), bad, made, "below 0.5");
    assert_refused(ecbem_subdomain_set_isotropic(handle, 1, -1), bad, made, "above -1");
    assert_refused(ecbem_subdomain_set_plane(handle, (ecbem_plane)99), bad, made, "plane");
    assert_refused(ecbem_subdomain_set_orthotropic(handle, NULL, fine, 1, 0), bad, made, "young");
    assert_refused(ecbem_subdomain_set_orthotropic(handle, young, fine, 0, 0), bad, made,
                   "shear_12");
    assert_refused(ecbem_subdomain_set_orthotropic(handle, young, fine, 1, INFINITY), bad, made,
                   "angle");
    assert_refused(ecbem_subdomain_set_orthotropic(handle, young, (double[]){0.1, 0.6, 0.1}, 1, 0),
                   bad, made, "poisson_13 is 0.6");
    assert_refused(ecbem_subdomain_set_orthotropic(handle, young, (double[]){0.3, 0.3, 0.6}, 1, 0),
                   bad, made, "together too large");
    assert_refused(ecbem_subdomain_set_expansion(handle, (double[]){0, NAN, 0}), bad, made,
                   "expansion");
    assert_refused(ecbem_subdomain_set_expansion(handle, NULL), bad, made, "expansion");
    assert_refused(ecbem_subdomain_add_heating(handle, NAN, NULL), bad, made, "temperature");

    /* None of that has touched the aluminium. */
    assert_ok(specimen_pose(&made));
    assert_relative(material_modulus_along(made.source.solids, (point){1, 0}),
                    70000 / (1 - 0.35 * 0.35), 1e-14);
    specimen_end(&made);
}

static ecbem_status add(const specimen *made, const char *edge, ecbem_condition kind, double value)
{
    return ecbem_subdomain_add_condition(made->subdomain, edge, kind, value, NULL);
}

static void bad_conditions_are_named(void **unused)
{
    (void)unused;
    specimen made = new_box();
    const ecbem_status bad = ECBEM_ERROR_ARGUMENT;
    assert_refused(add(&made, "side", ECBEM_CONDITION_UX, 0), bad, made, "no edge named 'side'");
    assert_refused(add(&made, NULL, ECBEM_CONDITION_UX, 0), bad, made, "edge");
    assert_refused(add(&made, "top", (ecbem_condition)99, 0), bad, made, "condition");
    assert_refused(add(&made, "top", ECBEM_CONDITION_TY, INFINITY), bad, made, "ty");
    assert_refused(ecbem_subdomain_add_varying_condition(
                       made.subdomain, "top", ECBEM_CONDITION_MEAN_UX, exact_ux, NULL, NULL),
                   bad, made, "a pin cannot vary");
    assert_refused(ecbem_subdomain_add_varying_condition(made.subdomain, "top", ECBEM_CONDITION_UX,
                                                         NULL, NULL, NULL),
                   bad, made, "profile");

    const ecbem_status conflict = ECBEM_ERROR_MODEL;
    specimen_clamp(&made, "left");
    assert_refused(add(&made, "left", ECBEM_CONDITION_UX, 1), conflict, made, "ux twice");
    assert_refused(add(&made, "left", ECBEM_CONDITION_TY, 1), conflict, made, "uy and ty");
    assert_refused(add(&made, "left", ECBEM_CONDITION_MEAN_UX, 1), conflict, made,
                   "ux and mean_ux");
    assert_refused(add(&made, "left", ECBEM_CONDITION_PRESSURE, 1), conflict, made, "pressure");
    assert_ok(
        ecbem_subdomain_add_condition(made.subdomain, "left", ECBEM_CONDITION_UX, 1, "other"));
    specimen_solve(&made);
    assert_true(largest_displacement(&made) == 0);
    specimen_end(&made);
}

static void displacements_must_meet_at_corners(void **unused)
{
    (void)unused;
    specimen made = new_box();
    specimen_clamp(&made, "left");
    specimen_add(&made, "top", ECBEM_CONDITION_UX, 0.25);
    check_model_refused(&made, "at (0, 1), ux jumps by 0.25");

    made = new_box();
    specimen_clamp(&made, "left");
    assert_ok(ecbem_subdomain_add_condition(made.subdomain, "top", ECBEM_CONDITION_UY, 1, "other"));
    check_model_refused(&made, "which that load does not move");
}

static void two_names_of_one_edge_can_conflict(void **unused)
{
    (void)unused;
    ecbem_geometry *geometry = new_body("body");
    assert_ok(ecbem_geometry_add_line(geometry, "base", 0, 0));
    assert_ok(ecbem_geometry_add_edge_name(geometry, "sole"));
    assert_ok(ecbem_geometry_add_line(geometry, NULL, 1, 0));
    assert_ok(ecbem_geometry_add_line(geometry, NULL, 0, 1));
    specimen made = {1, 1, aluminium()};
    specimen_begin(&made, geometry);
    specimen_clamp(&made, "base");
    specimen_add(&made, "sole", ECBEM_CONDITION_TX, 1);
    check_model_refused(&made, "'base' and 'sole' name the same edge");
}

static double pole_at_the_origin(double x, double y, void *context)
{
    (void)context;
    return x + y > 0 ? 1 / (x + y) : INFINITY;
}

static void a_profile_must_be_finite(void **unused)
{
    (void)unused;
    specimen made = new_box();
    assert_ok(ecbem_subdomain_add_varying_condition(made.subdomain, "left", ECBEM_CONDITION_TX,
                                                    pole_at_the_origin, NULL, NULL));
    check_model_refused(&made, "tx on edge 'left' of body 'body' fails at (0, 0)");
}

static void a_loose_body_is_refused(void **unused)
{
    (void)unused;
    specimen made = new_box();
    check_model_refused(&made, "free to move along x");
    made = new_box();
    specimen_add(&made, "left", ECBEM_CONDITION_UX, 0);
    check_model_refused(&made, "free to move along y");
    made = new_box();
    specimen_add(&made, "bottom", ECBEM_CONDITION_UX, 0);
    specimen_add(&made, "left", ECBEM_CONDITION_UY, 0);
    check_model_refused(&made, "free to rotate");
}

/* Lame's tube, on two planes of symmetry. */
static void pressure_follows_a_curved_edge(void **unused)
{
    (void)unused;
    ecbem_geometry *geometry = new_body("body");
    LOOP(geometry, PLAIN, {{1, 0}, "x-axis"}, {{2, 0}, .arc = true}, {{0, 2}, "y-axis"},
         {{0, 1}, "bore", .arc = true});
    specimen made = {3, 12, aluminium(), .exact = lame_tube};
    specimen_begin(&made, geometry);
    specimen_add(&made, "x-axis", ECBEM_CONDITION_UY, 0);
    specimen_add(&made, "y-axis", ECBEM_CONDITION_UX, 0);
    specimen_add(&made, "bore", ECBEM_CONDITION_PRESSURE, 1);
    specimen_solve(&made);
    double integrals[4];
    edge_integrals(&made, "x-axis", integrals);
    assert_relative(integrals[1], -1, 1e-12);
    assert_near(displacement_error(&made), 0, 1e-5);
    assert_near(boundary_stress_error(&made), 0, 1e-3);
    specimen_end(&made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(null_gets_a_status),
        cmocka_unit_test(a_subdomain_needs_a_body_and_a_material),
        cmocka_unit_test(bad_materials_are_named),
        cmocka_unit_test(bad_conditions_are_named),
        cmocka_unit_test(displacements_must_meet_at_corners),
        cmocka_unit_test(two_names_of_one_edge_can_conflict),
        cmocka_unit_test(a_profile_must_be_finite),
        cmocka_unit_test(a_loose_body_is_refused),
        cmocka_unit_test(pressure_follows_a_curved_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
