/* The automatic mesh. Expected values are the rules of doc/meshing.md. */
#include "geometry/model.h"

static ecbem_geometry *strip(placement view, stroke glued)
{
    glued.name = "glued";
    ecbem_geometry *geometry = new_body("strip");
    LOOP(geometry, view, glued, {{225, 0}}, {{250, 0}, "clamp"}, {{250, 12.5}}, {{0, 12.5}});
    return geometry;
}

static const element *element_from(const boundary_mesh *mesh, point place, double tolerance)
{
    for (size_t i = 0; i < mesh->element_count; i++) {
        if (point_distance(mesh->nodes[mesh_node(mesh, i, 0)], place) <= tolerance) {
            return &mesh->elements[i];
        }
    }
    fail_msg("no element starts at (%g, %g)", place.x, place.y);
    return mesh->elements;
}

static double size_at(const boundary_mesh *mesh, point corner)
{
    return element_length(mesh, (size_t)(element_from(mesh, corner, 0) - mesh->elements));
}

static void assert_bounded_growth(const boundary_mesh *mesh)
{
    for (size_t i = 0; i < mesh->element_count; i++) {
        const double ratio = element_length(mesh, i) / element_length(mesh, mesh->elements[i].next);
        assert_near(log(ratio), 0, log(10));
    }
}

static void assert_same_mesh(const boundary_mesh *plain, const boundary_mesh *moved, placement view)
{
    assert_int_equal(moved->element_count, plain->element_count);
    for (size_t i = 0; i < plain->element_count; i++) {
        element_from(moved, placed(view, plain->nodes[mesh_node(plain, i, 0)]), 1e-6 * view.scale);
    }
}

static void strip_is_coarse_off_its_interface(void **state)
{
    (void)state;
    model made = joined("glued", NULL);
    made.process_zone = 2.5;
    model_build(&made, strip(PLAIN, (stroke){0}));
    const boundary_mesh *mesh = made.meshes;
    assert_int_equal(mesh->order, 3);
    const size_t glued = elements_on(mesh, "glued");
    assert_between(glued, 90, 93);
    assert_between(mesh->element_count - glued, 20, 40);
    for (size_t i = 2; i + 2 < glued; i++) {
        assert_relative(element_length(mesh, i), 2.5, 0.02);
    }
    assert_true(size_at(mesh, (point){250, 12.5}) < 12.5 / 10);
    assert_true(size_at(mesh, (point){0, 12.5}) > 12.5 / 4);
    assert_bounded_growth(mesh);
    arena_free(&made.pool);
}

static void slender_body_is_sized_by_its_thickness(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_body("foil");
    draw_box(geometry, PLAIN, (point){0, 0}, (point){300, 1});
    model made = {0};
    model_build(&made, geometry);
    assert_between(elements_on(made.meshes, "top"), 100, 101);
    assert_int_equal(elements_on(made.meshes, "left"), 1);
    arena_free(&made.pool);
}

static void user_settings_are_obeyed(void **state)
{
    (void)state;
    for (size_t refinement = 1; refinement <= 3; refinement++) {
        ecbem_geometry *geometry = strip(PLAIN, (stroke){.elements = 54});
        assert_ok(ecbem_geometry_set_refinement(geometry, (double)refinement));
        model made = joined("glued", NULL);
        made.process_zone = 1;
        model_build(&made, geometry);
        assert_int_equal(elements_on(made.meshes, "glued"), 54 * refinement);
        assert_int_equal(elements_on(made.meshes, "clamp") % refinement, 0);
        assert_relative(element_length(made.meshes, 0), 225.0 / 54 / (double)refinement, 1e-14);
        arena_free(&made.pool);
    }
    /* A size replaces the process zone and the thickness, and keeps the grading. */
    ecbem_geometry *geometry = strip(PLAIN, (stroke){.size = 45});
    assert_ok(ecbem_geometry_set_mesh_size(geometry, 2));
    model made = joined("glued", NULL);
    made.process_zone = 1;
    model_build(&made, geometry);
    assert_between(elements_on(made.meshes, "glued"), 6, 10);
    assert_between(elements_on(made.meshes, "clamp"), 8, 12);
    arena_free(&made.pool);
}

static void paper_mesh_is_not_graded(void **state)
{
    (void)state;
    ecbem_geometry *geometry = strip(PLAIN, (stroke){0});
    assert_ok(ecbem_geometry_set_discretisation(geometry, ECBEM_DISCRETISATION_PAPER));
    assert_ok(ecbem_geometry_set_mesh_size(geometry, 12.5 / 3));
    model made = joined("glued", NULL);
    model_build(&made, geometry);
    assert_int_equal(made.meshes->order, 1);
    assert_int_equal(made.meshes->element_count, 126);
    for (size_t i = 0; i < 126; i++) {
        assert_relative(element_length(made.meshes, i), 12.5 / 3, 1e-13);
    }
    arena_free(&made.pool);
}

static void only_singular_corners_are_graded(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_body("ell");
    LOOP(geometry, PLAIN, {{0, 0}, "x-axis"}, {{2, 0}, "load"}, {{2, 1}}, {{1, 1}}, {{1, 2}},
         {{0, 2}, "y-axis"});
    model made = {0};
    model_build(&made, geometry);
    assert_true(size_at(made.meshes, (point){1, 1}) < 0.02);
    const point smooth[] = {{0, 0}, {2, 0}, {1, 2}, {0, 2}};
    for (size_t i = 0; i < COUNT(smooth); i++) {
        assert_true(size_at(made.meshes, smooth[i]) > 0.4);
    }
    assert_bounded_growth(made.meshes);
    arena_free(&made.pool);
}

static void circles_and_their_polygons_need_no_grading(void **state)
{
    (void)state;
    const size_t counts[MAX_ORDER] = {120, 40, 16};
    for (size_t order = 1; order <= MAX_ORDER; order++) {
        ecbem_geometry *geometry = new_body("plate");
        draw_box(geometry, PLAIN, (point){-20, -20}, (point){20, 20});
        draw_circle(geometry, PLAIN, "hole", (point){-8, 0}, 1);
        draw_round(geometry, PLAIN, (stroke){.name = "polygon", .centre = {8, 0}}, 1, 18, 0);
        assert_ok(ecbem_geometry_set_order(geometry, order));
        model made = {0};
        model_build(&made, geometry);
        assert_int_equal(elements_on(made.meshes, "hole"), counts[order - 1]);
        assert_int_equal(elements_on(made.meshes, "polygon"), 18);
        arena_free(&made.pool);
    }
}

static void small_hole_refines_the_edge_beside_it(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_body("plate");
    draw_box(geometry, PLAIN, (point){0, 0}, (point){100, 100});
    draw_circle(geometry, PLAIN, "hole", (point){37, 0.3}, 0.1);
    model made = {0};
    model_build(&made, geometry);
    double shortest = INFINITY;
    for (size_t i = 0; i < elements_on(made.meshes, "bottom"); i++) {
        shortest = fmin(shortest, element_length(made.meshes, i));
    }
    assert_true(shortest < 0.6);
    assert_between(made.meshes->element_count, 30, 45);
    assert_bounded_growth(made.meshes);
    arena_free(&made.pool);
}

static void wedges_and_cusps_take_few_elements(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_geometry();
    BODY(geometry, PLAIN, "wedge", {{2, 0}}, {{3, 0}}, {{3, tan(M_PI / 36)}});
    BODY(geometry, PLAIN, "fillet", {{1, 0}}, {{1, 1}}, {{0, 1}, NULL, true});
    model made = {0};
    model_build(&made, geometry);
    assert_between(made.meshes[0].element_count, 25, 50);
    assert_between(made.meshes[1].element_count, 15, 60);
    arena_free(&made.pool);
}

static void twins_share_one_setting_and_keep_two(void **state)
{
    (void)state;
    model made = joined("upper", "lower");
    model_build(&made, two_blocks(PLAIN, (stroke){.elements = 7}, (stroke){0}, 20));
    assert_int_equal(made.joint.element_count, 7);
    assert_int_equal(made.joint.nodes[10].term_count, 2);
    arena_free(&made.pool);

    made = joined("upper", "lower");
    model_build(&made, two_blocks(PLAIN, (stroke){.elements = 7}, (stroke){.elements = 40}, 20));
    assert_int_equal(elements_on(&made.meshes[0], "sole"), 7);
    assert_int_equal(elements_on(&made.meshes[1], "deck"), 40);
    assert_int_equal(made.joint.element_count, 20);
    arena_free(&made.pool);
}

static void joined_meshes_do_not_depend_on_the_drawing(void **state)
{
    (void)state;
    model plain = joined("upper", "lower");
    plain.tied = true;
    model_build(&plain, two_blocks(PLAIN, (stroke){0}, (stroke){0}, 20));
    assert_true(size_at(plain.meshes, (point){3, 0}) < 0.02);
    uint64_t seed = 5;
    for (size_t trial = 0; trial < 100; trial++) {
        const placement view = random_placement(&seed);
        model moved = joined("upper", "lower");
        moved.tied = true;
        model_build(&moved, two_blocks(view, (stroke){0}, (stroke){0}, 20));
        for (size_t part = 0; part < 2; part++) {
            assert_same_mesh(&plain.meshes[part], &moved.meshes[(part + view.first / 4) % 2], view);
        }
        arena_free(&moved.pool);
    }
    arena_free(&plain.pool);
}

/* Corners on a grid of whole numbers make as many ties as can be. */
static ecbem_geometry *random_skyline(uint64_t seed, placement view)
{
    stroke strokes[14] = {{{12, 0}}, {{0, 0}}};
    for (size_t i = 0; i < 6; i++) {
        const double height = floor(random_between(&seed, 1, 5));
        const double inset = floor(random_between(&seed, 0, 2));
        strokes[2 + 2 * i].from = (point){2 * (double)i + (i == 0 ? 0 : 0.5), height};
        strokes[3 + 2 * i].from = (point){2 * (double)i + 2 - inset, height};
        strokes[2 + 2 * i].name = random_between(&seed, 0, 1) < 0.3 ? "clamp" : NULL;
    }
    ecbem_geometry *geometry = new_body("skyline");
    draw_loop(geometry, view, COUNT(strokes), strokes);
    draw_circle(geometry, view, NULL, (point){floor(random_between(&seed, 2, 10)), 0.5}, 0.25);
    return geometry;
}

static void random_outlines_mesh_alike_anywhere(void **state)
{
    (void)state;
    for (uint64_t trial = 0; trial < 100; trial++) {
        uint64_t seed = 1000 + trial;
        const placement view = random_placement(&seed);
        model plain = {0};
        model moved = {0};
        model_build(&plain, random_skyline(trial, PLAIN));
        model_build(&moved, random_skyline(trial, view));
        assert_same_mesh(plain.meshes, moved.meshes, view);
        assert_bounded_growth(plain.meshes);
        arena_free(&plain.pool);
        arena_free(&moved.pool);
    }
}

static void mesh_that_is_too_fine_is_refused(void **state)
{
    (void)state;
    model made = joined("glued", NULL);
    model_refuse(&made, strip(PLAIN, (stroke){.size = 1e-30}), ECBEM_ERROR_LIMIT, "edge 'glued'");
    made = joined("glued", NULL);
    model_refuse(&made, strip(PLAIN, (stroke){.elements = SIZE_MAX}), ECBEM_ERROR_LIMIT,
                 "fewer elements");
    made = joined("glued", NULL);
    made.process_zone = 1e-9;
    model_refuse(&made, strip(PLAIN, (stroke){0}), ECBEM_ERROR_LIMIT, "process zone");

    ecbem_geometry *geometry = new_body("foil");
    draw_box(geometry, PLAIN, (point){0, 0}, (point){1e7, 1});
    made = (model){0};
    model_refuse(&made, geometry, ECBEM_ERROR_LIMIT, "slender");

    geometry = new_body("disc");
    draw_round(geometry, PLAIN, (stroke){0}, 1, MOST_ELEMENTS + 1, 0);
    made = (model){0};
    model_refuse(&made, geometry, ECBEM_ERROR_LIMIT, "5001 edges");
}

static void elements_must_tile_the_outline(void **state)
{
    (void)state;
    model made = {0};
    model_build(&made, strip(PLAIN, (stroke){0}));
    made.meshes->element_count--;
    assert_int_equal(mesh_complete(made.meshes, &made.pool, &made.why), ECBEM_ERROR_MODEL);
    made.meshes->element_count++;
    made.meshes->elements[1].from /= 2;
    assert_int_equal(mesh_complete(made.meshes, &made.pool, &made.why), ECBEM_ERROR_MODEL);
    arena_free(&made.pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strip_is_coarse_off_its_interface),
        cmocka_unit_test(slender_body_is_sized_by_its_thickness),
        cmocka_unit_test(user_settings_are_obeyed),
        cmocka_unit_test(paper_mesh_is_not_graded),
        cmocka_unit_test(only_singular_corners_are_graded),
        cmocka_unit_test(circles_and_their_polygons_need_no_grading),
        cmocka_unit_test(small_hole_refines_the_edge_beside_it),
        cmocka_unit_test(wedges_and_cusps_take_few_elements),
        cmocka_unit_test(twins_share_one_setting_and_keep_two),
        cmocka_unit_test(joined_meshes_do_not_depend_on_the_drawing),
        cmocka_unit_test(random_outlines_mesh_alike_anywhere),
        cmocka_unit_test(mesh_that_is_too_fine_is_refused),
        cmocka_unit_test(elements_must_tile_the_outline),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
