#include "geometry/segment_index.h"

#include <float.h>
#include <stdlib.h>

enum {
    GRID_BITS = 24
};

typedef struct indexed_segment {
    uint64_t rank;
    segment_address where;
    box bounds;
} indexed_segment;

static const box NOWHERE = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

/* The place along a Z-order curve, on which neighbours in the plane mostly stay together. */
static uint64_t rank_of(box bounds, point corner, double extent)
{
    const point middle = point_subtract(point_between(bounds.low, bounds.high, 0.5), corner);
    const uint64_t column = (uint64_t)ldexp(middle.x / extent, GRID_BITS);
    const uint64_t row = (uint64_t)ldexp(middle.y / extent, GRID_BITS);
    uint64_t rank = 0;
    for (unsigned bit = 0; bit < GRID_BITS; bit++) {
        rank |= (column >> bit & 1U) << (2 * bit) | (row >> bit & 1U) << (2 * bit + 1);
    }
    return rank;
}

static int compare_ranks(const void *left, const void *right)
{
    const indexed_segment *a = left;
    const indexed_segment *b = right;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

static box fill_node(segment_index *index, size_t node, size_t first, size_t count)
{
    const size_t half = count / 2;
    index->boxes[node] =
        count == 1 ? index->leaves[first].bounds
                   : box_union(fill_node(index, 2 * node, first, half),
                               fill_node(index, 2 * node + 1, first + half, count - half));
    return index->boxes[node];
}

ecbem_status segment_index_build(size_t part_count, const shape *shapes, arena *pool,
                                 segment_index *index, message *why)
{
    *index = (segment_index){.shapes = shapes};
    size_t count = 0;
    for (size_t part = 0; part < part_count; part++) {
        count += shapes[part].segment_count;
    }
    TRY_ALLOCATE(why, pool, index->leaves, count);
    TRY_ALLOCATE(why, pool, index->boxes, 4 * count);
    TRY_ALLOCATE(why, pool, index->found, count);
    TRY_ALLOCATE(why, pool, index->enclosing, part_count);
    TRY_ALLOCATE(why, pool, index->odd, part_count);
    if (count == 0) {
        return ECBEM_OK;
    }
    box all = NOWHERE;
    for (size_t part = 0; part < part_count; part++) {
        for (size_t i = 0; i < shapes[part].segment_count; i++) {
            const box bounds = curve_box(&shapes[part].segments[i].path, 0);
            index->leaves[index->count++] = (indexed_segment){0, {part, i}, bounds};
            all = box_union(all, bounds);
        }
    }
    index->extent = point_distance(all.low, all.high);
    index->rounding = 8 * DBL_EPSILON * fmax(point_norm(all.low), point_norm(all.high));
    for (size_t i = 0; i < count; i++) {
        index->leaves[i].rank = rank_of(index->leaves[i].bounds, all.low, index->extent);
    }
    qsort(index->leaves, count, sizeof *index->leaves, compare_ranks);
    fill_node(index, 1, 0, count);
    return ECBEM_OK;
}

/* Returns the new number of finds. */
static size_t search_node(segment_index *index, const box *region, size_t node, size_t first,
                          size_t count, size_t finds)
{
    if (count == 0 || !boxes_meet(index->boxes[node], *region)) {
        return finds;
    }
    if (count == 1) {
        index->found[finds] = index->leaves[first].where;
        return finds + 1;
    }
    const size_t half = count / 2;
    finds = search_node(index, region, 2 * node, first, half, finds);
    return search_node(index, region, 2 * node + 1, first + half, count - half, finds);
}

size_t segment_index_search(segment_index *index, box region)
{
    return search_node(index, &region, 1, 0, index->count, 0);
}

size_t segment_index_enclosing(segment_index *index, point target, double farthest)
{
    const size_t finds = segment_index_search(index, (box){target, {farthest, target.y}});
    for (size_t i = 0; i < finds; i++) {
        const segment_address where = index->found[i];
        if (curve_crosses_ray(&segment_at(index->shapes, where)->path, target)) {
            index->odd[where.part] = !index->odd[where.part];
        }
    }
    size_t count = 0;
    for (size_t i = 0; i < finds; i++) {
        const size_t part = index->found[i].part;
        if (index->odd[part]) {
            index->odd[part] = false;
            index->enclosing[count++] = part;
        }
    }
    return count;
}
