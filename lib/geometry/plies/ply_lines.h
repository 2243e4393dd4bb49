/* The boundaries between plies, as lines within a body. */
#ifndef GEOMETRY_PLIES_PLY_LINES_H
#define GEOMETRY_PLIES_PLY_LINES_H

#include "geometry/cracks/plane_graph.h"
#include "geometry/plies/layup.h"

/* Adds a cut wherever no crack lies on them. Like plies stay one, unless a crack parts them. */
ecbem_status ply_lines_add(plane_graph *graph, const layup *stack);

#endif
