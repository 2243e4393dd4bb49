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

/* The outward normal of a boundary that runs along `tangent` with its body on the left. */
static inline point point_outward(point tangent)
{
    return (point){tangent.y, -tangent.x};
}

#endif
