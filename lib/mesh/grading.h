/* How far elements shrink towards the point where two segments meet. */
#ifndef MESH_GRADING_H
#define MESH_GRADING_H

#include "mesh/mesher.h"

/* The element size there, as a share of the size of the features around. INFINITY where the
 * solution is smooth. */
double grading_share(const curve *before, const segment_role *role_before, const curve *after,
                     const segment_role *role_after);

#endif
