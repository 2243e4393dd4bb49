/* The geometry handle: names, settings, and calls that are wrong or out of order. */
#include "geometry/geometry.h"
#include "sketch.h"

#define assert_fails(geometry, call, status, words)                 \
    do {                                                            \
        assert_int_equal((call), (status));                         \
        assert_mentions(ecbem_geometry_message(geometry), (words)); \
    } while (0)

static ecbem_geometry *square(const char *body)
{
    ecbem_geometry *geometry = new_body(body);
    draw_box(geometry, PLAIN, (point){0, 0}, (point){2, 2});
    return geometry;
}

static void assert_counts(ecbem_geometry *geometry, size_t bodies, size_t edges)
{
    size_t count = 0;
    assert_ok(ecbem_geometry_get_body_count(geometry, &count));
    assert_int_equal(count, bodies);
    assert_ok(ecbem_geometry_get_edge_count(geometry, &count));
    assert_int_equal(count, edges);
}

static double length_of(ecbem_geometry *geometry, const char *body, const char *edge)
{
    double length = NAN;
    assert_ok(ecbem_geometry_get_edge_length(geometry, body, edge, &length));
    return length;
}

static void names_are_listed_once_in_their_order(void **state)
{
    (void)state;
    ecbem_geometry *geometry = square("z");
    assert_ok(ecbem_geometry_begin_body(geometry, "a"));
    assert_ok(ecbem_geometry_add_line(geometry, "top", 5, 0));
    assert_ok(ecbem_geometry_add_edge_name(geometry, "extra"));
    assert_ok(ecbem_geometry_add_edge_name(geometry, "top"));
    LOOP(geometry, PLAIN, {{8, 0}}, {{8, 4}});
    assert_counts(geometry, 2, 5);
    const char *name = NULL;
    assert_ok(ecbem_geometry_get_body_name(geometry, 1, &name));
    assert_string_equal(name, "a");
    assert_ok(ecbem_geometry_get_edge_name(geometry, 4, &name));
    assert_string_equal(name, "extra");
    assert_near(length_of(geometry, NULL, "top"), 5, 0);
    assert_near(length_of(geometry, "a", "extra"), 3, 0);
    assert_near(length_of(geometry, "z", "extra"), 0, 0);
    assert_string_equal(ecbem_geometry_message(geometry), "");
    ecbem_geometry_destroy(geometry);
}

static void calls_out_of_order_are_refused(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_geometry();
    assert_fails(geometry, ecbem_geometry_add_line(geometry, "a", 0, 0), ECBEM_ERROR_ORDER,
                 "begin_body");
    for (size_t begun = 0; begun < 2; begun++) {
        assert_int_equal(ecbem_geometry_begin_loop(geometry), ECBEM_ERROR_ORDER);
        assert_int_equal(ecbem_geometry_add_edge_name(geometry, "a"), ECBEM_ERROR_ORDER);
        assert_int_equal(ecbem_geometry_set_edge_size(geometry, NULL, 1), ECBEM_ERROR_ORDER);
        assert_counts(geometry, begun, 0);
        assert_ok(ecbem_geometry_begin_body(geometry, begun ? "second" : "first"));
    }
    ecbem_geometry_destroy(geometry);
}

static void bad_arguments_change_nothing(void **state)
{
    (void)state;
    const ecbem_status bad = ECBEM_ERROR_ARGUMENT;
    ecbem_geometry *plate = square("plate");
    double value = 0;
    const char *name = NULL;
    assert_fails(plate, ecbem_geometry_begin_body(plate, "plate"), bad, "already");
    assert_fails(plate, ecbem_geometry_begin_body(plate, NULL), bad, "missing");
    assert_fails(plate, ecbem_geometry_add_line(plate, "", 0, 0), bad, "missing");
    assert_fails(plate, ecbem_geometry_add_line(plate, "new", NAN, 0), bad, "finite");
    assert_fails(plate, ecbem_geometry_add_arc(plate, "new", 0, 0, 0, INFINITY), bad, "centre");
    assert_fails(plate, ecbem_geometry_add_curve(plate, "new", 0, 0, 3, &value), bad, "1 or 2");
    assert_fails(plate, ecbem_geometry_add_curve(plate, "new", 0, 0, 1, NULL), bad, "through");
    assert_fails(plate, ecbem_geometry_add_curve(plate, "new", 0, 0, 1, (double[]){0, NAN}), bad,
                 "inner point");
    assert_fails(plate, ecbem_geometry_set_edge_size(plate, "lid", 1), bad,
                 "'bottom', 'left', 'right', 'top'");
    assert_fails(plate, ecbem_geometry_set_edge_size(plate, "top", 0), bad, "positive");
    assert_fails(plate, ecbem_geometry_set_edge_elements(plate, "top", 0), bad, "at least 1");
    assert_fails(plate, ecbem_geometry_set_mesh_size(plate, -1), bad, "mesh size");
    assert_fails(plate, ecbem_geometry_set_refinement(plate, NAN), bad, "refinement");
    assert_fails(plate, ecbem_geometry_set_order(plate, 4), bad, "1 to 3");
    assert_fails(plate, ecbem_geometry_set_discretisation(plate, 2), bad, "discretisation");
    assert_fails(plate, ecbem_geometry_get_body_name(plate, 1, &name), bad, "number 1");
    assert_fails(plate, ecbem_geometry_get_body_area(plate, "pate", &value), bad, "'plate'");
    assert_fails(plate, ecbem_geometry_get_body_area(plate, "plate", NULL), bad, "NULL");
    assert_fails(plate, ecbem_geometry_get_edge_length(plate, NULL, "lid", &value), bad, "'lid'");
    assert_counts(plate, 1, 4);
    assert_ok(ecbem_geometry_get_body_area(plate, "plate", &value));
    assert_near(value, 4, 0);
    ecbem_geometry_destroy(plate);

    assert_int_equal(ecbem_geometry_create(NULL), bad);
    assert_int_equal(ecbem_geometry_begin_loop(NULL), bad);
    assert_string_equal(ecbem_geometry_message(NULL), "");
    ecbem_geometry_destroy(NULL);
}

static void order_follows_the_discretisation(void **state)
{
    (void)state;
    ecbem_geometry *geometry = new_geometry();
    mesh_settings settings;
    assert_ok(geometry_settings(geometry, &settings));
    assert_true(settings.order == 3 && settings.size == 0 && settings.refinement == 1);
    assert_ok(ecbem_geometry_set_discretisation(geometry, ECBEM_DISCRETISATION_PAPER));
    assert_ok(geometry_settings(geometry, &settings));
    assert_int_equal(settings.order, 1);
    assert_ok(ecbem_geometry_set_order(geometry, 2));
    assert_fails(geometry, geometry_settings(geometry, &settings), ECBEM_ERROR_MODEL, "order 1");
    ecbem_geometry_destroy(geometry);
}

static void later_setting_of_an_edge_wins(void **state)
{
    (void)state;
    ecbem_geometry *geometry = square("plate");
    assert_ok(ecbem_geometry_set_edge_size(geometry, "right", 0.5));
    assert_ok(ecbem_geometry_set_edge_elements(geometry, "right", 9));
    arena pool = {0};
    size_t count = 0;
    shape *pieces = NULL;
    assert_ok(geometry_extract(geometry, "plate", &pool, &count, &pieces));
    assert_true(pieces->segments[1].size == 0 && pieces->segments[1].elements == 9);
    assert_int_equal(pieces->segments[0].elements, 0);
    arena_free(&pool);
    ecbem_geometry_destroy(geometry);
}

static void append_adds_all_bodies_or_none(void **state)
{
    (void)state;
    ecbem_geometry *more = square("frame");
    draw_circle(more, PLAIN, "hole", (point){1, 1}, 0.5);
    BODY(more, PLAIN, "plate", {{0, 0}}, {{1, 0}}, {{0, 1}});

    ecbem_geometry *geometry = square("plate");
    assert_fails(geometry, geometry_append(geometry, more), ECBEM_ERROR_ARGUMENT, "'plate'");
    assert_counts(geometry, 1, 4);
    draw_circle(geometry, PLAIN, "hole", (point){1, 1}, 0.25);
    assert_near(length_of(geometry, NULL, "hole"), M_PI / 2, 1e-15);
    ecbem_geometry_destroy(geometry);

    geometry = square("other");
    assert_ok(geometry_append(geometry, more));
    ecbem_geometry_destroy(more);
    assert_counts(geometry, 3, 5);
    double area = 0;
    assert_ok(ecbem_geometry_get_body_area(geometry, "frame", &area));
    assert_near(area, 4 - M_PI / 4, 1e-14);
    assert_int_equal(ecbem_geometry_add_line(geometry, NULL, 0, 0), ECBEM_ERROR_ORDER);
    ecbem_geometry_destroy(geometry);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_listed_once_in_their_order),
        cmocka_unit_test(calls_out_of_order_are_refused),
        cmocka_unit_test(bad_arguments_change_nothing),
        cmocka_unit_test(order_follows_the_discretisation),
        cmocka_unit_test(later_setting_of_an_edge_wins),
        cmocka_unit_test(append_adds_all_bodies_or_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
