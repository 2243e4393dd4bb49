#include "geometry/cracks/plane_graph.h"

#include "geometry/proximity.h"

/* A curve's heading is taken this far along it, which tells two apart that leave on one tangent. */
static const double HEADING_SHARE = 1e-3;

ecbem_status graph_add_vertex(plane_graph *graph, point place, size_t *vertex)
{
    TRY_GROW(graph->why, graph->pool, graph->vertices, graph->vertex_count + 1);
    TRY(box_tree_add(&graph->vertex_tree, box_around(place, 0), graph->pool, graph->why));
    *vertex = graph->vertex_count++;
    graph->vertices[*vertex] = place;
    return ECBEM_OK;
}

static void attach(const plane_graph *graph, graph_edge *edge)
{
    curve *path = &edge->faces[0].path;
    path->start = graph->vertices[edge->ends[0]];
    path->end = graph->vertices[edge->ends[1]];
    if (path->kind == CURVE_ARC) {
        *path = curve_arc(path->start, path->end, path->centre);
    }
}

ecbem_status graph_add_edge(plane_graph *graph, graph_edge edge)
{
    TRY_GROW(graph->why, graph->pool, graph->edges, graph->edge_count + 1);
    attach(graph, &edge);
    TRY(box_tree_add(&graph->edge_tree, curve_box(&edge.faces->path, 0), graph->pool, graph->why));
    graph->edges[graph->edge_count++] = edge;
    return ECBEM_OK;
}

ecbem_status graph_add_line(plane_graph *graph, size_t from, size_t to, segment_kind kind)
{
    return graph_add_edge(graph,
                          (graph_edge){{{.path.kind = CURVE_LINE, .kind = kind}}, {from, to}});
}

ecbem_status graph_split(plane_graph *graph, size_t index, double t, size_t *vertex)
{
    graph_edge *first = &graph->edges[index];
    graph_edge second = *first;
    const curve whole = first->faces[0].path;
    TRY(graph_add_vertex(graph, curve_at(&whole, t), vertex));
    first->faces[0].path = curve_part(&whole, 0, t);
    second.faces[0].path = curve_part(&whole, t, 1);
    first->ends[1] = second.ends[0] = *vertex;
    for (size_t k = 0; k < 2; k++) {
        const double count = (double)first->faces[k].elements;
        first->faces[k].elements = (size_t)fmax(round(t * count), count > 0);
        second.faces[k].elements = (size_t)fmax(count - round(t * count), count > 0);
    }
    attach(graph, first);
    return graph_add_edge(graph, second);
}

index_list graph_edges_near(const plane_graph *graph, point start, point end, double margin)
{
    return box_tree_near(&graph->edge_tree, start, end, margin + graph->snap);
}

index_list graph_vertices_near(const plane_graph *graph, point start, point end, double margin)
{
    return box_tree_near(&graph->vertex_tree, start, end, margin + graph->touching);
}

segment graph_side(const plane_graph *graph, size_t side)
{
    const segment *faces = graph->edges[side / 2].faces;
    segment own = faces[side % 2];
    own.path = side % 2 == 0 ? faces->path : curve_reversed(&faces->path);
    own.kind = faces->kind;
    own.is_right_face = side % 2 == 1;
    return own;
}

static point heading_of(const plane_graph *graph, size_t side)
{
    const curve path = graph_side(graph, side).path;
    return curve_velocity(&path, HEADING_SHARE);
}

/* The first side clockwise from the way back. `others` chains those that start at one vertex. */
static size_t turn_left(const plane_graph *graph, size_t side, size_t first, const size_t *others)
{
    const point back = heading_of(graph, side ^ 1);
    size_t best = side ^ 1;
    double least = INFINITY;
    for (size_t other = first; other != NONE; other = others[other]) {
        const double angle = point_angle(heading_of(graph, other), back);
        const double turn = angle > 0 ? angle : angle + 2 * M_PI;
        if (other != (side ^ 1) && turn < least) {
            least = turn;
            best = other;
        }
    }
    return best;
}

ecbem_status graph_link_sides(const plane_graph *graph, arena *scratch, size_t **next)
{
    const size_t count = 2 * graph->edge_count;
    size_t *firsts;
    size_t *others;
    TRY_ALLOCATE(graph->why, scratch, *next, count);
    TRY_ALLOCATE(graph->why, scratch, others, count);
    TRY_ALLOCATE(graph->why, scratch, firsts, graph->vertex_count);
    for (size_t vertex = 0; vertex < graph->vertex_count; vertex++) {
        firsts[vertex] = NONE;
    }
    for (size_t side = 0; side < count; side++) {
        if (graph_has_side(graph, side)) {
            others[side] = firsts[graph_start_of(graph, side)];
            firsts[graph_start_of(graph, side)] = side;
        }
    }
    for (size_t side = 0; side < count; side++) {
        (*next)[side] =
            graph_has_side(graph, side)
                ? turn_left(graph, side, firsts[graph_start_of(graph, side ^ 1)], others)
                : NONE;
    }
    return ECBEM_OK;
}

/* Takes the sides of one loop out of `next`. */
static ecbem_status trace_loop(const plane_graph *graph, size_t side, size_t *next, shape *loop)
{
    *loop = (shape){.body = graph->body};
    while (next[side] != NONE) {
        TRY_GROW(graph->why, graph->pool, loop->segments, loop->segment_count + 1);
        loop->segments[loop->segment_count] = graph_side(graph, side);
        loop->segments[loop->segment_count++].loop = 0;
        const size_t following = next[side];
        next[side] = NONE;
        side = following;
    }
    return ECBEM_OK;
}

/* The smallest of the regions whose outer loop holds a hole. */
static shape *region_around(const plane_graph *graph, const shape *hole, size_t count,
                            shape *regions, const double *areas)
{
    const curve *rim = &hole->segments->path;
    const point beside = point_subtract(
        curve_at(rim, 0.5), point_scale(graph->touching, point_outward(curve_tangent(rim, 0.5))));
    size_t best = 0;
    double least = INFINITY;
    for (size_t k = 0; k < count; k++) {
        bool inside = false;
        for (size_t i = 0; i < regions[k].segment_count && regions[k].segments[i].loop == 0; i++) {
            inside ^= curve_crosses_ray(&regions[k].segments[i].path, beside);
        }
        if (inside && areas[k] < least) {
            least = areas[k];
            best = k;
        }
    }
    return &regions[best];
}

static ecbem_status add_hole(const plane_graph *graph, const shape *hole, shape *region)
{
    const size_t loop = region->segments[region->segment_count - 1].loop + 1;
    TRY_GROW(graph->why, graph->pool, region->segments,
             region->segment_count + hole->segment_count);
    for (size_t i = 0; i < hole->segment_count; i++) {
        region->segments[region->segment_count] = hole->segments[i];
        region->segments[region->segment_count++].loop = loop;
    }
    return ECBEM_OK;
}

ecbem_status graph_regions(const plane_graph *graph, size_t *count, shape **regions)
{
    size_t *next;
    shape *holes;
    double *areas;
    size_t hole_count = 0;
    TRY(graph_link_sides(graph, graph->pool, &next));
    TRY_ALLOCATE(graph->why, graph->pool, *regions, 2 * graph->edge_count);
    TRY_ALLOCATE(graph->why, graph->pool, holes, 2 * graph->edge_count);
    TRY_ALLOCATE(graph->why, graph->pool, areas, 2 * graph->edge_count);
    *count = 0;
    for (size_t side = 0; side < 2 * graph->edge_count; side++) {
        shape loop;
        TRY(trace_loop(graph, side, next, &loop));
        if (loop.segment_count > 0) {
            areas[*count] = shape_area(&loop);
            *(areas[*count] > 0 ? &(*regions)[(*count)++] : &holes[hole_count++]) = loop;
        }
    }
    for (const shape *hole = holes; hole < holes + hole_count; hole++) {
        TRY(add_hole(graph, hole, region_around(graph, hole, *count, *regions, areas)));
    }
    return ECBEM_OK;
}
