#include "geometry/cracks/dissection.h"

#include "geometry/cracks/prolongation.h"
#include "geometry/plies/ply_lines.h"
#include "geometry/proximity.h"

#include <float.h>

/* The end of a crack lies on a line if it is closer than both of these shares: of the body's
 * extent, for six typed digits, and of its own edge. */
static const double SNAP_BY_EXTENT = 5e-6;
static const double SNAP_BY_LENGTH = 1e-3;
static const double TOUCHING = 1e-9;
/* Of two edges with a common vertex, this share of the shorter is left out there, and no less than
 * so many times the distance at which things touch. */
static const double END_MARGIN = 1e-3;
static const double LEAST_MARGIN = 32;

static ecbem_status add_outline(plane_graph *graph, const shape *piece)
{
    const size_t first = graph->vertex_count;
    for (size_t i = 0; i < piece->segment_count; i++) {
        size_t vertex;
        TRY(graph_add_vertex(graph, piece->segments[i].path.start, &vertex));
    }
    for (size_t i = 0; i < piece->segment_count; i++) {
        TRY(graph_add_edge(
            graph, (graph_edge){{piece->segments[i]}, {first + i, first + shape_next(piece, i)}}));
    }
    return ECBEM_OK;
}

static void measure(plane_graph *graph, size_t count, const shape *pieces)
{
    box all = curve_box(&pieces->segments->path, 0);
    for (const shape *piece = pieces; piece < pieces + count; piece++) {
        for (size_t i = 0; i < piece->segment_count; i++) {
            all = box_union(all, curve_box(&piece->segments[i].path, 0));
        }
    }
    graph->vertex_tree.cell = graph->edge_tree.cell = all;
    graph->extent = point_distance(all.low, all.high);
    graph->touching = TOUCHING * graph->extent + 8 * DBL_EPSILON * point_norm(all.high);
    graph->snap = graph->touching + SNAP_BY_EXTENT * graph->extent;
}

static double snap_of(const plane_graph *graph, const curve *path)
{
    return graph->touching + fmin(SNAP_BY_EXTENT * graph->extent,
                                  SNAP_BY_LENGTH * point_distance(path->start, path->end));
}

static bool lies_on(const curve *path, point place, double snap)
{
    return boxes_meet(curve_box(path, snap), box_around(place, 0)) &&
           curve_distance(path, place) <= snap;
}

/* The nearest vertex that is there, or one on an edge, or else a new one. */
static ecbem_status find_vertex(plane_graph *graph, point place, double snap, size_t *vertex)
{
    double least = INFINITY;
    const index_list vertices = graph_vertices_near(graph, place, place, 2 * snap);
    for (size_t j = 0; j < vertices.count; j++) {
        const double distance = point_distance(graph->vertices[vertices.at[j]], place);
        *vertex = distance < least ? vertices.at[j] : *vertex;
        least = fmin(least, distance);
    }
    if (least <= 2 * snap) {
        return ECBEM_OK;
    }
    const index_list edges = graph_edges_near(graph, place, place, snap);
    for (size_t j = 0; j < edges.count; j++) {
        const curve *path = &graph->edges[edges.at[j]].faces->path;
        if (lies_on(path, place, snap)) {
            return graph_split(graph, edges.at[j], curve_nearest(path, place), vertex);
        }
    }
    return graph_add_vertex(graph, place, vertex);
}

static ecbem_status refuse(const plane_graph *graph, const segment *crack, const char *fault,
                           point place, const char *remedy)
{
    return FAIL(graph->why, ECBEM_ERROR_MODEL, "body '%s': crack '%s' %s at (%.9g, %.9g); %s",
                graph->body, crack->names[0], fault, place.x, place.y, remedy);
}

/* Whether an edge leads from the vertex to an end of `edge`, as a short kink does. */
static bool is_beside(const plane_graph *graph, size_t vertex, const graph_edge *edge)
{
    const index_list near =
        graph_edges_near(graph, graph->vertices[vertex], graph->vertices[vertex], 0);
    for (size_t j = 0; j < 2 * near.count; j++) {
        const size_t side = 2 * near.at[j / 2] + j % 2;
        const size_t end = graph_start_of(graph, side ^ 1);
        if (graph_start_of(graph, side) == vertex &&
            (end == edge->ends[0] || end == edge->ends[1])) {
            return true;
        }
    }
    return false;
}

/* Earlier cracks may end on the new one. */
static ecbem_status split_at_vertices(plane_graph *graph, size_t first_vertex, double snap)
{
    for (size_t k = graph->edge_count - 1; k < graph->edge_count; k++) {
        const curve whole = graph->edges[k].faces->path;
        const index_list near =
            graph_vertices_near(graph, whole.start, whole.end, curve_bulge(&whole) + 2 * snap);
        for (size_t j = 0; j < near.count; j++) {
            const size_t vertex = near.at[j];
            const graph_edge *edge = &graph->edges[k];
            if (vertex < first_vertex || edge->ends[0] == vertex || edge->ends[1] == vertex ||
                !lies_on(&edge->faces->path, graph->vertices[vertex], snap) ||
                is_beside(graph, vertex, edge)) {
                continue;
            }
            graph_edge rest = *edge;
            const double t = curve_nearest(&rest.faces->path, graph->vertices[vertex]);
            if (t > 0 && t < 1) {
                graph->edges[k].ends[1] = rest.ends[0] = vertex;
                graph->edges[k].faces->path = curve_part(&rest.faces->path, 0, t);
                graph->edges[k].faces->path.end = graph->vertices[vertex];
                rest.faces->path = curve_part(&rest.faces->path, t, 1);
                TRY(graph_add_edge(graph, rest));
            }
        }
    }
    return ECBEM_OK;
}

static ecbem_status add_crack(plane_graph *graph, const crack_edge *crack, size_t first_vertex)
{
    graph_edge edge = {.faces = {crack->faces[0], crack->faces[1]}};
    const curve *path = &crack->faces->path;
    const double snap = snap_of(graph, path);
    edge.faces->kind = SEGMENT_CRACK;
    TRY(find_vertex(graph, path->start, snap, &edge.ends[0]));
    TRY(find_vertex(graph, path->end, snap, &edge.ends[1]));
    if (edge.ends[0] == edge.ends[1] ||
        point_distance(path->start, path->end) < 100 * graph->touching) {
        return refuse(graph, crack->faces, "has an edge of no length", path->start,
                      "remove the repeated point");
    }
    TRY(graph_add_edge(graph, edge));
    return split_at_vertices(graph, first_vertex, snap);
}

static bool find_crossing(const plane_graph *graph, const graph_edge *a, const graph_edge *b,
                          point *place)
{
    const curve *other = &b->faces->path;
    if (!boxes_meet(curve_box(&a->faces->path, graph->touching), curve_box(other, 0))) {
        return false;
    }
    const bool shared[2] = {a->ends[0] == b->ends[0] || a->ends[0] == b->ends[1],
                            a->ends[1] == b->ends[0] || a->ends[1] == b->ends[1]};
    const double length = curve_length(&a->faces->path, 0, 1);
    const double margin =
        fmax(END_MARGIN * fmin(length, curve_length(other, 0, 1)), LEAST_MARGIN * graph->touching) /
        length;
    const curve path =
        curve_part(&a->faces->path, shared[0] ? margin : 0, shared[1] ? 1 - margin : 1);
    double t = 0;
    const bool crosses = curve_meetings(&path, other, graph->touching / 8, 1, &t) > 0;
    *place = curve_at(&path, t);
    return crosses;
}

static bool is_inside(const plane_graph *graph, point place)
{
    const index_list ahead =
        graph_edges_near(graph, place, (point){graph->edge_tree.cell.high.x, place.y}, 0);
    bool inside = false;
    for (size_t j = 0; j < ahead.count; j++) {
        const segment *face = graph->edges[ahead.at[j]].faces;
        inside ^= face->kind == SEGMENT_OUTLINE && curve_crosses_ray(&face->path, place);
    }
    return inside;
}

static ecbem_status check_crack(const plane_graph *graph, const graph_edge *crack)
{
    const curve *path = &crack->faces->path;
    const index_list near =
        graph_edges_near(graph, path->start, path->end, curve_bulge(path) + graph->touching);
    for (size_t j = 0; j < near.count; j++) {
        const graph_edge *other = &graph->edges[near.at[j]];
        point place;
        if (other == crack || !find_crossing(graph, crack, other, &place)) {
            continue;
        }
        if (other->faces->kind == SEGMENT_OUTLINE) {
            return refuse(graph, crack->faces, "leaves the body", place,
                          "end it on the boundary, or inside");
        }
        return refuse(graph, crack->faces,
                      segment_has_name(other->faces, crack->faces->names[0])
                          ? "crosses itself"
                          : "crosses another crack",
                      place, "cracks may meet only at a point that one of them lists");
    }
    const point middle = curve_at(path, 0.5);
    return is_inside(graph, middle) ? ECBEM_OK
                                    : refuse(graph, crack->faces, "lies outside the body", middle,
                                             "move it into the material");
}

ecbem_status dissection_run(size_t crack_count, const crack_edge *cracks, const layup *stack,
                            arena *scratch, size_t *count, shape **pieces, message *why)
{
    plane_graph graph = {.body = (*pieces)->body, .pool = scratch, .why = why};
    if (crack_count > MOST_CRACK_EDGES) {
        return FAIL(why, ECBEM_ERROR_LIMIT,
                    "body '%s': its cracks have %zu edges, beyond the limit of %d; draw them with "
                    "fewer points",
                    graph.body, crack_count, MOST_CRACK_EDGES);
    }
    TRY_ALLOCATE(why, scratch, graph.vertices, 2 * crack_count);
    measure(&graph, *count, *pieces);
    for (size_t k = 0; k < *count; k++) {
        TRY(add_outline(&graph, &(*pieces)[k]));
    }
    const size_t first_vertex = graph.vertex_count;
    for (size_t k = 0; k < crack_count; k++) {
        TRY(add_crack(&graph, &cracks[k], first_vertex));
    }
    for (size_t k = 0; k < graph.edge_count; k++) {
        TRY(graph.edges[k].faces->kind == SEGMENT_CRACK ? check_crack(&graph, &graph.edges[k])
                                                        : ECBEM_OK);
    }
    TRY(ply_lines_add(&graph, stack));
    TRY(prolongation_run(&graph));
    return graph_regions(&graph, count, pieces);
}
