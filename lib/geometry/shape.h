/* One connected piece of a body, checked, with the body on the left of every loop. */
#ifndef GEOMETRY_SHAPE_H
#define GEOMETRY_SHAPE_H

#include "geometry/curve.h"
#include "linear/dense.h"

#include <ecbem/geometry.h>

/* In radians, just over 20 degrees. A polygon that turns by less stands for a smooth curve. */
#define SLIGHT_KINK 0.36

typedef struct segment {
    curve path;
    size_t name_count;
    const char **names;
    size_t loop;
    double size;     /* the user's element length, or 0 */
    size_t elements; /* the user's element count, or 0 */
} segment;

/* Segments come loop by loop, the outer loop first. */
typedef struct shape {
    const char *body;
    size_t segment_count;
    segment *segments;
} shape;

typedef struct segment_address {
    size_t part; /* the index of the shape, or NONE */
    size_t segment;
} segment_address;

typedef struct mesh_settings {
    ecbem_discretisation discretisation;
    size_t order;
    double size; /* or 0 for automatic */
    double refinement;
} mesh_settings;

bool segment_has_name(const segment *edge, const char *name);
ecbem_status shape_copy(const shape *from, arena *pool, shape *to, message *why);
double shape_area(const shape *piece);
double shape_perimeter(const shape *piece);
/* Twice the area over the perimeter: for a long strip, its thickness. */
double shape_mean_thickness(const shape *piece);
bool shape_has_edge(const shape *piece, const char *name);
/* The neighbours of a segment within its loop. */
size_t shape_next(const shape *piece, size_t index);
size_t shape_previous(const shape *piece, size_t index);

/* For messages: "edge 'grip' from (250, 0) to (250, 12.5)". */
message segment_label(const segment *edge);

static inline const segment *segment_at(const shape *shapes, segment_address where)
{
    return &shapes[where.part].segments[where.segment];
}

#endif
