/* Patch tests: closed forms that the elements can represent must come back to the accuracy of the
 * quadrature, on the boundary, next to it and inside. */
#include "bem/specimen.h"

static void check_patch(specimen made, ecbem_geometry *geometry, double tolerance)
{
    static const double depths[] = {0, 1e-9, 1e-6, 3e-3, 0.05, 0.5};
    specimen_solve_exact(&made, geometry);
    assert_near(displacement_error(&made), 0, tolerance);
    assert_near(traction_error(&made), 0, tolerance);
    assert_near(boundary_stress_error(&made), 0, tolerance);
    for (size_t i = 0; i < COUNT(depths); i++) {
        assert_near(error_at_depth(&made, depths[i]), 0, tolerance);
    }
    specimen_end(&made);
}

/* Every discretisation from `lowest`, in metal, in a laminate and in rubber. */
static void check_patches(size_t lowest, exact_field exact, ecbem_geometry *(*draw)(void),
                          double tolerance)
{
    const elastic_constants materials[] = {aluminium(), carbon(0.5),
                                           material_isotropic_constants(3, 0.499)};
    for (size_t order = lowest; order <= MAX_ORDER; order++) {
        for (size_t i = 0; i < COUNT(materials); i++) {
            check_patch((specimen){order, 2, materials[i], .exact = exact}, draw(), tolerance);
        }
    }
}

static void uniform_stress_around_a_hole(void **unused)
{
    (void)unused;
    check_patches(0, uniform_stress, plate_body, 1e-8);
}

static void rigid_motion_leaves_no_stress(void **unused)
{
    (void)unused;
    for (size_t order = 0; order <= MAX_ORDER; order++) {
        check_patch(
            (specimen){order, 2, material_isotropic_constants(1, 0.3), .exact = rigid_motion},
            tube_body(), 1e-9);
    }
}

static ecbem_geometry *tilted_bar(void)
{
    return bar_body((placement){.scale = 1, .angle = 2, .reversed = true});
}

static void bending_is_exact_from_order_two(void **unused)
{
    (void)unused;
    check_patches(2, pure_bending, tilted_bar, 1e-7);
}

static ecbem_geometry *slender_strip(void)
{
    ecbem_geometry *geometry = new_body("body");
    LOOP(geometry, PLAIN, {{0, -0.5}, .elements = 7}, {{200, -0.5}}, {{200, 0.5}, .elements = 9},
         {{0, 0.5}, "held"});
    return geometry;
}

/* Rounding grows as the fourth power of the slenderness, and with the bulk modulus. */
static void strip_of_200_to_1_bends(void **unused)
{
    (void)unused;
    check_patches(2, pure_bending, slender_strip, 2e-4);
    check_patch((specimen){3, 2, aluminium(), .exact = pure_bending}, slender_strip(), 2e-6);
}

static ecbem_geometry *wedge(void)
{
    ecbem_geometry *geometry = new_body("body");
    LOOP(geometry, PLAIN, {{0, 0}, .elements = 4}, {{10, 0}, "held"},
         {{10, 10 * tan(M_PI / 36)}, .elements = 3});
    return geometry;
}

static void wedge_of_five_degrees(void **unused)
{
    (void)unused;
    check_patches(0, uniform_stress, wedge, 1e-7);
    check_patches(2, pure_bending, wedge, 1e-7);
}

static void crack_drawn_as_a_narrow_slit(void **unused)
{
    (void)unused;
    for (size_t order = 1; order <= MAX_ORDER; order++) {
        ecbem_geometry *geometry = new_body("body");
        LOOP(geometry, PLAIN, {{0, 0}, .elements = 3}, {{10, 0}}, {{10, 1}, .elements = 3},
             {{5, 1.00001}, .elements = 2}, {{10, 1.00002}}, {{10, 2}, .elements = 3},
             {{0, 2}, "held", .elements = 2});
        check_patch((specimen){order, 1, carbon(1), .exact = uniform_stress}, geometry, 1e-8);
    }
}

static void arc_that_leaves_a_line_at_no_angle(void **unused)
{
    (void)unused;
    ecbem_geometry *geometry = new_body("body");
    LOOP(geometry, PLAIN, {{0, 0}, .arc = true, .centre = {0, 1}}, {{1, 1}}, {{3, 1}, "held"},
         {{3, 0}});
    check_patch((specimen){2, 4, aluminium(), .exact = uniform_stress}, geometry, 1e-7);
}

static void accuracy_lasts_up_to_isotropy(void **unused)
{
    (void)unused;
    for (int digits = 1; digits <= 17; digits++) {
        elastic_constants constants = aluminium();
        constants.isotropic = false;
        constants.angle = 0.3;
        constants.shear *= 1 + pow(-10, -digits);
        check_patch((specimen){2, 1, constants, .exact = pure_bending}, tilted_bar(), 1e-9);
    }
}

static void any_units_and_any_place(void **unused)
{
    (void)unused;
    uint64_t seed = 7;
    for (size_t trial = 0; trial < 24; trial++) {
        const placement view = random_placement(&seed);
        const double young = pow(10, random_between(&seed, -3, 12));
        check_patch((specimen){trial % 4, 2, material_isotropic_constants(young, 0.3),
                               .exact = uniform_stress},
                    bar_body(view), 1e-7);
    }
}

static void points_are_placed_by_the_true_outline(void **unused)
{
    (void)unused;
    specimen made = {1, 1, aluminium()};
    specimen_begin(&made, plate_body());
    assert_ok(specimen_pose(&made));
    const point inside[] = {{2, 0}, {3, 3}, {-3, 0.1}, {0.6, 0.8}, {0, -1}, {-2, 1}};
    const point outside[] = {{0, 0}, {0.59, 0.8}, {3.00001, 0}, {-4, 3}, {-4, 1}, {0, 5}};
    for (size_t i = 0; i < COUNT(inside); i++) {
        assert_true(field_contains(&made.mesh, inside[i]));
        assert_false(field_contains(&made.mesh, outside[i]));
    }
    specimen_end(&made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uniform_stress_around_a_hole),
        cmocka_unit_test(rigid_motion_leaves_no_stress),
        cmocka_unit_test(bending_is_exact_from_order_two),
        cmocka_unit_test(strip_of_200_to_1_bends),
        cmocka_unit_test(wedge_of_five_degrees),
        cmocka_unit_test(crack_drawn_as_a_narrow_slit),
        cmocka_unit_test(arc_that_leaves_a_line_at_no_angle),
        cmocka_unit_test(accuracy_lasts_up_to_isotropy),
        cmocka_unit_test(any_units_and_any_place),
        cmocka_unit_test(points_are_placed_by_the_true_outline),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
