#include "geometry/thickness.h"

/* A point is opposite if the cosine of its angle from the inward normal exceeds this. */
static const double OPPOSITE = 0.3;
/* A wedge counts as no thinner than this share of its width half way along. */
static const double BLUNTNESS = 0.04;
/* At a corner itself the next side has no direction, so the measure keeps this far from it. */
static const double END_MARGIN = 1e-4;

static bool same_point(point a, point b)
{
    return a.x == b.x && a.y == b.y;
}

static double least_thickness(const curve *a, const curve *b)
{
    if (!same_point(a->start, b->end) && !same_point(a->end, b->start)) {
        return 0;
    }
    return BLUNTNESS *
           fmin(curve_distance(b, curve_at(a, 0.5)), curve_distance(a, curve_at(b, 0.5)));
}

static double thickness_within(segment_index *index, size_t number, double t, double most,
                               size_t *opposite)
{
    const segment *segments = index->shapes->segments;
    const curve *path = &segments[number].path;
    const point place = curve_at(path, t);
    const point outward = point_outward(curve_tangent(path, t));
    const size_t finds = segment_index_search(index, box_around(place, most));
    double thickness = most;
    for (size_t i = 0; i < finds; i++) {
        const curve *other = &segments[index->found[i].segment].path;
        if (other == path) {
            continue;
        }
        const point offset = point_subtract(place, curve_at(other, curve_nearest(other, place)));
        const double distance = point_norm(offset);
        const double depth = point_dot(offset, outward);
        /* Towards a cusp, the two sides come closer than rounding can tell. */
        const bool cusp = distance <= 8 * index->rounding;
        if (distance < thickness && (cusp || depth > OPPOSITE * distance)) {
            const double diameter = cusp ? 8 * index->rounding : distance * distance / depth;
            const double own = fmax(diameter, least_thickness(path, other));
            *opposite = own < thickness ? index->found[i].segment : *opposite;
            thickness = fmin(thickness, own);
        }
    }
    return thickness;
}

double thickness_up_to(segment_index *index, size_t number, double t, double most, size_t *opposite)
{
    *opposite = NONE;
    const curve *path = &index->shapes->segments[number].path;
    const double inner = fmin(fmax(t, END_MARGIN), 1 - END_MARGIN);
    double reach = fmin(most, point_distance(path->start, path->end));
    for (;;) {
        const double thickness = thickness_within(index, number, inner, reach, opposite);
        if (thickness < reach || reach >= most) {
            return thickness;
        }
        reach = fmin(most, 3 * reach);
    }
}

double thickness_at(segment_index *index, size_t number, double t, double most)
{
    size_t opposite;
    return thickness_up_to(index, number, t, most, &opposite);
}
