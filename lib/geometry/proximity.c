#include "geometry/proximity.h"

enum {
    NEAREST_SAMPLES = 8,
    NEAREST_STEPS = 40,
    MOST_HALVINGS = 50
};

box curve_box(const curve *path, double margin)
{
    const double reach = curve_bulge(path) + margin;
    return box_union(box_around(path->start, reach), box_around(path->end, reach));
}

static double nearest_on_arc(const curve *arc, point target)
{
    const point middle = point_subtract(curve_at(arc, 0.5), arc->centre);
    const double sweep = 2 * point_angle(point_subtract(arc->start, arc->centre), middle);
    const double t = 0.5 + point_angle(middle, point_subtract(target, arc->centre)) / sweep;
    return fmin(1, fmax(0, t));
}

/* Newton's method on the slope of the distance, kept between the nearest sample's neighbours. */
static double nearest_on_cubic(const curve *cubic, point target)
{
    double t = 0;
    double least = INFINITY;
    for (size_t i = 0; i <= NEAREST_SAMPLES; i++) {
        const double sample = (double)i / NEAREST_SAMPLES;
        const double distance = point_distance(curve_at(cubic, sample), target);
        if (distance < least) {
            least = distance;
            t = sample;
        }
    }
    double low = fmax(0, t - 1.0 / NEAREST_SAMPLES);
    double high = fmin(1, t + 1.0 / NEAREST_SAMPLES);
    for (size_t i = 0; i < NEAREST_STEPS && low < high; i++) {
        const point velocity = curve_velocity(cubic, t);
        const point offset = point_subtract(curve_at(cubic, t), target);
        const double stiffness = point_dot(velocity, velocity) + curve_curvature(cubic, t) *
                                                                     point_norm(velocity) *
                                                                     point_cross(velocity, offset);
        const double slope = point_dot(offset, velocity);
        *(slope > 0 ? &high : &low) = t;
        const double next = stiffness > 0 ? t - slope / stiffness : -1;
        if (fabs(next - t) < 1e-14) {
            break;
        }
        t = next >= low && next <= high ? next : (low + high) / 2;
    }
    return t;
}

double curve_nearest(const curve *path, point target)
{
    if (path->kind == CURVE_LINE) {
        return point_foot(target, path->start, path->end);
    }
    return path->kind == CURVE_ARC ? nearest_on_arc(path, target) : nearest_on_cubic(path, target);
}

double curve_distance(const curve *path, point target)
{
    return point_distance(curve_at(path, curve_nearest(path, target)), target);
}

/* A curve crosses as its chord does, unless the origin may lie between the two. */
static bool crosses_ray(const curve *path, point origin, size_t depth)
{
    if (depth < MOST_HALVINGS &&
        point_distance_to_chord(origin, path->start, path->end) < 2 * curve_bulge(path)) {
        const curve first = curve_part(path, 0, 0.5);
        const curve second = curve_part(path, 0.5, 1);
        return crosses_ray(&first, origin, depth + 1) != crosses_ray(&second, origin, depth + 1);
    }
    const point start = point_subtract(path->start, origin);
    const point end = point_subtract(path->end, origin);
    return (start.y > 0) != (end.y > 0) && (point_cross(start, end) > 0) == (end.y > 0);
}

bool curve_crosses_ray(const curve *path, point origin)
{
    return crosses_ray(path, origin, 0);
}

/* The distance between two chords, and the parameter on the first at which it is reached. */
static double chord_gap(const curve *a, const curve *b, double *where)
{
    const double trials[] = {0, 1, point_foot(b->start, a->start, a->end),
                             point_foot(b->end, a->start, a->end)};
    double least = INFINITY;
    for (size_t i = 0; i < sizeof trials / sizeof *trials; i++) {
        const double gap =
            point_distance_to_chord(point_between(a->start, a->end, trials[i]), b->start, b->end);
        if (gap < least) {
            least = gap;
            *where = trials[i];
        }
    }
    const point along = point_subtract(b->end, b->start);
    const double before = point_cross(along, point_subtract(a->start, b->start));
    const double after = point_cross(along, point_subtract(a->end, b->start));
    if ((before > 0) != (after > 0)) {
        const double t = before / (before - after);
        const double gap =
            point_distance_to_chord(point_between(a->start, a->end, t), b->start, b->end);
        if (gap < least) {
            least = gap;
            *where = t;
        }
    }
    return least;
}

typedef struct meeting_search {
    double tolerance;
    size_t most;
    size_t count;
    double *where;
} meeting_search;

/* Halves the more bulging curve until the chords decide. `a` spans `from` to `to` of the whole. */
static void search_meetings(meeting_search *search, const curve *a, double from, double to,
                            const curve *b, size_t depth)
{
    const double bulge_a = curve_bulge(a);
    const double bulge_b = curve_bulge(b);
    double t = 0;
    if (search->count == search->most ||
        chord_gap(a, b, &t) > search->tolerance + bulge_a + bulge_b) {
        return;
    }
    if (bulge_a + bulge_b <= search->tolerance / 2 || depth == 2 * (size_t)MOST_HALVINGS) {
        search->where[search->count++] = from + t * (to - from);
        return;
    }
    for (size_t i = 0; i < 2; i++) {
        const double low = (double)i / 2;
        const curve half = curve_part(bulge_a > bulge_b ? a : b, low, low + 0.5);
        if (bulge_a > bulge_b) {
            const double begin = from + low * (to - from);
            search_meetings(search, &half, begin, begin + (to - from) / 2, b, depth + 1);
        } else {
            search_meetings(search, a, from, to, &half, depth + 1);
        }
    }
}

size_t curve_meetings(const curve *a, const curve *b, double tolerance, size_t most, double *where)
{
    meeting_search search = {.tolerance = tolerance, .most = most};
    search.where = where;
    search_meetings(&search, a, 0, 1, b, 0);
    return search.count;
}

/* One end of a common stretch is at the end `side` of a, or at the other end of b, or both. */
static bool find_common_end(const curve *a, const curve *b, size_t side, double tolerance,
                            common_stretch *found)
{
    double *on_a = &found->first[side];
    double *on_b = &found->second[1 - side];
    *on_a = (double)side;
    *on_b = (double)(1 - side);
    const point end_a = side == 0 ? a->start : a->end;
    const point end_b = side == 0 ? b->end : b->start;
    if (point_distance(end_a, end_b) <= 2 * tolerance) {
        return true;
    }
    if (curve_distance(b, end_a) <= tolerance) {
        *on_b = curve_nearest(b, end_a);
        return true;
    }
    *on_a = curve_nearest(a, end_b);
    return curve_distance(a, end_b) <= tolerance;
}

bool curve_common_stretch(const curve *a, const curve *b, double tolerance, common_stretch *found)
{
    if (!find_common_end(a, b, 0, tolerance, found) ||
        !find_common_end(a, b, 1, tolerance, found) ||
        curve_length(a, found->first[0], found->first[1]) <= 4 * tolerance ||
        curve_length(b, found->second[0], found->second[1]) <= 4 * tolerance) {
        return false;
    }
    for (size_t quarter = 1; quarter < 4; quarter++) {
        const double t =
            found->first[0] + (found->first[1] - found->first[0]) * (double)quarter / 4;
        if (curve_distance(b, curve_at(a, t)) > tolerance) {
            return false;
        }
    }
    return true;
}
