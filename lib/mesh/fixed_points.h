/* The places on a segment at which an element must end. */
#ifndef MESH_FIXED_POINTS_H
#define MESH_FIXED_POINTS_H

#include "mesh/sizing.h"

/* The count + 1 ends of a segment's elements, as shares of its length. */
typedef struct division {
    size_t count;
    double *shares;
} division;

typedef struct fixed_point {
    double share;
    bool is_facing; /* it stands opposite the end of an element, across a thin body */
    bool is_kept;   /* as a mesh_break */
} fixed_point;

typedef struct fixed_points {
    size_t count;
    fixed_point *at; /* in order, from the start of the segment to its end */
} fixed_points;

/* `divided` has an array for each shape, in which segments that are still whole have a count of 0.
 * `found` keeps its room from one call to the next. */
ecbem_status fixed_points_find(const mesh_request *request, part_sizing *parts,
                               division *const *divided, segment_address where, arena *pool,
                               fixed_points *found, message *why);

#endif
