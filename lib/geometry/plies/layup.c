#include "geometry/plies/layup.h"

/* A face is level within both of these shares: of its length, for six typed digits, and of the
 * thickness. */
static const double LEVEL_BY_LENGTH = 5e-6;
static const double LEVEL_BY_THICKNESS = 1e-2;

/* Lays the axis from the first to the last point of the edges with the name. */
static bool find_axis(layup *stack, const shape *outline)
{
    point last = {0, 0};
    bool is_found = false;
    for (const segment *own = outline->segments; own < outline->segments + outline->segment_count;
         own++) {
        if (!segment_has_name(own, stack->edge)) {
            continue;
        }
        const point chord = point_subtract(own->path.end, own->path.start);
        if (!is_found || point_dot(chord, point_subtract(own->path.start, stack->origin)) < 0) {
            stack->origin = own->path.start;
        }
        if (!is_found || point_dot(chord, point_subtract(own->path.end, last)) > 0) {
            last = own->path.end;
        }
        is_found = true;
    }
    const point chord = point_subtract(last, stack->origin);
    stack->axis = point_scale(1 / point_norm(chord), chord);
    return is_found;
}

/* The first edge that is neither a face of the strip nor part of one of its ends, or NULL. */
static const segment *find_fault(const layup *stack, const shape *outline, double thickness)
{
    const double level =
        fmin(LEVEL_BY_LENGTH * shape_perimeter(outline), LEVEL_BY_THICKNESS * thickness);
    double climbed = 0;
    double top = 0;
    const segment *longest = NULL;
    for (const segment *own = outline->segments; own < outline->segments + outline->segment_count;
         own++) {
        const curve *path = &own->path;
        const double from = layup_height(stack, path->start);
        const double to = layup_height(stack, path->end);
        const double middle = layup_height(stack, curve_at(path, 0.5));
        const bool is_level = fabs(to - from) <= level && curve_bulge(path) <= level;
        const bool is_base = is_level && fabs(middle) <= level;
        const bool is_top = is_level && middle >= thickness - level;
        climbed += fmax(to - from, 0);
        top += is_top ? curve_length(path, 0, 1) : 0;
        if ((segment_has_name(own, stack->edge) && !is_base) || (is_level && !is_base && !is_top) ||
            fmin(middle, to) < -level || middle > thickness + level ||
            climbed > thickness + level) {
            return own;
        }
        if (!is_base &&
            (longest == NULL || curve_length(path, 0, 1) > curve_length(&longest->path, 0, 1))) {
            longest = own;
        }
    }
    return top > 0 ? NULL : longest;
}

ecbem_status layup_place(layup *stack, size_t piece_count, const shape *pieces, message *why)
{
    if (piece_count > 1 ||
        pieces->segments[pieces->segment_count - 1].loop != pieces->segments->loop) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "body '%s' is no strip, since it has %s; a lay-up needs one piece of constant "
                    "thickness",
                    pieces->body, piece_count > 1 ? "several pieces" : "a hole");
    }
    if (!find_axis(stack, pieces)) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "body '%s' has no edge named '%s'; name the face on which its first ply lies",
                    pieces->body, stack->edge);
    }
    double thickness = 0;
    for (size_t k = 0; k < pieces->segment_count; k++) {
        thickness = fmax(thickness, layup_height(stack, pieces->segments[k].path.start));
    }
    const segment *fault = thickness > 0 ? find_fault(stack, pieces, thickness) : pieces->segments;
    if (fault != NULL) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "body '%s' is no strip along '%s', because of %s; a lay-up needs two straight, "
                    "parallel faces, so draw the plies of any other shape as bodies",
                    pieces->body, stack->edge, segment_label(fault).text);
    }
    stack->ply_thickness = thickness / (double)stack->plies.count;
    return ECBEM_OK;
}

bool layup_repeats_at(const layup *stack, size_t ply)
{
    const double *angles = stack->plies.angles;
    return fabs(remainder(angles[ply], 180)) == fabs(remainder(angles[ply - 1], 180));
}

size_t layup_ply_of(const layup *stack, const shape *part)
{
    const area_moments sums = shape_moments(part, stack->origin);
    const double plies = point_cross(stack->axis, sums.first) / sums.area / stack->ply_thickness;
    return smaller((size_t)fmax(plies, 0), stack->plies.count - 1);
}
