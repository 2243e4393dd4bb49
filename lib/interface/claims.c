#include "interface/claims.h"

#include <stdlib.h>

static int compare_claims(const void *left, const void *right)
{
    const claim *a = left;
    const claim *b = right;
    if (a->where.part != b->where.part) {
        return a->where.part < b->where.part ? -1 : 1;
    }
    if (a->where.segment != b->where.segment) {
        return a->where.segment < b->where.segment ? -1 : 1;
    }
    if (a->from != b->from) {
        return a->from < b->from ? -1 : 1;
    }
    return (a->owner > b->owner) - (a->owner < b->owner);
}

/* How many of the user's elements lie before parameter t. Ties go up, whatever the rounding. */
static double elements_before(const segment *whole, double t)
{
    const double share = curve_length(&whole->path, 0, t) / curve_length(&whole->path, 0, 1);
    return floor((double)smaller(whole->elements, UINT32_MAX) * share + 0.5 + 1e-6);
}

static void append_part(shape *split, const segment *whole, double from, double to)
{
    segment part = *whole;
    if (from > 0 || to < 1) {
        part.path = curve_part(&whole->path, from, to);
        if (whole->elements > 0) {
            part.elements =
                (size_t)fmax(1, elements_before(whole, to) - elements_before(whole, from));
        }
    }
    split->segments[split->segment_count++] = part;
}

static ecbem_status refuse_second_claim(const claim *later, const segment *whole, const char *body,
                                        message *why)
{
    const claim *earlier = later - 1;
    const point place = curve_at(&whole->path, (later->from + fmin(earlier->to, later->to)) / 2);
    return FAIL(why, ECBEM_ERROR_MODEL,
                "interfaces '%s' and '%s' both claim the boundary of body '%s' at (%.9g, %.9g), on "
                "%s; split the edge, and give each stretch to one interface",
                earlier->owner->name, later->owner->name, body, place.x, place.y,
                segment_label(whole).text);
}

static ecbem_status split_segment(const segment *whole, size_t count, const claim *claims,
                                  shape *split, message *why)
{
    const curve *path = &whole->path;
    double reached = 0;
    for (size_t i = 0; i < count; i++) {
        const claim *next = &claims[i];
        const double gap = curve_length(path, reached, next->from);
        if (gap < -next->tolerance || next->to <= reached) {
            return refuse_second_claim(next, whole, split->body, why);
        }
        if (gap > next->tolerance) {
            append_part(split, whole, reached, next->from);
            reached = next->from;
        }
        const double to = curve_length(path, next->to, 1) > next->tolerance ? next->to : 1;
        *next->result = (segment_address){next->where.part, split->segment_count};
        append_part(split, whole, reached, to);
        reached = to;
    }
    if (reached < 1) {
        append_part(split, whole, reached, 1);
    }
    return ECBEM_OK;
}

ecbem_status claims_split(size_t count, claim *claims, size_t part_count, const shape *shapes,
                          arena *pool, shape *split, message *why)
{
    qsort(claims, count, sizeof *claims, compare_claims);
    size_t next = 0;
    for (size_t part = 0; part < part_count; part++) {
        size_t end = next;
        while (end < count && claims[end].where.part == part) {
            end++;
        }
        const shape *whole = &shapes[part];
        split[part] = (shape){.body = whole->body, .ply = whole->ply};
        TRY_ALLOCATE(why, pool, split[part].segments, whole->segment_count + 2 * (end - next));
        for (size_t i = 0; i < whole->segment_count; i++) {
            const size_t first = next;
            while (next < end && claims[next].where.segment == i) {
                next++;
            }
            TRY(split_segment(&whole->segments[i], next - first, &claims[first], &split[part],
                              why));
        }
    }
    return ECBEM_OK;
}
