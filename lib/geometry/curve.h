/* Lines, circular arcs, parabolas and cubics, each with a parameter from 0 to 1. */
#ifndef GEOMETRY_CURVE_H
#define GEOMETRY_CURVE_H

#include "geometry/point.h"

#include <stddef.h>

typedef enum curve_kind {
    CURVE_LINE,
    CURVE_ARC,
    CURVE_CUBIC
} curve_kind;

typedef struct curve {
    curve_kind kind;
    point start;
    point end;
    point centre;      /* of an arc */
    point controls[2]; /* the inner Bezier points of a cubic */
} curve;

/* The shorter arc, with its centre moved as little as it takes to pass through both ends. */
curve curve_arc(point start, point end, point centre);
/* The parabola or cubic through `count` points, 1 or 2, at equal steps of the parameter. */
curve curve_through(point start, point end, size_t count, const point *through);
curve curve_reversed(const curve *path);
curve curve_moved(const curve *path, point shift);
curve curve_part(const curve *path, double from, double to);

point curve_at(const curve *path, double t);
/* The derivative by the parameter. */
point curve_velocity(const curve *path, double t);
double curve_length(const curve *path, double from, double to);
point curve_tangent(const curve *path, double t);
/* Positive where it turns left. */
double curve_curvature(const curve *path, double t);
/* The parameter at which `share` of the length lies behind. */
double curve_parameter(const curve *path, double share);
/* The signed area that the line from `pole` sweeps. */
double curve_swept_area(const curve *path, point pole);
/* The integral of the position over the length. */
point curve_moment(const curve *path);

/* No point is further than this from the chord. */
double curve_bulge(const curve *path);
/* The angle, positive to the left, by which the tangent turns from one curve to the next. */
double curve_kink(const curve *before, const curve *after);

#endif
