/* How far elements shrink towards the point where two segments meet. */
#ifndef GEOMETRY_GRADING_H
#define GEOMETRY_GRADING_H

#include "geometry/mesher.h"

/* The element size there, as a share of the size of the features around. INFINITY where the
 * solution is smooth. */
double grading_share(const curve *before, const segment_duty *duty_before, const curve *after,
                     const segment_duty *duty_after);

#endif
