/* Which segments face each other, and which layouts are refused. */
#include "geometry/model.h"

#include <stdio.h>

static double seam_length(const model *made, const pairing *pairs)
{
    double length = 0;
    for (size_t i = 0; i < pairs->seam_count; i++) {
        const curve *first = &segment_at(made->shapes, pairs->seams[i].first)->path;
        const curve *second = &segment_at(made->shapes, pairs->seams[i].second)->path;
        const double own = curve_length(first, 0, 1);
        assert_near(point_distance(first->start, second->end), 0, 1e-5 * own);
        assert_near(point_distance(first->end, second->start), 0, 1e-5 * own);
        length += own;
    }
    return length;
}

static ecbem_geometry *plain_blocks(void)
{
    return two_blocks(PLAIN, (stroke){0}, (stroke){0}, 20);
}

static void bodies_and_edges_name_the_same_seam(void **state)
{
    (void)state;
    const char *const names[][2] = {{"upper", "lower"}, {"sole", "lower"}, {"lower", "sole"}};
    for (size_t i = 0; i < COUNT(names); i++) {
        model made = joined(names[i][0], names[i][1]);
        assert_ok(model_pair(&made, two_blocks(PLAIN, (stroke){0}, (stroke){.elements = 40}, 20)));
        assert_int_equal(made.pairings->seam_count, 1);
        assert_int_equal(made.pairings->seams->first.part, i == 2 ? 1 : 0);
        assert_near(seam_length(&made, made.pairings), 10, 1e-14);
        const size_t counts[] = {0, 0, 14, 20, 6, 0};
        assert_int_equal(made.shapes[1].segment_count, COUNT(counts));
        for (size_t j = 0; j < COUNT(counts); j++) {
            assert_int_equal(made.shapes[1].segments[j].elements, counts[j]);
        }
        arena_free(&made.pool);
    }
}

/* Three arcs face five, and both carry one name. */
static void closed_chain_does_not_depend_on_the_drawing(void **state)
{
    (void)state;
    for (size_t trial = 0; trial < 8; trial++) {
        const placement view = {.scale = 1, .reversed = trial % 2 == 1, .first = trial};
        ecbem_geometry *geometry = new_geometry();
        for (size_t i = 0; i < 2; i++) {
            const bool fibre = i == trial / 4;
            assert_ok(ecbem_geometry_begin_body(geometry, fibre ? "fibre" : "matrix"));
            draw_round(geometry, view, (stroke){.name = "bond", .arc = true}, 1, fibre ? 3 : 5, 0);
            if (!fibre) {
                draw_box(geometry, view, (point){-2, -2}, (point){2, 2});
            }
        }
        model made = joined("bond", "bond");
        assert_ok(model_pair(&made, geometry));
        const seam *seams = made.pairings->seams;
        assert_int_equal(made.pairings->seam_count, 7);
        assert_relative(seam_length(&made, made.pairings), 2 * M_PI, 1e-14);
        assert_near(segment_at(made.shapes, seams->first)->path.start.x, cos(0.8 * M_PI), 1e-14);
        for (size_t i = 0; i < 7; i++) {
            const shape *fibre = &made.shapes[seams[i].first.part];
            assert_string_equal(fibre->body, "fibre");
            assert_int_equal(shape_next(fibre, seams[i].first.segment),
                             seams[(i + 1) % 7].first.segment);
        }
        arena_free(&made.pool);
    }
}

static void typed_points_on_a_slope_still_meet(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_geometry();
    BODY(geometry, PLAIN, "under", {{0, 0}}, {{3, 0}}, {{3, 1}, "a"});
    BODY(geometry, PLAIN, "over", {{0, 0}, "b"}, {{1, 0.333333}, "b"}, {{2, 0.666667}, "b"},
         {{3, 1.000001}}, {{0, 2}});
    model made = joined("a", "b");
    assert_ok(model_pair(&made, geometry));
    assert_int_equal(made.pairings->seam_count, 3);
    assert_relative(seam_length(&made, made.pairings), sqrt(10), 1e-14);
    arena_free(&made.pool);
}

static void hundred_fibres_pair_and_mesh_alike(void **state)
{
    (void)state;
    char names[MOST_PAIRINGS][16];
    for (size_t apart = 0; apart < 2; apart++) {
        ecbem_geometry *geometry = new_body("matrix");
        draw_box(geometry, PLAIN, (point){-1, -1}, (point){10, 10});
        model made = joined("fibre0", "matrix");
        for (size_t i = 0; i < 200; i++) {
            const size_t fibre = i % 100;
            const size_t row = fibre / 10;
            if (i == 100 || (apart && i > 100)) {
                (void)snprintf(names[fibre], sizeof names[fibre], "fibre%zu", fibre);
                assert_ok(ecbem_geometry_begin_body(geometry, names[fibre]));
                made.pairings[fibre] = (pairing){names[fibre], names[fibre], "matrix"};
                made.pairing_count = fibre + 1;
            }
            draw_circle(geometry, PLAIN, NULL, (point){(double)(fibre % 10), (double)row}, 0.4);
        }
        model_build(&made, geometry);
        assert_int_equal(made.part_count, 101);
        double length = 0;
        for (size_t i = 0; i < made.pairing_count; i++) {
            length += seam_length(&made, &made.pairings[i]);
        }
        assert_relative(length, 80 * M_PI, 1e-12);
        for (size_t part = 1; part <= 100; part++) {
            assert_int_equal(made.meshes[part].element_count, 16);
            assert_true(made.meshes[part].elements[0].to == 0.25);
        }
        arena_free(&made.pool);
    }
}

static void bad_names_are_refused(void **state)
{
    (void)state;
    const char *const cases[][3] = {
        {"sole", "dek", "no edge or body 'dek'; the edges are: 'clamp', 'deck', 'sole'"},
        {"upper", NULL, "rests on the rigid base"},
        {"upper", "upper", "joined to itself"},
        {"sole", "sole", "body 'upper' alone"},
        {"sole", "deck", "between (20, 0) and (13, 0): the gap is 7 at (20, 0)"},
        {"sole", "clamp", "the gap is 2 at (3, 0)"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        model made = joined(cases[i][0], cases[i][1]);
        model_refuse(&made, plain_blocks(), ECBEM_ERROR_MODEL, cases[i][2]);
    }
    ecbem_geometry *geometry = plain_blocks();
    BODY(geometry, PLAIN, "sole", {{0, 5}}, {{1, 5}}, {{0, 6}});
    model made = joined("sole", "lower");
    model_refuse(&made, geometry, ECBEM_ERROR_MODEL, "ambiguous");
}

static void bodies_that_do_not_meet_are_refused(void **state)
{
    (void)state;
    const point corners[] = {{0, 1.0001}, {1, 1}};
    for (size_t i = 0; i < COUNT(corners); i++) {
        ecbem_geometry *geometry = new_body("a");
        draw_box(geometry, PLAIN, (point){0, 0}, (point){1, 1});
        assert_ok(ecbem_geometry_begin_body(geometry, "b"));
        draw_box(geometry, PLAIN, corners[i], (point){2, 2});
        model made = joined("a", "b");
        model_refuse(&made, geometry, ECBEM_ERROR_MODEL, "do not meet");
    }
}

static void stretch_takes_one_interface(void **state)
{
    (void)state;
    const pairing rivals[] = {{"rival", "lower", "sole"}, {"rival", "deck", NULL}};
    for (size_t i = 0; i < COUNT(rivals); i++) {
        model made = joined("upper", "lower");
        made.pairings[made.pairing_count++] = rivals[i];
        model_refuse(&made, plain_blocks(), ECBEM_ERROR_MODEL, "both claim");
    }
}

/* Boxes overlap where both their ranges do. Whole numbers make many of them touch or coincide. */
static void boxes_are_refused_only_if_they_overlap(void **state)
{
    (void)state;
    uint64_t seed = 7;
    size_t overlaps = 0;
    for (size_t trial = 0; trial < 600; trial++) {
        const placement view = trial % 2 == 0 ? PLAIN : random_placement(&seed);
        ecbem_geometry *geometry = new_geometry();
        double from[4];
        double to[4];
        for (size_t i = 0; i < 4; i++) {
            from[i] = floor(random_between(&seed, 0, 4));
            to[i] = from[i] + floor(random_between(&seed, 1, 4));
        }
        for (size_t i = 0; i < 2; i++) {
            assert_ok(ecbem_geometry_begin_body(geometry, i == 0 ? "b" : "a"));
            draw_box(geometry, view, (point){from[i], from[2 + i]}, (point){to[i], to[2 + i]});
        }
        model made = {0};
        if (from[0] < to[1] && from[1] < to[0] && from[2] < to[3] && from[3] < to[2]) {
            model_refuse(&made, geometry, ECBEM_ERROR_MODEL, "bodies 'a' and 'b' overlap");
            overlaps++;
        } else {
            assert_ok(model_pair(&made, geometry));
            arena_free(&made.pool);
        }
    }
    assert_between(overlaps, 100, 500);
}

static void disc_may_touch_a_block_but_not_sink_in(void **state)
{
    (void)state;
    const double heights[] = {1, 0.999, -2};
    for (size_t i = 0; i < COUNT(heights); i++) {
        ecbem_geometry *geometry = new_body("block");
        draw_box(geometry, PLAIN, (point){-3, -4}, (point){7, 0});
        assert_ok(ecbem_geometry_begin_body(geometry, "disc"));
        draw_round(geometry, PLAIN, (stroke){.arc = true, .centre = {0, heights[i]}}, 1, 3, 0.2);
        model made = {0};
        assert_int_equal(model_pair(&made, geometry), i == 0 ? ECBEM_OK : ECBEM_ERROR_MODEL);
        arena_free(&made.pool);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bodies_and_edges_name_the_same_seam),
        cmocka_unit_test(closed_chain_does_not_depend_on_the_drawing),
        cmocka_unit_test(typed_points_on_a_slope_still_meet),
        cmocka_unit_test(hundred_fibres_pair_and_mesh_alike),
        cmocka_unit_test(bad_names_are_refused),
        cmocka_unit_test(bodies_that_do_not_meet_are_refused),
        cmocka_unit_test(stretch_takes_one_interface),
        cmocka_unit_test(boxes_are_refused_only_if_they_overlap),
        cmocka_unit_test(disc_may_touch_a_block_but_not_sink_in),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
