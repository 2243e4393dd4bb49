/* How thick a body is under a point of its boundary. */
#ifndef GEOMETRY_THICKNESS_H
#define GEOMETRY_THICKNESS_H

#include "geometry/segment_index.h"

/* The diameter of the smallest circle that touches segment `number` from inside at parameter t and
 * passes through the nearest point of a segment opposite, or `most` if that is less. Unlike the
 * length of a ray, it does not jump where the opposite side has a step, and it stays above zero at
 * the tip of a wedge. `index` holds one shape. */
double thickness_at(segment_index *index, size_t number, double t, double most);
/* Also gives the segment opposite, or NONE. */
double thickness_up_to(segment_index *index, size_t number, double t, double most,
                       size_t *opposite);

#endif
