/* Bodies as tables, which can be drawn at any scale, place and angle, and in either sense. */
#ifndef TESTS_GEOMETRY_SKETCH_H
#define TESTS_GEOMETRY_SKETCH_H

#include "check.h"
#include "geometry/point.h"

#include <stdbool.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
/* Draws a loop of the strokes that follow. */
#define LOOP(geometry, view, ...)                                                   \
    draw_loop((geometry), (view), sizeof((stroke[]){__VA_ARGS__}) / sizeof(stroke), \
              (stroke[]){__VA_ARGS__})
#define BODY(geometry, view, body, ...) \
    (assert_ok(ecbem_geometry_begin_body((geometry), (body))), LOOP(geometry, view, __VA_ARGS__))

typedef struct stroke {
    point from;
    const char *name;
    bool arc;
    point centre;
    double size;
    size_t elements;
} stroke;

typedef struct placement {
    double scale;
    double angle;
    point shift;
    bool reversed;
    size_t first; /* the stroke that is drawn first */
} placement;

static const placement PLAIN = {.scale = 1};

static inline point placed(placement view, point a)
{
    const point turned = {a.x * cos(view.angle) - a.y * sin(view.angle),
                          a.x * sin(view.angle) + a.y * cos(view.angle)};
    return point_scale(view.scale, point_add(view.shift, turned));
}

static inline placement random_placement(uint64_t *seed)
{
    placement view;
    view.scale = pow(10, random_between(seed, -6, 6));
    view.angle = random_between(seed, -M_PI, M_PI);
    view.shift.x = random_between(seed, -1e4, 1e4);
    view.shift.y = random_between(seed, -1e4, 1e4);
    view.reversed = random_between(seed, 0, 1) < 0.5;
    view.first = (size_t)random_between(seed, 0, 100);
    return view;
}

static inline void draw_loop(ecbem_geometry *geometry, placement view, size_t count,
                             const stroke *strokes)
{
    for (size_t i = 0; i < count; i++) {
        const size_t number = (view.first + (view.reversed ? count - i : i)) % count;
        const stroke *edge = &strokes[number];
        const point from = placed(view, strokes[(number + (view.reversed ? 1 : 0)) % count].from);
        const point centre = placed(view, edge->centre);
        assert_ok(edge->arc ? ecbem_geometry_add_arc(geometry, edge->name, from.x, from.y, centre.x,
                                                     centre.y)
                            : ecbem_geometry_add_line(geometry, edge->name, from.x, from.y));
        if (edge->size > 0) {
            assert_ok(ecbem_geometry_set_edge_size(geometry, NULL, view.scale * edge->size));
        }
        if (edge->elements > 0) {
            assert_ok(ecbem_geometry_set_edge_elements(geometry, NULL, edge->elements));
        }
    }
    assert_ok(ecbem_geometry_begin_loop(geometry));
}

/* A circle of `count` arcs, or else the polygon of their chords. The first starts at `angle`. */
static inline void draw_round(ecbem_geometry *geometry, placement view, stroke pattern,
                              double radius, size_t count, double angle)
{
    stroke *strokes = test_calloc(count, sizeof *strokes);
    for (size_t i = 0; i < count; i++) {
        const double turn = angle + 2 * M_PI * (double)i / (double)count;
        strokes[i] = pattern;
        strokes[i].from =
            point_add(pattern.centre, (point){radius * cos(turn), radius * sin(turn)});
    }
    draw_loop(geometry, view, count, strokes);
    test_free(strokes);
}

static inline void draw_circle(ecbem_geometry *geometry, placement view, const char *name,
                               point centre, double radius)
{
    draw_round(geometry, view, (stroke){.name = name, .arc = true, .centre = centre}, radius, 4, 0);
}

/* Its edges are named bottom, right, top and left. */
static inline void draw_box(ecbem_geometry *geometry, placement view, point low, point high)
{
    LOOP(geometry, view, {low, "bottom"}, {{high.x, low.y}, "right"}, {high, "top"},
         {{low.x, high.y}, "left"});
}

static inline ecbem_geometry *new_geometry(void)
{
    ecbem_geometry *geometry = NULL;
    assert_ok(ecbem_geometry_create(&geometry));
    return geometry;
}

static inline ecbem_geometry *new_body(const char *name)
{
    ecbem_geometry *geometry = new_geometry();
    assert_ok(ecbem_geometry_begin_body(geometry, name));
    return geometry;
}

#endif
