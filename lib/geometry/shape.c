#include "geometry/shape.h"

#include "core/gauss.h"

#include <string.h>

bool segment_has_name(const segment *edge, const char *name)
{
    for (size_t i = 0; i < edge->name_count; i++) {
        if (strcmp(edge->names[i], name) == 0) {
            return true;
        }
    }
    return false;
}

static bool have_same_names(const segment *a, const segment *b)
{
    bool same = a->name_count == b->name_count;
    for (size_t i = 0; same && i < a->name_count; i++) {
        same = strcmp(a->names[i], b->names[i]) == 0;
    }
    return same;
}

ecbem_status shape_copy(const shape *from, arena *pool, shape *to, message *why)
{
    shape copy = {.segment_count = from->segment_count, .ply = from->ply};
    TRY_COPY_TEXT(why, pool, copy.body, from->body);
    TRY_ALLOCATE(why, pool, copy.segments, copy.segment_count);
    for (size_t i = 0; i < copy.segment_count; i++) {
        segment *edge = &copy.segments[i];
        *edge = from->segments[i];
        if (i > 0 && have_same_names(edge, edge - 1)) {
            edge->names = edge[-1].names;
            continue;
        }
        TRY_ALLOCATE(why, pool, edge->names, edge->name_count);
        for (size_t j = 0; j < edge->name_count; j++) {
            TRY_COPY_TEXT(why, pool, edge->names[j], from->segments[i].names[j]);
        }
    }
    *to = copy;
    return ECBEM_OK;
}

double shape_area(const shape *piece)
{
    double area = 0;
    for (size_t i = 0; i < piece->segment_count; i++) {
        area += curve_swept_area(&piece->segments[i].path, piece->segments[0].path.start);
    }
    return area;
}

/* Each term of degree n is its boundary integral against r x dr, over n + 2. */
area_moments shape_moments(const shape *piece, point pole)
{
    enum {
        POINTS = 12
    }; /* exact to rounding on an arc of half a circle */
    double points[POINTS];
    double weights[POINTS];
    gauss_rule(POINTS, points, weights);
    area_moments sum = {0};
    for (size_t i = 0; i < POINTS * piece->segment_count; i++) {
        const curve *path = &piece->segments[i / POINTS].path;
        const point arm = point_subtract(curve_at(path, points[i % POINTS]), pole);
        const double swept =
            weights[i % POINTS] * point_cross(arm, curve_velocity(path, points[i % POINTS]));
        sum.area += swept / 2;
        sum.first = point_add(sum.first, point_scale(swept / 3, arm));
        sum.second[0] += swept / 4 * arm.x * arm.x;
        sum.second[1] += swept / 4 * arm.y * arm.y;
        sum.second[2] += swept / 4 * arm.x * arm.y;
    }
    return sum;
}

double shape_perimeter(const shape *piece)
{
    double length = 0;
    for (size_t i = 0; i < piece->segment_count; i++) {
        length += curve_length(&piece->segments[i].path, 0, 1);
    }
    return length;
}

double shape_mean_thickness(const shape *piece)
{
    return 2 * shape_area(piece) / shape_perimeter(piece);
}

bool shape_has_edge(const shape *piece, const char *name)
{
    for (size_t index = 0; index < piece->segment_count; index++) {
        if (segment_has_name(&piece->segments[index], name)) {
            return true;
        }
    }
    return false;
}

size_t shape_next(const shape *piece, size_t index)
{
    const size_t loop = piece->segments[index].loop;
    if (index + 1 < piece->segment_count && piece->segments[index + 1].loop == loop) {
        return index + 1;
    }
    while (index > 0 && piece->segments[index - 1].loop == loop) {
        index--;
    }
    return index;
}

size_t shape_previous(const shape *piece, size_t index)
{
    const size_t loop = piece->segments[index].loop;
    if (index > 0 && piece->segments[index - 1].loop == loop) {
        return index - 1;
    }
    while (index + 1 < piece->segment_count && piece->segments[index + 1].loop == loop) {
        index++;
    }
    return index;
}

message segment_label(const segment *edge)
{
    message label;
    if (edge->name_count > 0) {
        message_set(&label, "edge '%.60s'", edge->names[0]);
    } else {
        message_set(&label, "the edge");
    }
    message_set(&label, "%s from (%.9g, %.9g) to (%.9g, %.9g)", label.text, edge->path.start.x,
                edge->path.start.y, edge->path.end.x, edge->path.end.y);
    return label;
}
