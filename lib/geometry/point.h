/* Points and vectors of the plane. */
#ifndef GEOMETRY_POINT_H
#define GEOMETRY_POINT_H

#include <math.h>

typedef struct point {
    double x;
    double y;
} point;

static inline point point_add(point a, point b)
{
    return (point){a.x + b.x, a.y + b.y};
}

static inline point point_subtract(point a, point b)
{
    return (point){a.x - b.x, a.y - b.y};
}

static inline point point_scale(double factor, point a)
{
    return (point){factor * a.x, factor * a.y};
}

static inline double point_dot(point a, point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double point_cross(point a, point b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double point_norm(point a)
{
    return sqrt(point_dot(a, a));
}

static inline double point_distance(point a, point b)
{
    return point_norm(point_subtract(a, b));
}

static inline point point_unit(point a)
{
    return point_scale(1 / point_norm(a), a);
}

static inline point point_between(point a, point b, double t)
{
    return point_add(a, point_scale(t, point_subtract(b, a)));
}

/* From a to b, anticlockwise, within +-pi. */
static inline double point_angle(point a, point b)
{
    return atan2(point_cross(a, b), point_dot(a, b));
}

/* The parameter of the point nearest to `target` on the straight line from `start` to `end`. */
static inline double point_foot(point target, point start, point end)
{
    const point chord = point_subtract(end, start);
    const double along = point_dot(point_subtract(target, start), chord);
    const double square = point_dot(chord, chord);
    return along <= 0 ? 0 : along >= square ? 1 : along / square;
}

static inline double point_distance_to_chord(point target, point start, point end)
{
    return point_distance(target, point_between(start, end, point_foot(target, start, end)));
}

/* The velocity at `arm` of a unit turn anticlockwise. */
static inline point point_turn(point arm)
{
    return (point){-arm.y, arm.x};
}

/* The outward normal of a boundary that runs along `tangent` with its body on the left. */
static inline point point_outward(point tangent)
{
    return (point){tangent.y, -tangent.x};
}

#endif
