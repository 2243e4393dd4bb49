/* Faces that stand apart, or overlap. Each point of the slave goes with the nearest of the master.
 */
#ifndef INTERFACE_GAP_H
#define INTERFACE_GAP_H

#include "core/arena.h"
#include "geometry/proximity.h"
#include "geometry/segment_index.h"

/* A stretch of the slave is `first`, and the one that it faces on master number `master` is
 * `second`. */
typedef struct facing_stretch {
    size_t master;
    common_stretch stretch;
    double slack;   /* by which the ends of neighbours may miss each other on the master */
    double overlap; /* the deepest, or 0 */
} facing_stretch;

typedef struct master_face {
    const shape *shapes;
    size_t count;
    const segment_address *segments;
    double tolerance;      /* shorter stretches go with their neighbours */
    segment_index *bodies; /* NULL unless the faces may overlap */
} master_face;

/* Lists the stretches of one segment of the slave, in order. */
ecbem_status gap_find_stretches(const master_face *master, segment_address slave, arena *pool,
                                size_t *count, facing_stretch **found, message *why);

/* The angle by which a face turns, per length. The flatter one is the better master. */
double gap_turning(const master_face *side);

/* For two segments that face each other: the parameter on `to` of the point t of `from`. */
double gap_across(const curve *from, double t, const curve *to, bool to_is_master);

#endif
