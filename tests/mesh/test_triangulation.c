/* Expected values: the polygon's own area by the shoelace formula, and Euler's formula. */
#include "check.h"
#include "mesh/triangulation.h"

enum {
    ROOM = 6000,
    PLENTY = 50000
};

typedef struct sketch {
    point corners[ROOM];
    size_t successors[ROOM];
    size_t count;
    size_t loop_start;
} sketch;

typedef struct quality {
    size_t inner_points;
    double least_angle; /* in degrees */
    double longest_edge;
} quality;

static void add_corner(sketch *drawn, point at)
{
    drawn->corners[drawn->count] = at;
    drawn->successors[drawn->count] = drawn->count + 1;
    drawn->count++;
}

static void close_loop(sketch *drawn)
{
    drawn->successors[drawn->count - 1] = drawn->loop_start;
    drawn->loop_start = drawn->count;
}

static void add_loop(sketch *drawn, size_t count, const point *corners, double size)
{
    for (size_t i = 0; i < count; i++) {
        const point side = point_subtract(corners[(i + 1) % count], corners[i]);
        const size_t pieces = (size_t)ceil(point_norm(side) / size);
        for (size_t k = 0; k < pieces; k++) {
            add_corner(drawn, point_add(corners[i], point_scale((double)k / (double)pieces, side)));
        }
    }
    close_loop(drawn);
}

/* Clockwise for a negative `sense`. Each radius is shortened at random by up to `roughness`. */
static void add_star(sketch *drawn, double radius, size_t count, double sense, double roughness,
                     uint64_t *seed)
{
    for (size_t i = 0; i < count; i++) {
        const double angle = sense * 2 * M_PI * (double)i / (double)count;
        const double reach = radius * (1 - random_between(seed, 0, roughness));
        add_corner(drawn, (point){reach * cos(angle), reach * sin(angle)});
    }
    close_loop(drawn);
}

static quality check_filled(sketch *drawn, int holes_less_pieces, double size, size_t most_inner)
{
    const polygon outline = {drawn->count, drawn->corners, drawn->successors};
    arena pool = {0};
    message why;
    triangulation fill;
    assert_ok(triangulation_fill(&outline, size, most_inner, &pool, &fill, &why));
    quality found = {fill.point_count - drawn->count, 180, 0};
    assert_int_equal(fill.triangle_count,
                     (int)(drawn->count + 2 * found.inner_points) + 2 * holes_less_pieces);
    double expected = 0;
    for (size_t i = 0; i < drawn->count; i++) {
        expected +=
            point_cross(point_subtract(drawn->corners[i], drawn->corners[0]),
                        point_subtract(drawn->corners[drawn->successors[i]], drawn->corners[0]));
    }
    double covered = 0;
    for (size_t i = 0; i < 3 * fill.triangle_count; i++) {
        const size_t *corners = fill.triangles + i / 3 * 3;
        const point a =
            point_subtract(fill.points[corners[(i + 1) % 3]], fill.points[corners[i % 3]]);
        const point b =
            point_subtract(fill.points[corners[(i + 2) % 3]], fill.points[corners[i % 3]]);
        covered += fabs(point_cross(a, b)) / 3;
        found.least_angle =
            fmin(found.least_angle, atan2(point_cross(a, b), point_dot(a, b)) * 180 / M_PI);
        found.longest_edge = fmax(found.longest_edge, point_norm(a));
    }
    assert_relative(covered, expected, 1e-9);
    arena_free(&pool);
    return found;
}

static void a_ring_with_an_island_gets_good_triangles(void **state)
{
    (void)state;
    uint64_t seed = 1;
    sketch drawn = {0};
    add_star(&drawn, 1, 128, 1, 0, &seed);
    add_star(&drawn, 0.3, 200, -1, 0, &seed);
    add_star(&drawn, 0.2, 32, 1, 0, &seed);
    const quality found = check_filled(&drawn, 1 - 2, 0.05, PLENTY);
    assert_true(found.least_angle > 20);
    assert_true(found.longest_edge <= 1.5 * 0.05);
    assert_int_equal(check_filled(&drawn, 1 - 2, 0.001, 100).inner_points, 100);
}

static void a_thin_strip_is_filled_in_any_units_and_place(void **state)
{
    (void)state;
    const double places[][3] = {{1, 0, 0}, {1e-6, 0.3, 0}, {1, 2, 1e5}}; /* scale, angle, shift */
    for (size_t i = 0; i < 3; i++) {
        const point along =
            point_scale(places[i][0], (point){cos(places[i][1]), sin(places[i][1])});
        const point start = {places[i][2], places[i][2]};
        const point end = point_add(start, point_scale(200, along));
        const point down = point_outward(along);
        const point corners[] = {start, point_add(start, down), point_add(end, down), end};
        sketch drawn = {0};
        add_loop(&drawn, 4, corners, places[i][0] / 4);
        const quality found = check_filled(&drawn, -1, places[i][0] / 4, PLENTY);
        assert_true(found.least_angle > 20);
        assert_true(found.longest_edge <= 1.5 * places[i][0] / 4);
    }
}

static void a_hairline_notch_stays_open(void **state)
{
    (void)state;
    const point corners[] = {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {0, 1 + 1e-9}, {1.3, 1}, {0.07, 1}};
    sketch drawn = {0};
    add_loop(&drawn, 7, corners, 0.05);
    assert_true(check_filled(&drawn, -1, 0.05, PLENTY).least_angle > 0);
}

static void ragged_outlines_are_respected(void **state)
{
    (void)state;
    uint64_t seed = 7;
    for (size_t i = 0; i < 200; i++) {
        sketch drawn = {0};
        add_star(&drawn, 1, 8 + i, 1, 0.7, &seed);
        add_star(&drawn, 0.25, 3 + i / 2, -1, 0.95, &seed);
        assert_true(check_filled(&drawn, 0, 0.1, 2000).least_angle > 0);
    }
}

static void a_crossing_outline_is_refused(void **state)
{
    (void)state;
    const point bow[] = {{0, 0}, {1, 1}, {1, 0}, {0, 1}};
    for (size_t pieces = 1; pieces <= 4; pieces++) {
        sketch drawn = {0};
        add_loop(&drawn, 4, bow, 1.5 / (double)pieces);
        const polygon outline = {drawn.count, drawn.corners, drawn.successors};
        arena pool = {0};
        message why;
        triangulation fill;
        assert_int_equal(triangulation_fill(&outline, 1, 10, &pool, &fill, &why),
                         ECBEM_ERROR_MODEL);
        assert_mentions(why.text, "crosses itself");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ring_with_an_island_gets_good_triangles),
        cmocka_unit_test(a_thin_strip_is_filled_in_any_units_and_place),
        cmocka_unit_test(a_hairline_notch_stays_open),
        cmocka_unit_test(ragged_outlines_are_respected),
        cmocka_unit_test(a_crossing_outline_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
