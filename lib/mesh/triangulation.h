/* Well-shaped triangles that fill a polygon with holes, for drawing fields within it. */
#ifndef MESH_TRIANGULATION_H
#define MESH_TRIANGULATION_H

#include "geometry/point.h"
#include "linear/dense.h"

/* Closed loops that do not touch, each with the region on its left. */
typedef struct polygon {
    size_t count;
    point *corners;
    size_t *successors; /* for each corner, the next of its loop */
} polygon;

typedef struct triangulation {
    size_t point_count;
    point *points; /* the polygon's corners, then the inner points */
    size_t triangle_count;
    size_t *triangles; /* three points each, anticlockwise */
} triangulation;

/* Adds up to `most_inner` points, until edges are about `size` long and shorter towards short sides
 * of the polygon. Those sides are never split, and inner points keep clear of them. */
ecbem_status triangulation_fill(const polygon *outline, double size, size_t most_inner, arena *pool,
                                triangulation *result, message *why);

#endif
