/* The candidates are edges of the Delaunay triangulation of the ends of the elements. As many as
 * possible are made, and then the dearest are undone for as long as that saves work. */
#include "mesh/cuts.h"

#include "mesh/sizing.h"
#include "mesh/triangulation.h"

#include <stdlib.h>

/* Of the angle between a cut and the boundary. Sharper corners would need finer quadrature. */
static const double LARGEST_COSINE = 0.75;
/* A piece of n nodes takes about (n + overhead)^3 to assemble and condense. */
static const double OVERHEAD_NODES = 60;
static const double MOST_NODES = 170;
/* Of the work for the whole shape. The rest pays for the sparse algebra. */
static const double WORTHWHILE_SHARE = 0.4;

typedef struct side {
    size_t ends[2]; /* rising */
    size_t triangle;
    size_t apex;
} side;

typedef struct cutter {
    const boundary_mesh *mesh;
    const double *shares;
    arena *pool;
    cut_plan *plan;
    message *why;
    size_t triangle_count;
    size_t *parents;     /* of the triangles, joined into pieces */
    size_t *triangle_of; /* for each element */
    double *nodes;       /* of each piece, at its root */
} cutter;

static point start_of(const boundary_mesh *mesh, size_t index)
{
    return mesh->nodes[mesh_node(mesh, index, 0)];
}

/* The integral of ds / size, up to where the sizes that grow from the two ends meet. */
static double elements_from(const cut *across, size_t order, size_t end)
{
    const double slope = sizing_slope(order);
    const double largest = (across->sizes[0] + across->sizes[1] + slope * across->length) / 2;
    return log(largest / across->sizes[end]) / slope;
}

double cut_share(const cut *across, size_t order, size_t index)
{
    const double slope = sizing_slope(order);
    const double first = elements_from(across, order, 0);
    const double total = first + elements_from(across, order, 1);
    const double behind = total * (double)index / (double)across->element_count;
    return behind <= first
               ? across->sizes[0] * expm1(slope * behind) / (slope * across->length)
               : 1 - across->sizes[1] * expm1(slope * (total - behind)) / (slope * across->length);
}

static bool describe(const cutter *work, const side sides[2], cut *across)
{
    const boundary_mesh *mesh = work->mesh;
    const point ends[2] = {start_of(mesh, sides->ends[0]), start_of(mesh, sides->ends[1])};
    const point along = point_subtract(ends[1], ends[0]);
    *across = (cut){.ends = {sides->ends[0], sides->ends[1]},
                    .length = point_norm(along),
                    .triangles = {sides[0].triangle, sides[1].triangle}};
    const double most = LARGEST_COSINE * across->length;
    for (size_t k = 0; k < 2; k++) {
        const size_t index = across->ends[k];
        const size_t before = mesh->elements[index].previous;
        /* No other end lies in the circle over the cut, so it keeps clear of the boundary. */
        const point apex = start_of(mesh, sides[k].apex);
        if (work->shares[index] == 0 || mesh->elements[index].starts_at_corner ||
            point_dot(point_subtract(ends[0], apex), point_subtract(ends[1], apex)) <= 0 ||
            fabs(point_dot(along, mesh_tangent(mesh, index, 0))) > most) {
            return false;
        }
        across->sizes[k] = work->shares[index] * fmin(point_norm(mesh_velocity(mesh, index, 0.5)),
                                                      point_norm(mesh_velocity(mesh, before, 0.5)));
    }
    const double rise = sizing_slope(mesh->order) * across->length;
    across->sizes[0] = fmin(across->sizes[0], across->sizes[1] + rise);
    across->sizes[1] = fmin(across->sizes[1], across->sizes[0] + rise);
    across->element_count = (size_t)fmax(1, ceil(elements_from(across, mesh->order, 0) +
                                                 elements_from(across, mesh->order, 1) - 0.0137));
    return true;
}

static size_t root_of(const cutter *work, size_t triangle)
{
    while (work->parents[triangle] != triangle) {
        triangle = work->parents[triangle] = work->parents[work->parents[triangle]];
    }
    return triangle;
}

static void join(const cutter *work, const size_t triangles[2])
{
    work->parents[root_of(work, triangles[0])] = root_of(work, triangles[1]);
}

static int compare_sides(const void *a, const void *b)
{
    const size_t *first = ((const side *)a)->ends;
    const size_t *second = ((const side *)b)->ends;
    const size_t k = first[0] == second[0];
    return (first[k] > second[k]) - (first[k] < second[k]);
}

/* Fewer elements first, and then by their places, so that a uniform strip gets equal pieces. */
static int compare_cuts(const void *a, const void *b)
{
    const cut *first = a;
    const cut *second = b;
    const size_t keys[2][3] = {{first->element_count, first->ends[0], first->ends[1]},
                               {second->element_count, second->ends[0], second->ends[1]}};
    const size_t k = keys[0][0] != keys[1][0] ? 0 : keys[0][1] != keys[1][1] ? 1 : 2;
    return (keys[0][k] > keys[1][k]) - (keys[0][k] < keys[1][k]);
}

static ecbem_status list_sides(cutter *work, side **sides)
{
    const boundary_mesh *mesh = work->mesh;
    polygon outline = {.count = mesh->element_count};
    TRY_ALLOCATE(work->why, work->pool, outline.corners, outline.count);
    TRY_ALLOCATE(work->why, work->pool, outline.successors, outline.count);
    for (size_t index = 0; index < outline.count; index++) {
        outline.corners[index] = start_of(mesh, index);
        outline.successors[index] = mesh->elements[index].next;
    }
    triangulation filled;
    TRY(triangulation_fill(&outline, INFINITY, 0, work->pool, &filled, work->why));
    work->triangle_count = filled.triangle_count;
    TRY_ALLOCATE(work->why, work->pool, *sides, 3 * filled.triangle_count);
    for (size_t k = 0; k < 3 * filled.triangle_count; k++) {
        const size_t *corners = filled.triangles + k - k % 3;
        const size_t from = corners[k % 3];
        const size_t to = corners[(k + 1) % 3];
        (*sides)[k] = (side){{smaller(from, to), larger(from, to)}, k / 3, corners[(k + 2) % 3]};
        work->triangle_of[from] = outline.successors[from] == to ? k / 3 : work->triangle_of[from];
    }
    qsort(*sides, 3 * filled.triangle_count, sizeof **sides, compare_sides);
    return ECBEM_OK;
}

static ecbem_status find_candidates(cutter *work)
{
    cut_plan *plan = work->plan;
    side *sides;
    TRY_ALLOCATE(work->why, work->pool, work->triangle_of, work->mesh->element_count);
    TRY(list_sides(work, &sides));
    TRY_ALLOCATE(work->why, work->pool, work->parents, work->triangle_count);
    TRY_ALLOCATE(work->why, work->pool, work->nodes, work->triangle_count);
    TRY_ALLOCATE(work->why, work->pool, plan->cuts, 2 * work->triangle_count);
    for (size_t k = 0; k < work->triangle_count; k++) {
        work->parents[k] = k;
    }
    for (const side *at = sides; at + 1 < sides + 3 * work->triangle_count; at++) {
        if (compare_sides(at, at + 1) != 0) {
            continue;
        }
        if (describe(work, at, &plan->cuts[plan->cut_count])) {
            plan->cut_count++;
        } else {
            join(work, (const size_t[]){at[0].triangle, at[1].triangle});
        }
    }
    qsort(plan->cuts, plan->cut_count, sizeof *plan->cuts, compare_cuts);
    return ECBEM_OK;
}

/* Keeps the cuts that part two pieces, and that end where no cheaper one does. */
static void keep_useful(const cutter *work)
{
    cut_plan *plan = work->plan;
    for (size_t index = 0; index < work->mesh->element_count; index++) {
        plan->cut_at[index] = NONE;
    }
    size_t kept = 0;
    for (size_t k = 0; k < plan->cut_count; k++) {
        const cut across = plan->cuts[k];
        if (plan->cut_at[across.ends[0]] == NONE && plan->cut_at[across.ends[1]] == NONE &&
            root_of(work, across.triangles[0]) != root_of(work, across.triangles[1])) {
            plan->cut_at[across.ends[0]] = plan->cut_at[across.ends[1]] = kept;
            plan->cuts[kept++] = across;
        } else {
            join(work, across.triangles);
        }
    }
    plan->cut_count = kept;
}

static void count_nodes(const cutter *work)
{
    const double order = (double)work->mesh->order;
    for (size_t k = 0; k < work->triangle_count; k++) {
        work->nodes[k] = 0;
    }
    for (size_t index = 0; index < work->mesh->element_count; index++) {
        work->nodes[root_of(work, work->triangle_of[index])] += order;
    }
    for (size_t k = 0; k < 2 * work->plan->cut_count; k++) {
        const cut *across = &work->plan->cuts[k / 2];
        work->nodes[root_of(work, across->triangles[k % 2])] +=
            order * (double)across->element_count;
    }
}

static double cost_of(double nodes)
{
    return pow(nodes + OVERHEAD_NODES, 3);
}

static void undo_dearest(const cutter *work)
{
    count_nodes(work);
    for (size_t k = work->plan->cut_count; k-- > 0;) {
        const cut *across = &work->plan->cuts[k];
        const size_t roots[2] = {root_of(work, across->triangles[0]),
                                 root_of(work, across->triangles[1])};
        const double first = work->nodes[roots[0]];
        const double second = work->nodes[roots[1]];
        const double both =
            first + second - 2 * (double)(work->mesh->order * across->element_count);
        if (roots[0] != roots[1] && both <= fmax(MOST_NODES, fmax(first, second)) &&
            cost_of(both) < cost_of(first) + cost_of(second)) {
            join(work, roots);
            work->nodes[roots[1]] = both;
        }
    }
}

static ecbem_status number_pieces(const cutter *work, bool bends)
{
    cut_plan *plan = work->plan;
    size_t *numbers;
    TRY_ALLOCATE(work->why, work->pool, numbers, work->triangle_count);
    TRY_ALLOCATE(work->why, work->pool, plan->piece_of, work->mesh->element_count);
    size_t count = 0;
    double cost = 0;
    for (size_t index = 0; index < work->mesh->element_count; index++) {
        const size_t root = root_of(work, work->triangle_of[index]);
        cost += numbers[root] == 0 ? cost_of(work->nodes[root]) : 0;
        numbers[root] = numbers[root] == 0 ? ++count : numbers[root];
        plan->piece_of[index] = numbers[root] - 1;
    }
    const bool pays = cost < WORTHWHILE_SHARE * cost_of((double)mesh_node_count(work->mesh));
    plan->piece_count = pays || bends ? count : 1;
    return ECBEM_OK;
}

ecbem_status cuts_choose(const boundary_mesh *mesh, const double *shares, bool bends, arena *pool,
                         cut_plan *plan, message *why)
{
    *plan = (cut_plan){.piece_count = 1};
    if (!bends && (double)mesh_node_count(mesh) <= MOST_NODES) {
        return ECBEM_OK;
    }
    cutter work = {.mesh = mesh, .shares = shares, .pool = pool, .plan = plan, .why = why};
    const ecbem_status status = find_candidates(&work);
    /* The chords of curved elements may cross where the curves do not. */
    if (status != ECBEM_OK) {
        return status == ECBEM_ERROR_MODEL ? ECBEM_OK : status;
    }
    TRY_ALLOCATE(why, pool, plan->cut_at, mesh->element_count);
    keep_useful(&work);
    for (size_t count = NONE; count != plan->cut_count;) {
        count = plan->cut_count;
        undo_dearest(&work);
        keep_useful(&work);
    }
    return number_pieces(&work, bends);
}
