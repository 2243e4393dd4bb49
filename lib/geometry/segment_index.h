/* A tree of boxes over the segments of some shapes, so that no search visits them all. */
#ifndef GEOMETRY_SEGMENT_INDEX_H
#define GEOMETRY_SEGMENT_INDEX_H

#include "geometry/proximity.h"
#include "geometry/shape.h"

typedef struct segment_index {
    const shape *shapes;
    size_t count;
    struct indexed_segment *leaves;
    box *boxes;      /* of a binary heap, whose root is number 1 */
    double extent;   /* the diagonal of the root's box */
    double rounding; /* what the coordinates' last digits leave uncertain */
    /* Each search overwrites these with its results. */
    segment_address *found;
    size_t *enclosing;
    bool *odd;
} segment_index;

ecbem_status segment_index_build(size_t part_count, const shape *shapes, arena *pool,
                                 segment_index *index, message *why);
/* Lists in `found` the segments whose boxes meet `region`, and counts them. */
size_t segment_index_search(segment_index *index, box region);
/* Lists in `enclosing` the shapes that hold `target`, and counts them. It overwrites `found`. A
 * shape that reaches beyond `farthest` along x may be listed wrongly. */
size_t segment_index_enclosing(segment_index *index, point target, double farthest);

#endif
