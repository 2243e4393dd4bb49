/* Delaunay refinement: a triangle that is too large or too thin gets a point at the centre of its
 * circle, unless that would crowd the outline. */
#include "mesh/triangulation.h"

#include "geometry/proximity.h"
#include "mesh/delaunay.h"

/* Circumradius over shortest edge: no angle under 25 degrees. Above 1, so edges never shrink. */
static const double THINNEST = 1.2;
/* Circumradius over the wanted length of edges. */
static const double LARGEST = 0.75;
/* No inner point sees a side of the outline under more than 120 degrees. */
static const double CROWDING_COSINE = -0.5;

typedef struct refinement {
    delaunay contact;
    point origin;
    double scale; /* from the model's units to the contact's */
    size_t vertex_count;
    size_t *visits;  /* for each triangle, the last search that reached it */
    size_t *reached; /* the triangles of the current search, by an edge */
    size_t search;
} refinement;

static point snapped(point at)
{
    return (point){round(at.x), round(at.y)};
}

static void choose_scale(refinement *work, const polygon *outline)
{
    box bounds = box_around(outline->corners[0], 0);
    for (size_t i = 1; i < outline->count; i++) {
        bounds = box_union(bounds, box_around(outline->corners[i], 0));
    }
    work->origin = bounds.low;
    work->scale = DELAUNAY_RANGE / point_distance(bounds.low, bounds.high);
}

static ecbem_status insert_corner(refinement *work, const polygon *outline, size_t corner,
                                  size_t start)
{
    const point at =
        snapped(point_scale(work->scale, point_subtract(outline->corners[corner], work->origin)));
    return delaunay_insert(&work->contact, delaunay_locate(&work->contact, start, at), corner, at);
}

static ecbem_status insert_outline(refinement *work, const polygon *outline)
{
    TRY(insert_corner(work, outline, 0, 0));
    size_t stride = 1;
    while (2 * stride < outline->count) {
        stride *= 2;
    }
    /* From coarse to fine, each corner starts near its place and causes few flips. */
    for (; stride > 0; stride /= 2) {
        for (size_t i = stride; i < outline->count; i += 2 * stride) {
            TRY(insert_corner(work, outline, i, work->contact.vertices[i - stride].leaving));
        }
    }
    work->vertex_count = outline->count;
    for (size_t i = 0; i < outline->count; i++) {
        TRY(delaunay_add_wall(&work->contact, i, outline->successors[i]));
    }
    return delaunay_relax(&work->contact);
}

/* Adds the triangle of `edge` to the current search, once. */
static void reach(refinement *work, size_t edge, size_t *count)
{
    if (work->visits[edge / 3] != work->search) {
        work->visits[edge / 3] = work->search;
        work->reached[(*count)++] = edge - edge % 3;
    }
}

static ecbem_status mark_inside(refinement *work, const polygon *outline)
{
    delaunay *contact = &work->contact;
    size_t count = 0;
    work->search++;
    for (size_t i = 0; i < outline->count; i++) {
        reach(work, delaunay_find_edge(contact, i, outline->successors[i]), &count);
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t edge = work->reached[i]; edge < work->reached[i] + 3; edge++) {
            if (contact->edges[edge].origin >= contact->frame) {
                return FAIL(contact->why, ECBEM_ERROR_MODEL, "its outline encloses nothing");
            }
            contact->edges[edge].inside = true;
            if (!delaunay_is_wall(contact, edge) && contact->edges[edge].twin != NONE) {
                reach(work, contact->edges[edge].twin, &count);
            }
        }
    }
    return ECBEM_OK;
}

static bool crowds(const delaunay *contact, size_t wall, point target)
{
    const point a = point_subtract(delaunay_start(contact, wall), target);
    const point b = point_subtract(delaunay_start(contact, delaunay_next(wall)), target);
    return point_dot(a, b) <= CROWDING_COSINE * point_norm(a) * point_norm(b);
}

/* Searches the triangles that `target` would replace, from that of `first`. Returns the one that
 * holds it, or NONE if it lies beyond a wall or too near one. */
static size_t find_room(refinement *work, size_t first, point target)
{
    const delaunay *contact = &work->contact;
    size_t holder = NONE;
    size_t count = 0;
    work->search++;
    reach(work, first, &count);
    for (size_t i = 0; i < count; i++) {
        holder = delaunay_holds(contact, work->reached[i], target) ? work->reached[i] : holder;
        for (size_t edge = work->reached[i]; edge < work->reached[i] + 3; edge++) {
            if (delaunay_is_wall(contact, edge)) {
                if (crowds(contact, edge, target)) {
                    return NONE;
                }
            } else if (delaunay_encircles(contact, contact->edges[edge].twin, target)) {
                reach(work, contact->edges[edge].twin, &count);
            }
        }
    }
    return holder;
}

static ecbem_status improve(refinement *work, size_t edge, double size)
{
    const point corner = delaunay_start(&work->contact, edge);
    const point a = point_subtract(delaunay_start(&work->contact, edge + 1), corner);
    const point b = point_subtract(delaunay_start(&work->contact, edge + 2), corner);
    const point to_centre = point_scale(
        0.5 / point_cross(a, b), point_outward(point_subtract(point_scale(point_dot(a, a), b),
                                                              point_scale(point_dot(b, b), a))));
    const double radius = point_norm(to_centre);
    const double shortest = fmin(fmin(point_norm(a), point_norm(b)), point_distance(a, b));
    /* The least radius is some steps of the grid, so that a snapped centre meets no vertex. */
    const double allowed = fmax(fmin(LARGEST * size, THINNEST * shortest), 16);
    if (!(radius > allowed && radius < DELAUNAY_RANGE)) {
        return ECBEM_OK;
    }
    const point centre = snapped(point_add(corner, to_centre));
    const size_t holder = find_room(work, edge, centre);
    return holder == NONE ? ECBEM_OK
                          : delaunay_insert(&work->contact, holder, work->vertex_count++, centre);
}

/* In sweeps over the triangles that exist, so that a limit on points leaves no part neglected. */
static ecbem_status refine(refinement *work, double size)
{
    const delaunay *contact = &work->contact;
    for (size_t swept = 0; swept < contact->edge_count;) {
        swept = contact->edge_count;
        for (size_t edge = 0; edge < swept && work->vertex_count < contact->frame; edge += 3) {
            if (contact->edges[edge].inside) {
                TRY(improve(work, edge, size));
            }
        }
    }
    return ECBEM_OK;
}

static ecbem_status extract(const refinement *work, const polygon *outline, arena *pool,
                            triangulation *result)
{
    const delaunay *contact = &work->contact;
    *result = (triangulation){.point_count = work->vertex_count};
    TRY_ALLOCATE(contact->why, pool, result->points, work->vertex_count);
    TRY_ALLOCATE(contact->why, pool, result->triangles, contact->edge_count);
    for (size_t i = 0; i < work->vertex_count; i++) {
        result->points[i] =
            i < outline->count
                ? outline->corners[i]
                : point_add(work->origin, point_scale(1 / work->scale, contact->vertices[i].at));
    }
    size_t count = 0;
    for (size_t edge = 0; edge < contact->edge_count; edge++) {
        if (contact->edges[edge].inside) {
            result->triangles[count++] = contact->edges[edge].origin;
        }
    }
    result->triangle_count = count / 3;
    return ECBEM_OK;
}

static ecbem_status build(refinement *work, const polygon *outline, double size, size_t capacity,
                          arena *scratch, message *why)
{
    TRY(delaunay_create(capacity, scratch, &work->contact, why));
    TRY_ALLOCATE(why, scratch, work->visits, 2 * capacity + 1);
    TRY_ALLOCATE(why, scratch, work->reached, 2 * capacity + 1);
    choose_scale(work, outline);
    TRY(insert_outline(work, outline));
    TRY(mark_inside(work, outline));
    return refine(work, size * work->scale);
}

ecbem_status triangulation_fill(const polygon *outline, double size, size_t most_inner, arena *pool,
                                triangulation *result, message *why)
{
    if (outline->count < 3) {
        return FAIL(why, ECBEM_ERROR_MODEL, "its outline encloses nothing");
    }
    arena scratch = {0};
    refinement work = {0};
    ecbem_status status = build(&work, outline, size, outline->count + most_inner, &scratch, why);
    if (status == ECBEM_OK) {
        status = extract(&work, outline, pool, result);
    }
    arena_free(&scratch);
    return status;
}
