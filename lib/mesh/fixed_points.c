/* Where elements are longer than a body is thick, the two faces bend and stretch as one only if
 * their elements end opposite each other. Otherwise the body locks. */
#include "mesh/fixed_points.h"

#include <stdlib.h>

/* Breaks closer than this share of a segment are one. */
static const double SAME_SHARE = 1e-9;
/* No facing point may leave an element shorter than this share of the size there. */
static const double SLIVER = 0.3;

/* Under a sharp tip that holds from so much shorter elements on, or its release rate jumps by 1%.
 */
static const double EVEN_REACH = 3;

static ecbem_status add_point(fixed_points *found, fixed_point added, double clearance, arena *pool,
                              message *why)
{
    for (size_t k = 0; k < found->count; k++) {
        if (fabs(found->at[k].share - added.share) < clearance) {
            found->at[k].is_kept = found->at[k].is_kept || added.is_kept;
            return ECBEM_OK;
        }
    }
    TRY_GROW(why, pool, found->at, found->count + 1);
    found->at[found->count++] = added;
    return ECBEM_OK;
}

typedef struct facing_search {
    const mesh_request *request;
    part_sizing *parts;
    segment_address where;
    bool is_mirrored; /* `where` is the twin of the segment in hand */
    arena *pool;
    fixed_points *found;
    message *why;
} facing_search;

static ecbem_status face_segment(const facing_search *work, size_t other, division parted)
{
    const shape *outline = &work->request->shapes[work->where.part];
    const curve *path = &outline->segments[work->where.segment].path;
    const curve *opposite = &outline->segments[other].path;
    const segment_sizing *sizings = work->parts[work->where.part].segments;
    const double length = sizings[work->where.segment].length;
    for (size_t k = 0; k <= parted.count; k++) {
        const double before = k > 0 ? parted.shares[k] - parted.shares[k - 1] : INFINITY;
        const double after = k < parted.count ? parted.shares[k + 1] - parted.shares[k] : INFINITY;
        const double size = fmin(before, after) * sizings[other].length;
        const double parameter = curve_parameter(opposite, parted.shares[k]);
        const mesh_needs *needs = work->request->needs;
        const double reach =
            needs != NULL && isfinite(needs_slope_at(&needs->of[work->where.part][other], parameter,
                                                     INFINITY))
                ? EVEN_REACH
                : 1;
        const point place = curve_at(opposite, parameter);
        const double t = curve_nearest(path, place);
        const point offset = point_subtract(curve_at(path, t), place);
        const double depth = point_dot(offset, point_outward(curve_tangent(path, t)));
        if (t > 0 && t < 1 && depth > 0 && depth < reach * size) {
            const double share = curve_length(path, 0, t) / length;
            TRY(add_point(work->found,
                          (fixed_point){work->is_mirrored ? 1 - share : share, .is_facing = true},
                          SLIVER * size / length, work->pool, work->why));
        }
    }
    return ECBEM_OK;
}

static ecbem_status face_others(const facing_search *work, const division *divided)
{
    part_sizing *part = &work->parts[work->where.part];
    const curve *path = &segment_at(work->request->shapes, work->where)->path;
    const double length = part->segments[work->where.segment].length;
    const size_t finds = segment_index_search(&part->index, curve_box(path, length / 2));
    for (size_t i = 0; i < finds; i++) {
        const size_t other = part->index.found[i].segment;
        if (other != work->where.segment && divided[other].count > 0) {
            TRY(face_segment(work, other, divided[other]));
        }
    }
    return ECBEM_OK;
}

static int compare_points(const void *one, const void *other)
{
    const double a = ((const fixed_point *)one)->share;
    const double b = ((const fixed_point *)other)->share;
    return (a > b) - (a < b);
}

ecbem_status fixed_points_find(const mesh_request *request, part_sizing *parts,
                               division *const *divided, segment_address where, arena *pool,
                               fixed_points *found, message *why)
{
    const segment_sizing *own = &parts[where.part].segments[where.segment];
    const curve *path = &segment_at(request->shapes, where)->path;
    found->count = 0;
    TRY(add_point(found, (fixed_point){.share = 0}, 0, pool, why));
    TRY(add_point(found, (fixed_point){.share = 1}, 0, pool, why));
    if (request->needs != NULL && own->elements == 0) {
        const segment_needs *needs = &request->needs->of[where.part][where.segment];
        for (size_t k = 0; k < needs->break_count; k++) {
            const double share = curve_length(path, 0, needs->breaks[k].parameter) / own->length;
            TRY(add_point(found, (fixed_point){share, .is_kept = needs->breaks[k].is_kept},
                          SAME_SHARE, pool, why));
        }
    }
    const segment_address sides[2] = {where, own->twin};
    for (size_t k = 0; request->adapts && sizing_is_automatic(own) && k < 2; k++) {
        const facing_search work = {request, parts, sides[k], k == 1, pool, found, why};
        TRY(sides[k].part == NONE ? ECBEM_OK : face_others(&work, divided[sides[k].part]));
    }
    qsort(found->at, found->count, sizeof *found->at, compare_points);
    return ECBEM_OK;
}
