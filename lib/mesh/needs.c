#include "mesh/needs.h"

/* The release rate at a tip is taken from about so many elements on either side. */
static const double GENTLE_ELEMENTS = 3;

ecbem_status needs_create(size_t part_count, const shape *shapes, mesh_needs *needs, message *why)
{
    *needs = (mesh_needs){.shapes = shapes};
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers. */
    TRY_ALLOCATE(why, &needs->pool, needs->of, part_count);
    for (size_t part = 0; part < part_count; part++) {
        TRY_ALLOCATE(why, &needs->pool, needs->of[part], shapes[part].segment_count);
    }
    return ECBEM_OK;
}

/* As across a gap, or a periodic cell. */
static bool stand_apart(const curve *path, const curve *twin)
{
    return point_distance(path->start, twin->end) + point_distance(path->end, twin->start) >
           SMALLEST_SHARE * point_distance(path->start, path->end);
}

ecbem_status needs_add_source(mesh_needs *needs, segment_address where, segment_address twin,
                              double from, double to, size_source source, message *why)
{
    const curve *path = &segment_at(needs->shapes, where)->path;
    const segment_address sides[2] = {where, twin};
    source.ends[0] = curve_at(path, from);
    source.ends[1] = curve_at(path, to);
    for (size_t k = 0; k < 2 && sides[k].part != NONE; k++) {
        const curve *facing = &segment_at(needs->shapes, sides[k])->path;
        if (k == 1 && stand_apart(path, facing)) {
            source.ends[0] = curve_at(facing, 1 - from);
            source.ends[1] = curve_at(facing, 1 - to);
        }
        segment_needs *own = &needs->of[sides[k].part][sides[k].segment];
        TRY_GROW(why, &needs->pool, own->sources, own->source_count + 1);
        own->sources[own->source_count++] = source;
    }
    return ECBEM_OK;
}

ecbem_status needs_add_break(mesh_needs *needs, segment_address where, segment_address twin,
                             mesh_break added, message *why)
{
    const segment_address sides[2] = {where, twin};
    for (size_t k = 0; k < 2 && sides[k].part != NONE; k++) {
        segment_needs *own = &needs->of[sides[k].part][sides[k].segment];
        TRY_GROW(why, &needs->pool, own->breaks, own->break_count + 1);
        own->breaks[own->break_count++] = added;
        added.parameter = 1 - added.parameter;
    }
    return ECBEM_OK;
}

ecbem_status needs_add_stretch(mesh_needs *needs, segment_address where, segment_address twin,
                               even_stretch added, message *why)
{
    const segment_address sides[2] = {where, twin};
    for (size_t k = 0; k < 2 && sides[k].part != NONE; k++) {
        segment_needs *own = &needs->of[sides[k].part][sides[k].segment];
        TRY_GROW(why, &needs->pool, own->stretches, own->stretch_count + 1);
        own->stretches[own->stretch_count++] = added;
        added =
            (even_stretch){1 - added.to, 1 - added.from, added.slope, added.least, added.is_uncut};
    }
    return ECBEM_OK;
}

double source_size_at(const size_source *source, point place)
{
    const double distance = point_distance_to_chord(place, source->ends[0], source->ends[1]);
    const double reach = GENTLE_ELEMENTS * source->size;
    return distance < reach
               ? source->size + source->gentle * distance
               : source->size + source->gentle * reach + source->slope * (distance - reach);
}

double source_reach(double size, double slope)
{
    return size * fmax(GENTLE_ELEMENTS, 1 / slope);
}

double needs_slope_at(const segment_needs *own, double t, double size)
{
    double slope = INFINITY;
    for (size_t k = 0; k < own->stretch_count; k++) {
        const even_stretch *even = &own->stretches[k];
        slope = even->from <= t && t <= even->to && size > even->least ? fmin(slope, even->slope)
                                                                       : slope;
    }
    return slope;
}

bool needs_is_uncut_at(const segment_needs *own, double t)
{
    bool found = false;
    for (const even_stretch *even = own->stretches; even < own->stretches + own->stretch_count;
         even++) {
        found = found || (even->is_uncut && even->from <= t && t <= even->to);
    }
    return found;
}
