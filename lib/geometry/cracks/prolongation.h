/* Adds lines from the tips of cracks on, until no region borders on itself. */
#ifndef GEOMETRY_CRACKS_PROLONGATION_H
#define GEOMETRY_CRACKS_PROLONGATION_H

#include "geometry/cracks/plane_graph.h"

/* Each tip gets an edge of the kind SEGMENT_AHEAD, which starts there. The others are cuts. */
ecbem_status prolongation_run(plane_graph *graph);

#endif
