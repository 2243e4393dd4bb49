#include "mesh/sizing.h"

#include "geometry/thickness.h"
#include "mesh/grading.h"

enum {
    PROBES = 5,         /* of thickness and curvature, along a segment */
    JUNCTION_ROUNDS = 3 /* enough to pass a size round a point where six bodies meet */
};

typedef struct size_rules {
    double by_thickness;
    double by_perimeter;
    double angle; /* that an element may turn through */
    double slope; /* neighbours differ by exp(slope) at most */
} size_rules;

/* The slope of a cubic through points of a circle is wrong by angle^3 / 120, or 0.05%. */
static const size_rules RULES[MAX_ORDER] = {
    {0.25, 1.0 / 80, M_PI / 60, 0.3},
    {1, 1.0 / 24, M_PI / 20, 0.8},
    {3, 1.0 / 10, M_PI / 8, 1.4},
};

/* A short segment is a small feature. The allowance lets a polygon keep one element a side. */
static const double FEATURE_BY_LENGTH = 1.5;
/* In the longest elements of a body. A side of a grain starts as one element, until a solution asks
 * for more. */
static const double FACET_LENGTH = 3;
/* A size of more than this many lengths of its segment changes nothing. */
static const double WIDEST_VIEW = 4;
/* At the end of an adhesive, as a share of the size that resolves its process zone. */
static const double ADHESIVE_END = 0.5;

static segment_sizing *sizing_of(part_sizing *parts, segment_address where)
{
    return &parts[where.part].segments[where.segment];
}

/* A setting on either of two twins holds for both. Two different settings set them apart. */
static void take_settings(const mesh_request *request, segment_address where, segment_sizing *own)
{
    const segment *edge = segment_at(request->shapes, where);
    *own = (segment_sizing){.length = curve_length(&edge->path, 0, 1),
                            .twin = request->roles[where.part][where.segment].twin,
                            .size = edge->size,
                            .elements = edge->elements};
    const segment_address facing = own->twin.part == NONE ? where : own->twin;
    const segment *other = segment_at(request->shapes, facing);
    segment_sizing twin = {.size = other->size, .elements = other->elements};
    if (sizing_is_automatic(own) && sizing_is_automatic(&twin)) {
        own->size = request->settings[where.part].size;
        twin.size = request->settings[facing.part].size;
    }
    if (sizing_is_automatic(own)) {
        own->size = twin.size;
        own->elements = twin.elements;
    } else if (!sizing_is_automatic(&twin) &&
               (own->size != twin.size || own->elements != twin.elements)) {
        own->twin.part = NONE;
    }
}

static double probe_parameter(size_t probe)
{
    return ((double)probe + 0.5) / PROBES;
}

static double size_on_curve(const part_sizing *part, const curve *path, double t)
{
    const double curvature = fabs(curve_curvature(path, t));
    return curvature > 0 ? part->rules->angle / curvature : INFINITY;
}

/* One size for the whole segment, since a front runs best through equal elements. */
static double process_zone_size(const mesh_request *request, part_sizing *part,
                                segment_address where)
{
    if (request->process_zone == NULL || !request->roles[where.part][where.segment].faced) {
        return INFINITY;
    }
    double thickness = part->perimeter / 2;
    for (size_t i = 0; i < PROBES; i++) {
        thickness = thickness_at(&part->index, where.segment, probe_parameter(i), thickness);
    }
    return request->process_zone(request->context, where, thickness);
}

static void size_segment(const mesh_request *request, part_sizing *part, segment_address where)
{
    segment_sizing *own = &part->segments[where.segment];
    take_settings(request, where, own);
    own->largest = own->elements > 0 ? own->length / (double)own->elements
                   : own->size > 0   ? own->size
                                     : process_zone_size(request, part, where);
    own->is_facet = request->adapts && request->roles[where.part][where.segment].faced &&
                    own->length < FACET_LENGTH * part->rules->by_perimeter * part->perimeter;
    own->finest = fmin(own->largest, FEATURE_BY_LENGTH * own->length);
    const curve *path = &segment_at(request->shapes, where)->path;
    for (size_t i = 0; own->elements == 0 && i < PROBES; i++) {
        own->finest = fmin(own->finest, size_on_curve(part, path, probe_parameter(i)));
    }
}

static void survey_sources(part_sizing *part, size_t number)
{
    segment_sizing *own = &part->segments[number];
    own->least_source = INFINITY;
    for (size_t k = 0; part->needs != NULL && k < part->needs[number].source_count; k++) {
        const size_source *source = &part->needs[number].sources[k];
        own->least_source = fmin(own->least_source, source->size);
        part->least_slope = fmin(part->least_slope, source->slope);
    }
}

static void match_twin(part_sizing *parts, segment_sizing *own)
{
    if (own->twin.part != NONE) {
        const segment_sizing *twin = sizing_of(parts, own->twin);
        own->largest = fmin(own->largest, twin->largest);
        own->finest = fmin(own->finest, twin->finest);
    }
}

static double graded_size(const mesh_request *request, part_sizing *part, segment_address where)
{
    if (request->settings[where.part].discretisation == ECBEM_DISCRETISATION_PAPER) {
        return INFINITY;
    }
    const shape *outline = &request->shapes[where.part];
    const segment_role *roles = request->roles[where.part];
    const size_t sides[2] = {shape_previous(outline, where.segment), where.segment};
    segment_role before = roles[sides[0]];
    /* Where faces only change their law, a solution tells what is needed. Mostly a tip starts
     * there, and would have to leave small elements slowly. */
    if (request->adapts && before.faced && roles[sides[1]].faced) {
        before.rigid_face = roles[sides[1]].rigid_face;
    }
    const double share = grading_share(&outline->segments[sides[0]].path, &before,
                                       &outline->segments[sides[1]].path, &roles[sides[1]]);
    /* Where two adhesives meet in a corner, a solution will tell whether anything is singular. */
    const bool is_junction = roles[sides[0]].faced && roles[sides[1]].faced &&
                             !roles[sides[0]].rigid_face && !roles[sides[1]].rigid_face &&
                             curve_kink(&outline->segments[sides[0]].path,
                                        &outline->segments[sides[1]].path) > SLIGHT_KINK;
    if (isinf(share) || (request->adapts && is_junction)) {
        return INFINITY;
    }
    double feature = INFINITY;
    double size = INFINITY;
    for (size_t i = 0; i < 2; i++) {
        const segment_sizing *side = &part->segments[sides[i]];
        feature =
            thickness_at(&part->index, sides[i], (double)(1 - i), fmin(feature, side->length));
        size = fmin(size, ADHESIVE_END * side->finest);
    }
    return fmin(size, share * feature);
}

/* Bodies that are joined at a point are graded alike towards it. */
static void match_junction(const mesh_request *request, part_sizing *parts, segment_address where)
{
    segment_address facing = request->roles[where.part][where.segment].twin;
    if (facing.part != NONE) {
        facing.segment = shape_next(&request->shapes[facing.part], facing.segment);
        double *own = &sizing_of(parts, where)->at_start;
        double *other = &sizing_of(parts, facing)->at_start;
        *own = *other = fmin(*own, *other);
    }
}

/* Steps through all segments of all shapes, from {0, 0} until `part` is their count. */
static segment_address following(const mesh_request *request, segment_address where)
{
    return where.segment + 1 < request->shapes[where.part].segment_count
               ? (segment_address){where.part, where.segment + 1}
               : (segment_address){where.part + 1, 0};
}

ecbem_status sizing_prepare(const mesh_request *request, arena *pool, part_sizing *parts,
                            message *why)
{
    const size_t count = request->part_count;
    for (size_t i = 0; i < count; i++) {
        const shape *outline = &request->shapes[i];
        TRY(segment_index_build(1, outline, pool, &parts[i].index, why));
        TRY_ALLOCATE(why, pool, parts[i].segments, outline->segment_count);
        parts[i].perimeter = shape_perimeter(outline);
        parts[i].rules = &RULES[request->settings[i].order - 1];
        parts[i].adapts = request->adapts;
        parts[i].needs = request->needs == NULL ? NULL : request->needs->of[i];
        parts[i].least_slope = parts[i].rules->slope;
    }
    for (segment_address at = {0, 0}; at.part < count; at = following(request, at)) {
        size_segment(request, &parts[at.part], at);
        survey_sources(&parts[at.part], at.segment);
    }
    for (segment_address at = {0, 0}; at.part < count; at = following(request, at)) {
        match_twin(parts, sizing_of(parts, at));
    }
    for (segment_address at = {0, 0}; at.part < count; at = following(request, at)) {
        sizing_of(parts, at)->at_start = graded_size(request, &parts[at.part], at);
    }
    for (size_t round = 0; round < JUNCTION_ROUNDS; round++) {
        for (segment_address at = {0, 0}; at.part < count; at = following(request, at)) {
            match_junction(request, parts, at);
        }
    }
    return ECBEM_OK;
}

/* Lowers `size` to what grows from graded points and, if `automatic`, from finer segments. */
static double size_near_features(part_sizing *part, size_t number, point place, bool automatic,
                                 double size)
{
    const double slope = part->rules->slope;
    const size_t finds = segment_index_search(&part->index, box_around(place, size / slope));
    for (size_t i = 0; i < finds; i++) {
        const size_t other = part->index.found[i].segment;
        const segment_sizing *source = &part->segments[other];
        const curve *path = &part->index.shapes->segments[other].path;
        size = fmin(size, source->at_start + slope * point_distance(place, path->start));
        if (automatic && other != number && source->finest < size) {
            size = fmin(size, source->finest + slope * curve_distance(path, place));
        }
    }
    return size;
}

static double size_near_sources(part_sizing *part, point place, double size)
{
    const size_t finds = segment_index_search(
        &part->index, box_around(place, source_reach(size, part->least_slope)));
    for (size_t i = 0; i < finds; i++) {
        const size_t other = part->index.found[i].segment;
        const segment_needs *needs = &part->needs[other];
        for (size_t k = 0; part->segments[other].least_source < size && k < needs->source_count;
             k++) {
            const double asked =
                needs->sources[k].size < size ? source_size_at(&needs->sources[k], place) : size;
            size = asked < size ? asked : size;
        }
    }
    return size;
}

static double size_on_one_side(part_sizing *part, size_t number, double share, double size)
{
    const segment_sizing *own = &part->segments[number];
    const curve *path = &part->index.shapes->segments[number].path;
    const double t = curve_parameter(path, share);
    size = fmin(size, size_on_curve(part, path, t));
    if (sizing_is_automatic(own)) {
        const double ratio = part->rules->by_thickness;
        const double usual = part->rules->by_perimeter * part->perimeter;
        size = fmin(size, own->is_facet ? FACET_LENGTH * usual : usual);
        size = part->adapts
                   ? size
                   : fmin(size, ratio * thickness_at(&part->index, number, t, size / ratio));
        size = part->needs == NULL ? size : size_near_sources(part, curve_at(path, t), size);
    }
    return size_near_features(part, number, curve_at(path, t), sizing_is_automatic(own), size);
}

double sizing_at(part_sizing *parts, segment_address where, double share)
{
    const segment_sizing *own = sizing_of(parts, where);
    const double size = size_on_one_side(&parts[where.part], where.segment, share,
                                         fmin(own->largest, WIDEST_VIEW * own->length));
    return own->twin.part == NONE
               ? size
               : size_on_one_side(&parts[own->twin.part], own->twin.segment, 1 - share, size);
}

double sizing_slope(size_t order)
{
    return RULES[order - 1].slope;
}

double sizing_angle(size_t order)
{
    return RULES[order - 1].angle;
}
