/* Outlines: measures against closed forms, nesting, and what is refused. */
#include "geometry/geometry.h"
#include "sketch.h"

#define assert_refused(words, ...)                  \
    do {                                            \
        ecbem_geometry *drawn_ = new_body("plate"); \
        LOOP(drawn_, PLAIN, __VA_ARGS__);           \
        expect_refusal(drawn_, (words));            \
    } while (0)

/* Both destroy the geometry, whose body is "plate". */
static void expect_area(ecbem_geometry *geometry, double expected, double share)
{
    double area = 0;
    assert_ok(ecbem_geometry_get_body_area(geometry, "plate", &area));
    assert_relative(area, expected, share);
    ecbem_geometry_destroy(geometry);
}

static void expect_refusal(ecbem_geometry *geometry, const char *words)
{
    double area = 0;
    assert_int_equal(ecbem_geometry_get_body_area(geometry, "plate", &area), ECBEM_ERROR_MODEL);
    assert_mentions(ecbem_geometry_message(geometry), "'plate'");
    assert_mentions(ecbem_geometry_message(geometry), words);
    ecbem_geometry_destroy(geometry);
}

static void quarter_ring_measures_the_same_anywhere(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 50; trial++) {
        const placement view = random_placement(&seed);
        ecbem_geometry *geometry = new_body("plate");
        LOOP(geometry, view, {{4, 0}, "cut"}, {{10, 0}, "rim", true}, {{0, 10}, "cut"},
             {{0, 4}, "bore", true});
        double length = 0;
        assert_ok(ecbem_geometry_get_edge_length(geometry, NULL, "rim", &length));
        assert_relative(length, 5 * M_PI * view.scale, 1e-11);
        assert_ok(ecbem_geometry_get_edge_length(geometry, "plate", "cut", &length));
        assert_relative(length, 12 * view.scale, 1e-11);
        expect_area(geometry, 21 * M_PI * view.scale * view.scale, 1e-11);
    }
}

static void parabola_and_cubic_match_their_integrals(void **state)
{
    (void)state;
    /* y = 1 - x^2 */
    ecbem_geometry *geometry = new_body("plate");
    assert_ok(ecbem_geometry_add_curve(geometry, "arch", -1, 0, 1, (double[]){0, 1}));
    assert_ok(ecbem_geometry_add_line(geometry, NULL, 1, 0));
    double length = 0;
    assert_ok(ecbem_geometry_get_edge_length(geometry, NULL, "arch", &length));
    assert_relative(length, sqrt(5) + asinh(2) / 2, 1e-9);
    expect_area(geometry, 4.0 / 3, 1e-14);

    /* y = x^3 / 27 */
    geometry = new_body("plate");
    assert_ok(
        ecbem_geometry_add_curve(geometry, NULL, 0, 0, 2, (double[]){1, 1.0 / 27, 2, 8.0 / 27}));
    LOOP(geometry, PLAIN, {{3, 1}}, {{3, -1}}, {{0, -1}});
    expect_area(geometry, 3.75, 1e-14);
}

static void typed_arc_passes_through_both_ends(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_body("plate");
    LOOP(geometry, PLAIN, {{0, 0}}, {{1, 0}, "rim", true}, {{0.5, 0.866025}});
    arena pool = {0};
    size_t count = 0;
    shape *pieces = NULL;
    assert_ok(geometry_extract(geometry, "plate", &pool, &count, &pieces));
    const curve *arc = &pieces->segments[1].path;
    assert_near(point_distance(curve_at(arc, 1 - 1e-15), (point){0.5, 0.866025}), 0, 1e-14);
    arena_free(&pool);
    expect_area(geometry, M_PI / 6, 1e-6);
}

static void tangent_edges_and_thin_walls_are_accepted(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_body("plate");
    LOOP(geometry, PLAIN, {{1, 0}}, {{1, 1}}, {{0, 1}, NULL, true});
    expect_area(geometry, 1 - M_PI / 4, 1e-14);

    geometry = new_body("plate");
    draw_circle(geometry, PLAIN, NULL, (point){0, 0}, 1);
    draw_round(geometry, PLAIN, (stroke){.arc = true}, 1 - 1e-5, 3, 0.4);
    expect_area(geometry, M_PI * (2e-5 - 1e-10), 1e-9);
}

static void island_in_a_hole_is_a_piece(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (size_t trial = 0; trial < 20; trial++) {
        const placement view = trial == 0 ? PLAIN : random_placement(&seed);
        const double radii[] = {2, 4, 1, 3};
        ecbem_geometry *geometry = new_body("plate");
        for (size_t i = 0; i < COUNT(radii); i++) {
            draw_circle(geometry, view, NULL, (point){0, 0}, radii[i]);
        }
        draw_box(geometry, view, (point){-7, 0}, (point){-5, 1});
        arena pool = {0};
        size_t count = 0;
        shape *pieces = NULL;
        assert_ok(geometry_extract(geometry, "plate", &pool, &count, &pieces));
        ecbem_geometry_destroy(geometry);
        assert_int_equal(count, 3);
        const double areas[] = {3 * M_PI, 7 * M_PI, 2};
        for (size_t i = 0; i < COUNT(areas); i++) {
            assert_string_equal(pieces[i].body, "plate");
            assert_relative(shape_area(&pieces[i]), areas[i] * view.scale * view.scale, 1e-10);
        }
        assert_true(curve_curvature(&pieces[0].segments[0].path, 0) > 0);
        assert_int_equal(pieces[0].segments[4].loop, 1);
        arena_free(&pool);
    }
}

static void hundreds_of_polygonal_holes_are_nested(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_body("plate");
    for (int row = 0; row < 25; row++) {
        for (int column = 0; column < 25; column++) {
            draw_round(geometry, PLAIN, (stroke){.centre = {column, row}}, 0.4, 64, 0);
        }
    }
    draw_box(geometry, PLAIN, (point){-1, -1}, (point){25, 25});
    expect_area(geometry, 26 * 26 - 625 * 32 * 0.16 * sin(M_PI / 32), 1e-11);
}

static void degenerate_edges_are_refused(void **state)
{
    (void)state;
    assert_refused("edge 'last' from (0, 0) to (0, 0) has zero length", {{0, 0}}, {{1, 0}},
                   {{1, 1}}, {{0, 0}, "last"});
    assert_refused("zero length", {{2, 3}});
    assert_refused("zero area", {{0, 0}}, {{1, 1}});
    assert_refused("zero area", {{0, 0}}, {{1, 1}}, {{3, 3}});
    assert_refused("its ends are 1 and 1.01", {{0, 0}}, {{1, 0}, "rim", true}, {{0, 1.01}});
    assert_refused("half a circle", {{1, 0}, "rim", true}, {{-1, 0}});
    expect_refusal(new_body("plate"), "no edges");

    ecbem_geometry *geometry = new_body("plate");
    assert_ok(ecbem_geometry_add_curve(geometry, NULL, 0, 0, 2, (double[]){2, 1, -1, 1}));
    assert_ok(ecbem_geometry_add_line(geometry, NULL, 1, 0));
    expect_refusal(geometry, "doubles back");
}

static void crossings_touches_and_slits_are_refused(void **state)
{
    (void)state;
    assert_refused("itself at (1, 1)", {{0, 0}}, {{2, 2}}, {{2, 0}}, {{0, 2}});
    assert_refused("itself at (2, 0)", {{0, 0}}, {{4, 0}}, {{4, 2}}, {{2, 0}}, {{0, 2}});
    assert_refused("crosses", {{-3, 4.5}}, {{3, 4.5}}, {{3, 4}, NULL, true}, {{-3, 4}});
    /* Neighbours that cross a second time. */
    assert_refused("crosses", {{5, 0}, NULL, true}, {{0, 5}}, {{6, 2}}, {{6, 0}});
    assert_refused("crack", {{0, 0}}, {{4, 0}}, {{4, 2}}, {{0, 2}}, {{0, 1}}, {{2, 1}}, {{0, 1}});

    ecbem_geometry *geometry = new_body("plate");
    draw_box(geometry, PLAIN, (point){-1, -2}, (point){3, 2});
    draw_round(geometry, PLAIN, (stroke){.arc = true}, 1, 3, 0.1);
    expect_refusal(geometry, "touches");
}

static bool chords_cross(point a, point b, point c, point d)
{
    const point first = point_subtract(b, a);
    const point second = point_subtract(d, c);
    return point_cross(first, point_subtract(c, a)) * point_cross(first, point_subtract(d, a)) <
               0 &&
           point_cross(second, point_subtract(a, c)) * point_cross(second, point_subtract(b, c)) <
               0;
}

/* Against a test of all pairs, and the shoelace formula. */
static void random_polygons_are_judged_as_by_brute_force(void **state)
{
    (void)state;
    uint64_t seed = 3;
    size_t accepted = 0;
    for (size_t trial = 0; trial < 600; trial++) {
        stroke strokes[9] = {0};
        const size_t count = 4 + trial % 6;
        for (size_t i = 0; i < count; i++) {
            strokes[i].from.x = random_between(&seed, 0, 1);
            strokes[i].from.y = random_between(&seed, 0, 1);
        }
        bool crossed = false;
        double area = 0;
        for (size_t i = 0; i < count; i++) {
            const point end = strokes[(i + 1) % count].from;
            area += point_cross(strokes[i].from, end) / 2;
            for (size_t j = 0; j < i; j++) {
                crossed |= chords_cross(strokes[i].from, end, strokes[j].from, strokes[j + 1].from);
            }
        }
        const placement view = random_placement(&seed);
        ecbem_geometry *geometry = new_body("plate");
        draw_loop(geometry, view, count, strokes);
        if (crossed) {
            expect_refusal(geometry, "crosses");
        } else {
            expect_area(geometry, fabs(area) * view.scale * view.scale, 1e-8);
            accepted++;
        }
    }
    assert_between(accepted, 50, 550);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quarter_ring_measures_the_same_anywhere),
        cmocka_unit_test(parabola_and_cubic_match_their_integrals),
        cmocka_unit_test(typed_arc_passes_through_both_ends),
        cmocka_unit_test(tangent_edges_and_thin_walls_are_accepted),
        cmocka_unit_test(island_in_a_hole_is_a_piece),
        cmocka_unit_test(hundreds_of_polygonal_holes_are_nested),
        cmocka_unit_test(degenerate_edges_are_refused),
        cmocka_unit_test(crossings_touches_and_slits_are_refused),
        cmocka_unit_test(random_polygons_are_judged_as_by_brute_force),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
