/* Where curves come near points and each other. */
#ifndef GEOMETRY_PROXIMITY_H
#define GEOMETRY_PROXIMITY_H

#include "geometry/curve.h"

#include <stdbool.h>

enum {
    MOST_MEETINGS = 18 /* two cubics cross nine times at most, and each may be found twice */
};

typedef struct box {
    point low;
    point high;
} box;

/* One curve runs from first[0] to first[1] on another, which runs back from second[1] to
 * second[0]. */
typedef struct common_stretch {
    double first[2];
    double second[2];
} common_stretch;

static inline box box_around(point centre, double reach)
{
    return (box){{centre.x - reach, centre.y - reach}, {centre.x + reach, centre.y + reach}};
}

static inline box box_union(box a, box b)
{
    return (box){{fmin(a.low.x, b.low.x), fmin(a.low.y, b.low.y)},
                 {fmax(a.high.x, b.high.x), fmax(a.high.y, b.high.y)}};
}

static inline bool boxes_meet(box a, box b)
{
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

/* Holds every point within `margin` of the curve. */
box curve_box(const curve *path, double margin);
/* The parameter of the point nearest to `target`. */
double curve_nearest(const curve *path, point target);
double curve_distance(const curve *path, point target);
/* Whether the curve crosses the ray from `origin` along x an odd number of times. */
bool curve_crosses_ray(const curve *path, point origin);
/* Lists up to `most` parameters of `a` at which it comes within about `tolerance` of `b`. */
size_t curve_meetings(const curve *a, const curve *b, double tolerance, size_t most, double *where);
/* Whether the two lie on each other, in opposite senses, over more than the tolerance. */
bool curve_common_stretch(const curve *a, const curve *b, double tolerance, common_stretch *found);

#endif
