/* The element size that each point of a boundary asks for. */
#ifndef MESH_SIZING_H
#define MESH_SIZING_H

#include "geometry/segment_index.h"
#include "mesh/mesher.h"

typedef struct segment_sizing {
    double length;
    segment_address twin; /* which gets the same elements, or NONE */
    /* The user's, for this segment or its twin, or 0. */
    double size;
    size_t elements;
    double largest;      /* no element of it is longer; this may be INFINITY */
    double finest;       /* elements nearby grow from this size */
    double least_source; /* the smallest size among its sources */
    double at_start; /* and from this size at its first point, which is INFINITY if not graded */
    bool is_facet;
} segment_sizing;

typedef struct part_sizing {
    segment_index index;
    double perimeter;
    const struct size_rules *rules;
    bool adapts;
    const segment_needs *needs; /* for each segment, or NULL */
    double least_slope;         /* of its rules and its sources */
    segment_sizing *segments;
} part_sizing;

static inline bool sizing_is_automatic(const segment_sizing *own)
{
    return own->size == 0 && own->elements == 0;
}

/* Fills one entry of `parts` for each shape. */
ecbem_status sizing_prepare(const mesh_request *request, arena *pool, part_sizing *parts,
                            message *why);
/* The size at `share` of a segment's length, before refinement. It heeds the twin's side too. */
double sizing_at(part_sizing *parts, segment_address where, double share);
/* The most that the size may grow per unit of distance. */
double sizing_slope(size_t order);
/* That an element of a curve may turn through. */
double sizing_angle(size_t order);

#endif
