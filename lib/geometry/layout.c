#include "geometry/layout.h"

#include <stdlib.h>
#include <string.h>

/* A gap counts as none if it is below GAP_BY_EXTENT and both these shares. */
static const double GAP_BY_THICKNESS = 1e-3;
static const double GAP_BY_LENGTH = 1e-2;

ecbem_status layout_build(size_t part_count, const shape *shapes, arena *pool, layout *model,
                          message *why)
{
    *model = (layout){.part_count = part_count};
    TRY(segment_index_build(part_count, shapes, pool, &model->index, why));
    TRY_ALLOCATE(why, pool, model->tolerances, part_count);
    for (size_t part = 0; part < part_count; part++) {
        const double thickness = shape_mean_thickness(&shapes[part]);
        model->tolerances[part] = model->index.rounding + fmin(GAP_BY_EXTENT * model->index.extent,
                                                               GAP_BY_THICKNESS * thickness);
    }
    return ECBEM_OK;
}

static double tolerance_of(const layout *model, segment_address where)
{
    const curve *path = &segment_at(model->index.shapes, where)->path;
    return fmin(model->tolerances[where.part],
                GAP_BY_LENGTH * point_distance(path->start, path->end));
}

double layout_tolerance(const layout *model, segment_address a, segment_address b)
{
    return fmin(tolerance_of(model, a), tolerance_of(model, b));
}

/* Parameters of a segment, between which it stays inside or outside of every other body. */
typedef struct cut_list {
    size_t count;
    double *cuts;
} cut_list;

static int compare_cuts(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

static ecbem_status list_cuts(layout *model, segment_address a, arena *scratch, cut_list *list,
                              message *why)
{
    const shape *shapes = model->index.shapes;
    const curve *path = &segment_at(shapes, a)->path;
    const size_t finds =
        segment_index_search(&model->index, curve_box(path, model->tolerances[a.part]));
    TRY_GROW(why, scratch, list->cuts, 2 + finds * (MOST_MEETINGS + 2));
    list->cuts[0] = 0;
    list->cuts[1] = 1;
    list->count = 2;
    for (size_t i = 0; i < finds; i++) {
        const segment_address b = model->index.found[i];
        if (b.part == a.part) {
            continue;
        }
        const curve *other = &segment_at(shapes, b)->path;
        const double tolerance = layout_tolerance(model, a, b);
        list->cuts[list->count++] = curve_nearest(path, other->start);
        list->cuts[list->count++] = curve_nearest(path, other->end);
        common_stretch stretch;
        if (!curve_common_stretch(path, other, tolerance, &stretch)) {
            list->count +=
                curve_meetings(path, other, tolerance, MOST_MEETINGS, &list->cuts[list->count]);
        }
    }
    qsort(list->cuts, list->count, sizeof *list->cuts, compare_cuts);
    return ECBEM_OK;
}

/* An index of the shapes as wholes, each by the diagonal of its box. */
static ecbem_status index_boxes(const layout *model, arena *scratch, segment_index *boxes,
                                message *why)
{
    shape *shapes;
    segment *diagonals;
    TRY_ALLOCATE(why, scratch, shapes, model->part_count);
    TRY_ALLOCATE(why, scratch, diagonals, model->part_count);
    for (size_t part = 0; part < model->part_count; part++) {
        const shape *own = &model->index.shapes[part];
        box all = curve_box(&own->segments->path, 0);
        for (size_t i = 1; i < own->segment_count; i++) {
            all = box_union(all, curve_box(&own->segments[i].path, 0));
        }
        diagonals[part].path = (curve){.kind = CURVE_LINE, .start = all.low, .end = all.high};
        shapes[part] = (shape){own->body, 1, .segments = &diagonals[part]};
    }
    return segment_index_build(model->part_count, shapes, scratch, boxes, why);
}

/* Lists the shapes that hold a point in `enclosing`. Its ray ends with the boxes that hold it. */
static size_t find_enclosing(layout *model, segment_index *boxes, point target)
{
    const size_t finds = segment_index_search(boxes, box_around(target, 0));
    double farthest = target.x;
    for (size_t i = 0; i < finds; i++) {
        farthest = fmax(farthest, segment_at(boxes->shapes, boxes->found[i])->path.end.x);
    }
    size_t *parts = model->index.enclosing;
    const size_t listed = finds < 2 ? 0 : segment_index_enclosing(&model->index, target, farthest);
    size_t count = 0;
    for (size_t i = 0; i < listed; i++) {
        const curve *diagonal = &boxes->shapes[parts[i]].segments->path;
        parts[count] = parts[i];
        count += boxes_meet((box){diagonal->start, diagonal->end}, box_around(target, 0));
    }
    return count;
}

ecbem_status layout_admit_overlap(layout *model, press_fit fit, arena *pool, message *why)
{
    TRY_GROW(why, pool, model->fits, model->fit_count + 1);
    model->fits[model->fit_count++] = fit;
    return ECBEM_OK;
}

static bool is_in_fit(const layout *model, size_t a, size_t b, point place, double slack)
{
    bool found = false;
    for (const press_fit *fit = model->fits; !found && fit < model->fits + model->fit_count;
         fit++) {
        found = (fit->faces[0].part == a && fit->faces[1].part == b) ||
                (fit->faces[0].part == b && fit->faces[1].part == a);
        for (size_t side = 0; found && side < 2; side++) {
            found = curve_distance(&segment_at(model->index.shapes, fit->faces[side])->path,
                                   place) < 2 * fit->depth + slack;
        }
    }
    return found;
}

/* Looks just inside the body, so that a boundary that two bodies share does not count. */
static ecbem_status probe(layout *model, segment_index *boxes, segment_address where, double t,
                          message *why)
{
    const shape *shapes = model->index.shapes;
    const curve *path = &segment_at(shapes, where)->path;
    const point place = curve_at(path, t);
    const double depth = 3 * model->tolerances[where.part];
    const point inside =
        point_add(place, point_scale(-depth, point_outward(curve_tangent(path, t))));
    const size_t count = find_enclosing(model, boxes, inside);
    const size_t *other = model->index.enclosing;
    while (other < model->index.enclosing + count &&
           (*other == where.part || is_in_fit(model, where.part, *other, place, depth))) {
        other++;
    }
    if (count < 2 || other == model->index.enclosing + count) {
        return ECBEM_OK;
    }
    const char *first = shapes[where.part].body;
    const char *second = shapes[*other].body;
    const bool in_order = strcmp(first, second) < 0;
    return FAIL(
        why, ECBEM_ERROR_MODEL,
        "bodies '%s' and '%s' overlap at (%.9g, %.9g), on %s; move them apart, give the "
        "outer one a hole where the other lies, or allow a gap between two bare edges for a "
        "press fit",
        in_order ? first : second, in_order ? second : first, place.x, place.y,
        segment_label(segment_at(shapes, where)).text);
}

static ecbem_status probe_between_cuts(layout *model, segment_index *boxes, segment_address where,
                                       const cut_list *list, message *why)
{
    const curve *path = &segment_at(model->index.shapes, where)->path;
    const double shortest = 10 * model->tolerances[where.part] / curve_length(path, 0, 1);
    for (size_t i = 1; i < list->count; i++) {
        if (list->cuts[i] - list->cuts[i - 1] > shortest) {
            TRY(probe(model, boxes, where, (list->cuts[i - 1] + list->cuts[i]) / 2, why));
        }
    }
    return ECBEM_OK;
}

ecbem_status layout_refuse_overlap(layout *model, arena *scratch, message *why)
{
    cut_list list = {0};
    segment_index boxes;
    TRY(index_boxes(model, scratch, &boxes, why));
    for (size_t part = 0; model->part_count > 1 && part < model->part_count; part++) {
        for (size_t i = 0; i < model->index.shapes[part].segment_count; i++) {
            const segment_address where = {part, i};
            TRY(list_cuts(model, where, scratch, &list, why));
            TRY(probe_between_cuts(model, &boxes, where, &list, why));
        }
    }
    return ECBEM_OK;
}
