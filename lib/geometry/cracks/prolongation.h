/* Adds lines from the tips of cracks on, until no region borders on itself. */
#ifndef GEOMETRY_CRACKS_PROLONGATION_H
#define GEOMETRY_CRACKS_PROLONGATION_H

#include "geometry/cracks/plane_graph.h"

/* Each tip gets an edge of the kind SEGMENT_AHEAD, which starts there. The others are cuts. */
ecbem_status prolongation_run(plane_graph *graph);

/* Adds the line ahead of the tip at `vertex`, which moves to its end. It takes a share of the free
 * `room`, and is no longer than its crack. */
ecbem_status prolongation_add_ahead(plane_graph *graph, size_t *vertex, point heading, double room,
                                    double crack_length);

#endif
