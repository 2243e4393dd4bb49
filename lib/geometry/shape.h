/* One connected piece of a body, checked, with the body on the left of every loop. */
#ifndef GEOMETRY_SHAPE_H
#define GEOMETRY_SHAPE_H

#include "geometry/curve.h"
#include "linear/dense.h"

#include <ecbem/geometry.h>

/* In radians, just over 20 degrees. A polygon that turns by less stands for a smooth curve. */
#define SLIGHT_KINK 0.36

/* A body with cracks is divided into parts, whose boundaries do not lie on themselves. */
typedef enum segment_kind {
    SEGMENT_OUTLINE,
    SEGMENT_CRACK,
    SEGMENT_AHEAD, /* of a tip, straight on */
    SEGMENT_CUT    /* any other line between parts */
} segment_kind;

/* Where a face came from, if it is likely to need an interface. */
typedef enum segment_origin {
    ORIGIN_PLAIN,
    ORIGIN_EMBEDDED,
    ORIGIN_COHESIVE
} segment_origin;

typedef struct segment {
    curve path;
    size_t name_count;
    const char **names;
    size_t loop;
    double size;     /* the user's element length, or 0 */
    size_t elements; /* the user's element count, or 0 */
    segment_kind kind;
    bool is_right_face; /* of a line within a body, and so against the sense of that line */
    segment_origin origin;
} segment;

/* Segments come loop by loop, the outer loop first. */
typedef struct shape {
    const char *body;
    size_t segment_count;
    segment *segments;
    size_t ply; /* of a lay-up, or 0 */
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

static inline bool segment_is_inner(const segment *edge)
{
    return edge->kind == SEGMENT_AHEAD || edge->kind == SEGMENT_CUT;
}

bool segment_has_name(const segment *edge, const char *name);
ecbem_status shape_copy(const shape *from, arena *pool, shape *to, message *why);
double shape_area(const shape *piece);
/* Integrals over a shape of 1, of the arm r from a pole, and of r r'. */
typedef struct area_moments {
    double area;
    point first;
    double second[3]; /* xx, yy and xy */
} area_moments;

area_moments shape_moments(const shape *piece, point pole);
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
