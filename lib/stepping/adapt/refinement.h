/* From the solution of one pass to the needs of the next mesh. */
#ifndef STEPPING_ADAPT_REFINEMENT_H
#define STEPPING_ADAPT_REFINEMENT_H

#include "stepping/adapt/path_sizes.h"

typedef struct refinement {
    mesh_needs needs;
    double shortfall;    /* the most by which an element that may be divided is too long */
    double energy_error; /* what all elements miss, as a share of the energy */
} refinement;

/* Free the pool of the needs afterwards, also after a failure. */
ecbem_status refinement_plan(const pass *run, refinement_goal goal, refinement *plan, message *why);
/* Whether the user has set the size or the count of the elements on a segment. */
bool segment_is_given(const model *meshed, segment_address where);

#endif
