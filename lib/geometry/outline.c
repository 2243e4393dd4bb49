#include "geometry/outline.h"

#include "geometry/segment_index.h"

#include <float.h>

enum {
    DIRECTION_SAMPLES = 32
};

/* As shares of the body's extent. */
static const double TOUCHING = 1e-9;
static const double SHORTEST_EDGE = 1e-8;
/* The share by which the two radii of an arc may differ: enough for six typed digits. */
static const double RADIUS_MISMATCH = 2e-4;

static ecbem_status refuse_edge(const char *body, const segment *edge, const char *fault,
                                message *why)
{
    return FAIL(why, ECBEM_ERROR_MODEL, "body '%s': %s %s", body, segment_label(edge).text, fault);
}

static ecbem_status check_arc(const char *body, const segment *edge, message *why)
{
    const curve *arc = &edge->path;
    const double first = point_distance(arc->start, arc->centre);
    const double second = point_distance(arc->end, arc->centre);
    const double chord = point_distance(arc->start, arc->end);
    if (fabs(first - second) > fmin(RADIUS_MISMATCH * first, chord / 100)) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "body '%s': %s is no circular arc: its ends are %.9g and %.9g from its centre "
                    "(%.9g, %.9g); give both the same radius, to six digits",
                    body, segment_label(edge).text, first, second, arc->centre.x, arc->centre.y);
    }
    if (point_distance(point_between(arc->start, arc->end, 0.5), arc->centre) <=
        RADIUS_MISMATCH * first) {
        return refuse_edge(body, edge,
                           "is half a circle, which could lie on either side; split it in two arcs",
                           why);
    }
    return ECBEM_OK;
}

/* A cubic that keeps moving, and never heads much against its chord, has no cusp or loop. */
static bool doubles_back(const curve *cubic)
{
    const point chord = point_subtract(cubic->end, cubic->start);
    for (size_t i = 0; i <= DIRECTION_SAMPLES; i++) {
        const point velocity = curve_velocity(cubic, (double)i / DIRECTION_SAMPLES);
        const double speed = point_norm(velocity);
        if (speed < 0.02 * point_norm(chord) ||
            point_dot(velocity, chord) < -0.2 * speed * point_norm(chord)) {
            return true;
        }
    }
    return false;
}

static ecbem_status check_edge(const char *body, const segment *edge, double shortest, message *why)
{
    if (point_distance(edge->path.start, edge->path.end) <= shortest) {
        return refuse_edge(body, edge,
                           "has zero length; remove the repeated point (a loop closes by itself)",
                           why);
    }
    if (edge->path.kind == CURVE_ARC) {
        return check_arc(body, edge, why);
    }
    if (edge->path.kind == CURVE_CUBIC && doubles_back(&edge->path)) {
        return refuse_edge(
            body, edge, "stops or doubles back; space its inner points evenly, or split it", why);
    }
    return ECBEM_OK;
}

static double shortest_edge(size_t count, const drawn_edge *edges)
{
    const point first = edges[0].draft.path.start;
    double reach = 0;
    for (size_t i = 1; i < count; i++) {
        reach = fmax(reach, point_distance(edges[i].draft.path.start, first));
    }
    return SHORTEST_EDGE * reach + 64 * DBL_EPSILON * point_norm(first);
}

curve outline_path(const drawn_edge *edge, point end)
{
    const curve *drawn = &edge->draft.path;
    return drawn->kind == CURVE_CUBIC
               ? curve_through(drawn->start, end, edge->through_count, edge->through)
           : drawn->kind == CURVE_ARC
               ? curve_arc(drawn->start, end, drawn->centre)
               : (curve){.kind = CURVE_LINE, .start = drawn->start, .end = end};
}

ecbem_status outline_close(const char *body, size_t count, const drawn_edge *edges,
                           const char *checked, arena *pool, shape *outline, message *why)
{
    if (count == 0) {
        return FAIL(why, ECBEM_ERROR_MODEL, "body '%s' has no edges; draw its outline", body);
    }
    *outline = (shape){.body = body, .segment_count = count};
    TRY_ALLOCATE(why, pool, outline->segments, count);
    for (size_t i = 0; i < count; i++) {
        outline->segments[i] = edges[i].draft;
    }
    const double shortest = shortest_edge(count, edges);
    for (size_t i = 0; i < count; i++) {
        segment *edge = &outline->segments[i];
        curve *path = &edge->path;
        path->end = edges[shape_next(outline, i)].draft.path.start;
        if (checked != NULL && !segment_has_name(edge, checked)) {
            continue;
        }
        /* An arc is checked with the centre that was drawn. */
        const curve closed = outline_path(&edges[i], path->end);
        *path = path->kind == CURVE_ARC ? *path : closed;
        TRY(check_edge(body, edge, shortest, why));
        *path = closed;
    }
    return ECBEM_OK;
}

/* Neighbours meet at their common point, so a little of the first is left out there. */
static bool find_touch(const shape *loops, segment_address a, segment_address b, double tolerance,
                       point *place)
{
    curve path = segment_at(loops, a)->path;
    if (a.part == b.part) {
        const size_t count = loops[a.part].segment_count;
        const double margin =
            fmin(0.4, fmax(1e-3, 1e4 * tolerance / point_distance(path.start, path.end)));
        path = curve_part(&path, (b.segment + 1) % count == a.segment ? margin : 0,
                          (a.segment + 1) % count == b.segment ? 1 - margin : 1);
    }
    double t = 0;
    if (curve_meetings(&path, &segment_at(loops, b)->path, tolerance, 1, &t) == 0) {
        return false;
    }
    *place = curve_at(&path, t);
    return true;
}

static ecbem_status refuse_touch(const shape *loops, segment_address a, segment_address b,
                                 double tolerance, point place, message *why)
{
    const segment *first = segment_at(loops, a);
    const segment *second = segment_at(loops, b);
    common_stretch stretch;
    if (curve_common_stretch(&first->path, &second->path, tolerance, &stretch)) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "body '%s': %s lies on %s, which makes a slit or a spike of zero width; leave "
                    "it out of the outline, and add it to the body's cracks",
                    loops->body, segment_label(first).text, segment_label(second).text);
    }
    return FAIL(why, ECBEM_ERROR_MODEL,
                "the outline of body '%s' crosses or touches itself at (%.9g, %.9g), where %s "
                "meets %s; list the points in order round each loop, and keep loops apart",
                loops->body, place.x, place.y, segment_label(first).text,
                segment_label(second).text);
}

/* With `slits_only`, other touches pass. */
static ecbem_status check_segment(segment_index *index, segment_address a, bool slits_only,
                                  message *why)
{
    const double tolerance = TOUCHING * index->extent + index->rounding;
    const curve *path = &segment_at(index->shapes, a)->path;
    const size_t finds = segment_index_search(index, curve_box(path, tolerance));
    for (size_t i = 0; i < finds; i++) {
        const segment_address b = index->found[i];
        if (a.part == b.part && a.segment == b.segment) {
            continue;
        }
        point place = path->start;
        common_stretch stretch;
        if (slits_only ? curve_common_stretch(path, &segment_at(index->shapes, b)->path, tolerance,
                                              &stretch)
                       : find_touch(index->shapes, a, b, tolerance, &place)) {
            return refuse_touch(index->shapes, a, b, tolerance, place, why);
        }
    }
    return ECBEM_OK;
}

static ecbem_status check_segments(segment_index *index, size_t loop_count, bool slits_only,
                                   message *why)
{
    for (size_t loop = 0; loop < loop_count; loop++) {
        for (size_t i = 0; i < index->shapes[loop].segment_count; i++) {
            TRY(check_segment(index, (segment_address){loop, i}, slits_only, why));
        }
    }
    return ECBEM_OK;
}

/* Whether every edge runs along the line of the first. */
static bool is_flat(const shape *loop, double tolerance)
{
    const curve *first = &loop->segments[0].path;
    const point along = point_unit(point_subtract(first->end, first->start));
    for (size_t i = 0; i < loop->segment_count; i++) {
        const curve *path = &loop->segments[i].path;
        if (fabs(point_cross(along, point_subtract(path->end, first->start))) > tolerance ||
            curve_bulge(path) > tolerance) {
            return false;
        }
    }
    return true;
}

static ecbem_status check_loops(segment_index *index, size_t loop_count, message *why)
{
    for (size_t i = 0; i < loop_count; i++) {
        const shape *loop = &index->shapes[i];
        if (is_flat(loop, TOUCHING * index->extent + index->rounding)) {
            return refuse_edge(loop->body, loop->segments,
                               "begins a loop of zero area; its points lie on one line", why);
        }
    }
    const ecbem_status status = check_segments(index, loop_count, false, why);
    if (status != ECBEM_OK) {
        /* The mouth of a slit is a touch too, but the slit has the more useful message. */
        TRY(check_segments(index, loop_count, true, why));
    }
    return status;
}

/* Views of the outline, one for each loop. */
static ecbem_status list_loops(const shape *outline, arena *pool, size_t *count, shape **loops,
                               message *why)
{
    for (size_t i = 0; i < outline->segment_count; i++) {
        if (i == 0 || outline->segments[i].loop != outline->segments[i - 1].loop) {
            TRY_GROW(why, pool, *loops, *count + 1);
            (*loops)[(*count)++] =
                (shape){.body = outline->body, .segments = &outline->segments[i]};
        }
        (*loops)[*count - 1].segment_count++;
    }
    return ECBEM_OK;
}

typedef struct nesting {
    double area;  /* signed, as drawn */
    size_t outer; /* the outer loop of its piece, which may be itself */
    size_t piece; /* of an outer loop */
} nesting;

/* A loop inside an odd number of others is a hole in the smallest of them. */
static size_t find_outer_loop(segment_index *index, const nesting *nests, size_t loop)
{
    const size_t count =
        segment_index_enclosing(index, index->shapes[loop].segments->path.start, INFINITY);
    size_t smallest = NONE;
    bool hole = false;
    for (size_t i = 0; i < count; i++) {
        const size_t other = index->enclosing[i];
        if (other != loop) {
            hole = !hole;
            if (smallest == NONE || fabs(nests[other].area) < fabs(nests[smallest].area)) {
                smallest = other;
            }
        }
    }
    return hole ? smallest : loop;
}

/* Either way round, the loop starts at the point that was drawn first. */
static void append_loop(shape *piece, const shape *loop, bool reverse)
{
    const size_t used = piece->segment_count;
    const size_t number = used == 0 ? 0 : piece->segments[used - 1].loop + 1;
    for (size_t i = 0; i < loop->segment_count; i++) {
        segment edge = loop->segments[reverse ? loop->segment_count - 1 - i : i];
        edge.loop = number;
        if (reverse) {
            edge.path = curve_reversed(&edge.path);
        }
        piece->segments[piece->segment_count++] = edge;
    }
}

static ecbem_status gather_pieces(size_t loop_count, const shape *loops, const nesting *nests,
                                  arena *pool, shape *pieces, message *why)
{
    for (size_t i = 0; i < loop_count; i++) {
        pieces[nests[nests[i].outer].piece].segment_count += loops[i].segment_count;
    }
    for (size_t i = 0; i < loop_count; i++) {
        if (nests[i].outer == i) {
            shape *piece = &pieces[nests[i].piece];
            TRY_ALLOCATE(why, pool, piece->segments, piece->segment_count);
            piece->body = loops[i].body;
            piece->segment_count = 0;
            append_loop(piece, &loops[i], nests[i].area < 0);
        }
    }
    for (size_t i = 0; i < loop_count; i++) {
        if (nests[i].outer != i) {
            append_loop(&pieces[nests[nests[i].outer].piece], &loops[i], nests[i].area > 0);
        }
    }
    return ECBEM_OK;
}

ecbem_status outline_pieces(const shape *outline, arena *scratch, size_t *count, shape **pieces,
                            message *why)
{
    size_t loop_count = 0;
    shape *loops = NULL;
    TRY(list_loops(outline, scratch, &loop_count, &loops, why));
    segment_index index;
    TRY(segment_index_build(loop_count, loops, scratch, &index, why));
    TRY(check_loops(&index, loop_count, why));

    nesting *nests = NULL;
    TRY_ALLOCATE(why, scratch, nests, loop_count);
    for (size_t i = 0; i < loop_count; i++) {
        nests[i].area = shape_area(&loops[i]);
    }
    *count = 0;
    for (size_t i = 0; i < loop_count; i++) {
        nests[i].outer = find_outer_loop(&index, nests, i);
        nests[i].piece = nests[i].outer == i ? (*count)++ : NONE;
    }
    TRY_ALLOCATE(why, scratch, *pieces, *count);
    return gather_pieces(loop_count, loops, nests, scratch, *pieces, why);
}
