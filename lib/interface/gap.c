#include "interface/gap.h"

enum {
    SAMPLES = 64,
    BISECTIONS = 52
};

/* The cosine of the widest angle between two faces that may still meet. */
static const double LEAST_FACING = 0.25;
/* In radians. Where two faces turn against each other by less, their elements nearly match. */
static const double MOST_TURN = 0.2;

/* Whether the master runs on past an end of one of its segments, with no corner. */
static bool runs_on(const master_face *master, segment_address where, bool at_end)
{
    const shape *outline = &master->shapes[where.part];
    const size_t other =
        at_end ? shape_next(outline, where.segment) : shape_previous(outline, where.segment);
    const curve *own = &outline->segments[where.segment].path;
    const curve *beyond = &outline->segments[other].path;
    bool is_named = false;
    for (size_t k = 0; k < master->count; k++) {
        is_named |= master->segments[k].part == where.part && master->segments[k].segment == other;
    }
    return is_named &&
           fabs(at_end ? curve_kink(own, beyond) : curve_kink(beyond, own)) < SLIGHT_KINK;
}

static const curve *path_of(const master_face *master, size_t index)
{
    return &segment_at(master->shapes, master->segments[index])->path;
}

static bool is_within(const master_face *master, size_t part, point place)
{
    const size_t count = segment_index_enclosing(master->bodies, place, INFINITY);
    bool found = false;
    for (size_t k = 0; k < count; k++) {
        found = found || master->bodies->enclosing[k] == part;
    }
    return found;
}

/* The segment of the master that the point t of the slave faces, or NONE. */
static size_t faced_by(const master_face *master, segment_address where, double t)
{
    const curve *slave = &segment_at(master->shapes, where)->path;
    const point place = curve_at(slave, t);
    size_t best = NONE;
    double least = INFINITY;
    for (size_t k = 0; k < master->count; k++) {
        const bool is_near = boxes_meet(curve_box(path_of(master, k), 0), box_around(place, least));
        const double distance = is_near ? curve_distance(path_of(master, k), place) : INFINITY;
        best = distance < least ? k : best;
        least = fmin(least, distance);
    }
    const curve *path = path_of(master, best);
    const double foot = curve_nearest(path, place);
    const point tangent = curve_tangent(path, foot);
    const point offset = point_subtract(place, curve_at(path, foot));
    const bool is_beyond = (foot == 0 || foot == 1) &&
                           fabs(point_dot(offset, tangent)) > 1e-3 * master->tolerance &&
                           !runs_on(master, master->segments[best], foot == 1);
    if (is_beyond || -point_dot(tangent, curve_tangent(slave, t)) <= LEAST_FACING) {
        return NONE;
    }
    /* Faces that have passed each other either overlap, or are back to back. */
    return point_dot(offset, point_outward(tangent)) > -master->tolerance ||
                   (master->bodies != NULL &&
                    (is_within(master, master->segments[best].part, place) ||
                     is_within(master, where.part, curve_at(path, foot))))
               ? best
               : NONE;
}

typedef struct stretch_list {
    const master_face *master;
    segment_address where;
    const curve *slave;
    arena *pool;
    message *why;
    size_t count;
    facing_stretch *at;
} stretch_list;

static double angle_between(const curve *slave, double t, const curve *path)
{
    return point_angle(
        curve_velocity(slave, t),
        point_scale(-1, curve_velocity(path, curve_nearest(path, curve_at(slave, t)))));
}

static double deepest_overlap(const curve *slave, const double span[2], const curve *path)
{
    double deepest = 0;
    for (size_t k = 0; k <= SAMPLES; k++) {
        const point place = curve_at(slave, span[0] + (span[1] - span[0]) * (double)k / SAMPLES);
        const double foot = curve_nearest(path, place);
        deepest = fmax(deepest, point_dot(point_subtract(curve_at(path, foot), place),
                                          point_outward(curve_tangent(path, foot))));
    }
    return deepest;
}

static ecbem_status add_stretch(stretch_list *list, size_t index, double from, double to)
{
    const curve *path = path_of(list->master, index);
    const double turn =
        angle_between(list->slave, to, path) - angle_between(list->slave, from, path);
    const size_t pieces = 1 + (size_t)(fabs(turn) / MOST_TURN);
    for (size_t k = 0; k < pieces; k++) {
        facing_stretch found = {.master = index};
        double gap = INFINITY;
        for (size_t end = 0; end < 2; end++) {
            found.stretch.first[end] =
                k + end == pieces ? to : from + (to - from) * (double)(k + end) / (double)pieces;
            const point place = curve_at(list->slave, found.stretch.first[end]);
            found.stretch.second[1 - end] = curve_nearest(path, place);
            gap = fmin(gap, curve_distance(path, place));
        }
        const double length = curve_length(path, found.stretch.second[0], found.stretch.second[1]);
        found.slack = fmin(SLIGHT_KINK * gap, length / 10);
        found.overlap = deepest_overlap(list->slave, found.stretch.first, path);
        if (length > list->master->tolerance) {
            TRY_GROW(list->why, list->pool, list->at, list->count + 1);
            list->at[list->count++] = found;
        }
    }
    return ECBEM_OK;
}

/* The first parameter up to `high` at which the slave no longer faces `index`. */
static double find_change(const stretch_list *list, size_t index, double low, double high)
{
    for (size_t k = 0; k < BISECTIONS; k++) {
        const double middle = (low + high) / 2;
        *(faced_by(list->master, list->where, middle) == index ? &low : &high) = middle;
    }
    return high;
}

ecbem_status gap_find_stretches(const master_face *master, segment_address slave, arena *pool,
                                size_t *count, facing_stretch **found, message *why)
{
    stretch_list list = {master, slave, &segment_at(master->shapes, slave)->path, pool, why,
                         0,      NULL};
    const double margin = fmin(0.25, 4 * master->tolerance / curve_length(list.slave, 0, 1));
    double from = 0;
    double reached = margin;
    size_t index = faced_by(master, slave, reached);
    for (size_t k = 1; k <= SAMPLES; k++) {
        const double t = margin + (1 - 2 * margin) * (double)k / SAMPLES;
        while (reached < t && faced_by(master, slave, t) != index) {
            const double change = find_change(&list, index, reached, t);
            TRY(index == NONE ? ECBEM_OK : add_stretch(&list, index, from, change));
            from = change;
            reached = fmin(change + margin, 1 - margin);
            index = faced_by(master, slave, reached);
        }
        reached = fmax(reached, t);
    }
    TRY(index == NONE ? ECBEM_OK : add_stretch(&list, index, from, 1));
    *count = list.count;
    *found = list.at;
    return ECBEM_OK;
}

double gap_turning(const master_face *side)
{
    double angle = 0;
    double length = 0;
    for (size_t k = 0; k < side->count; k++) {
        const curve *path = path_of(side, k);
        const bool follows = k > 0 && side->segments[k].part == side->segments[k - 1].part &&
                             side->segments[k].segment == side->segments[k - 1].segment + 1;
        angle += fabs(point_angle(curve_velocity(path, 0), curve_velocity(path, 1))) +
                 (follows ? fabs(curve_kink(path_of(side, k - 1), path)) : 0);
        length += curve_length(path, 0, 1);
    }
    return angle / length;
}

double gap_across(const curve *from, double t, const curve *to, bool to_is_master)
{
    if (t == 0 || t == 1) {
        return 1 - t;
    }
    if (to_is_master) {
        return curve_nearest(to, curve_at(from, t));
    }
    double low = 0;
    double high = 1;
    for (size_t k = 0; k < BISECTIONS; k++) {
        const double middle = (low + high) / 2;
        *(curve_nearest(from, curve_at(to, middle)) > t ? &low : &high) = middle;
    }
    return (low + high) / 2;
}
