/* The regions of a contact problem of lines that branches, when nothing else says what the bodies
 * are.
 *
 * Each side is two rays, 2 i from its start and 2 i + 1 from its end. Turning as far left as
 * possible at every node splits the rays into cycles: one anticlockwise within each region, and one
 * clockwise around each connected contact problem. */
#include "import/cells/outline.h"

#include <stdlib.h>

typedef struct ray {
    uint32_t origin;
    uint32_t index;
    double angle;
} ray;

typedef struct cycle {
    uint32_t first_ray;
    uint32_t contact_problem; /* the clockwise cycle around it */
    uint32_t body;            /* on its left */
    double area;
    double reach; /* from its first node */
} cycle;

typedef struct region_map {
    cell_outline *outline;
    uint32_t *next;     /* for each ray */
    uint32_t *cycle_of; /* for each ray */
    size_t cycle_count;
    cycle *cycles;
} region_map;

static cell_side side_along(const cell_outline *outline, uint32_t index)
{
    const cell_side *side = &outline->sides[index / 2];
    return cell_side_from(*side, side->ends[index % 2]);
}

static point start_of(const region_map *map, const cycle *loop)
{
    return cells_position(map->outline, side_along(map->outline, loop->first_ray).ends[0]);
}

static int compare_rays(const void *first, const void *second)
{
    const ray *a = first;
    const ray *b = second;
    if (a->origin != b->origin) {
        return a->origin < b->origin ? -1 : 1;
    }
    return (a->angle > b->angle) - (a->angle < b->angle);
}

static ecbem_status link_rays(region_map *map)
{
    const cell_outline *outline = map->outline;
    const size_t count = 2 * outline->side_count;
    ray *rays = NULL;
    TRY_ALLOCATE(outline->mesh->why, outline->mesh->pool, rays, count);
    for (uint32_t i = 0; i < count; i++) {
        const cell_side side = side_along(outline, i);
        const point heading =
            point_subtract(cell_side_point(outline, &side, 1), cell_side_point(outline, &side, 0));
        rays[i] = (ray){side.ends[0], i, atan2(heading.y, heading.x)};
        map->cycle_of[i] = NO_INDEX;
    }
    qsort(rays, count, sizeof *rays, compare_rays);
    for (size_t i = 0, first = 0; i < count; i++) {
        const bool last = i + 1 == count || rays[i + 1].origin != rays[i].origin;
        map->next[rays[last ? first : i + 1].index ^ 1] = rays[i].index;
        first = last ? i + 1 : first;
    }
    return ECBEM_OK;
}

/* The polygon through a cycle's nodes, as seen from a point. */
typedef struct view {
    double area;
    double reach;
    bool inside;
} view;

static view look_at(const region_map *map, const cycle *loop, point eye)
{
    view seen = {0};
    uint32_t index = loop->first_ray;
    do {
        const cell_side side = side_along(map->outline, index);
        for (size_t i = 0; i <= side.through_count; i++) {
            const point a = point_subtract(cell_side_point(map->outline, &side, i), eye);
            const point b = point_subtract(cell_side_point(map->outline, &side, i + 1), eye);
            seen.area += point_cross(a, b) / 2;
            seen.reach = fmax(seen.reach, point_norm(a));
            seen.inside ^= (a.y > 0) != (b.y > 0) && (point_cross(a, b) > 0) == (b.y > 0);
        }
        index = map->next[index];
    } while (index != loop->first_ray);
    return seen;
}

/* Larger cycles come first, so that each comes after the region that holds it. */
static int compare_cycles(const void *first, const void *second)
{
    const cycle *a = first;
    const cycle *b = second;
    if (fabs(a->area) != fabs(b->area)) {
        return fabs(a->area) > fabs(b->area) ? -1 : 1;
    }
    return a->first_ray < b->first_ray ? -1 : 1;
}

static void label_rays(region_map *map, uint32_t label)
{
    uint32_t index = map->cycles[label].first_ray;
    do {
        map->cycle_of[index] = label;
        index = map->next[index];
    } while (index != map->cycles[label].first_ray);
}

static ecbem_status trace_cycles(region_map *map)
{
    cell_mesh *mesh = map->outline->mesh;
    for (uint32_t i = 0; i < 2 * map->outline->side_count; i++) {
        if (map->cycle_of[i] != NO_INDEX) {
            continue;
        }
        if (map->cycle_count == MESH_MOST_LOOPS) {
            return FAIL(mesh->why, ECBEM_ERROR_LIMIT,
                        "the lines form more loops than the limit of %d; simplify the model",
                        MESH_MOST_LOOPS);
        }
        TRY_GROW(mesh->why, mesh->pool, map->cycles, map->cycle_count + 1);
        cycle *loop = &map->cycles[map->cycle_count];
        *loop = (cycle){.first_ray = i, .contact_problem = NO_INDEX, .body = NO_INDEX};
        const view seen = look_at(map, loop, start_of(map, loop));
        loop->area = seen.area;
        loop->reach = seen.reach;
        label_rays(map, (uint32_t)map->cycle_count++);
    }
    if (map->cycles != NULL) {
        qsort(map->cycles, map->cycle_count, sizeof *map->cycles, compare_cycles);
    }
    for (uint32_t i = 0; i < map->cycle_count; i++) {
        label_rays(map, i);
    }
    return ECBEM_OK;
}

/* Lists the cycles that are connected to `outer`, itself first, and returns their number. */
static size_t gather_network(region_map *map, uint32_t outer, uint32_t *members)
{
    size_t count = 0;
    members[count++] = outer;
    map->cycles[outer].contact_problem = outer;
    for (size_t i = 0; i < count; i++) {
        const uint32_t first = map->cycles[members[i]].first_ray;
        uint32_t index = first;
        do {
            const uint32_t beyond = map->cycle_of[index ^ 1];
            if (map->cycles[beyond].contact_problem == NO_INDEX) {
                map->cycles[beyond].contact_problem = outer;
                members[count++] = beyond;
            }
            index = map->next[index];
        } while (index != first);
    }
    return count;
}

/* The body of the smallest region around a contact problem. */
static uint32_t body_around(const region_map *map, uint32_t outer)
{
    const point eye = start_of(map, &map->cycles[outer]);
    for (uint32_t i = outer; i-- > 0;) {
        const cycle *loop = &map->cycles[i];
        if (loop->area > 0 && loop->contact_problem != outer &&
            point_distance(eye, start_of(map, loop)) < loop->reach &&
            look_at(map, loop, eye).inside) {
            return loop->body;
        }
    }
    return NO_INDEX;
}

/* Every region is a body, but a lone loop within a body is a hole. */
static ecbem_status fill_regions(region_map *map)
{
    cell_mesh *mesh = map->outline->mesh;
    uint32_t *members = NULL;
    TRY_ALLOCATE(mesh->why, mesh->pool, members, map->cycle_count);
    int bodies = 0;
    for (uint32_t outer = 0; outer < map->cycle_count; outer++) {
        if (map->cycles[outer].area >= 0 || map->cycles[outer].contact_problem != NO_INDEX) {
            continue;
        }
        const size_t count = gather_network(map, outer, members);
        map->cycles[outer].body = body_around(map, outer);
        const bool is_hole = count == 2 && map->cycles[outer].body != NO_INDEX;
        for (size_t i = 1; i < count && !is_hole; i++) {
            TRY(cells_group_numbered(mesh, CELLS_SURFACE, "region-", ++bodies,
                                     &map->cycles[members[i]].body));
        }
    }
    return ECBEM_OK;
}

ecbem_status cells_find_regions(cell_outline *outline)
{
    cell_mesh *mesh = outline->mesh;
    region_map map = {.outline = outline};
    TRY_ALLOCATE(mesh->why, mesh->pool, map.next, 2 * outline->side_count);
    TRY_ALLOCATE(mesh->why, mesh->pool, map.cycle_of, 2 * outline->side_count);
    TRY(link_rays(&map));
    TRY(trace_cycles(&map));
    TRY(fill_regions(&map));
    for (size_t i = 0; i < outline->side_count && map.cycles != NULL; i++) {
        cell_side *side = &outline->sides[i];
        cell_side_set_bodies(side, map.cycles[map.cycle_of[2 * i]].body,
                             map.cycles[map.cycle_of[2 * i + 1]].body);
        if (side->bodies[0] == side->bodies[1]) {
            const point at = cells_position(outline, side->ends[0]);
            return FAIL(mesh->why, ECBEM_ERROR_FORMAT,
                        "the line at (%g, %g) bounds no region; remove it, or put each surface in "
                        "a Physical Surface and mesh with 'gmsh -2'",
                        at.x, at.y);
        }
    }
    return ECBEM_OK;
}
