/* Lines, circular arcs, parabolas and cubics, each with a parameter from 0 to 1. */
#ifndef GEOMETRY_CURVE_H
#define GEOMETRY_CURVE_H

#include "geometry/point.h"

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

point curve_at(const curve *path, double t);
/* The derivative by the parameter. */
point curve_velocity(const curve *path, double t);
double curve_length(const curve *path, double from, double to);

#endif
