/* The rigid turn of an edge about its centroid c. The rotation is the best fit of such a turn,
 *     integral of (r - c) x u  over  integral of |r - c|^2,
 * and a moment about c does work with it. Each body counts by its width. */
#ifndef MODEL_EDGE_FRAME_H
#define MODEL_EDGE_FRAME_H

#include "model/model.h"

/* By the quadrature of the mesh, so that a moment is exact on any. Zero-initialise it. */
typedef struct edge_frame {
    double area;
    point centre;
    double inertia; /* about that */
} edge_frame;

void edge_frame_add(const model *meshed, segment_address where, edge_frame *frame);

/* Of the edges with that name on one body, or on all if `owner` is NONE. */
edge_frame edge_frame_of(const model *meshed, const char *edge, size_t owner);

/* Turns the moments on the model's bodies into the slopes of their tractions. */
void edge_frames_scale_moments(model *meshed);

#endif
