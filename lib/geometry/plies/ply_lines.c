#include "geometry/plies/ply_lines.h"

#include "geometry/cracks/prolongation.h"

#include <stdlib.h>

/* Of a ply: the farthest from a boundary that a point may be, and lie on it. */
static const double SNAP_BY_PLY = 0.01;

typedef struct station {
    double along;
    size_t vertex;
} station;

typedef struct ply_line {
    plane_graph *graph;
    const layup *stack;
    double height;
    double snap;
    size_t count;
    station *stations; /* the vertices on it, in order */
} ply_line;

static bool is_on(const ply_line *line, point place)
{
    return fabs(layup_height(line->stack, place) - line->height) <= line->snap;
}

static bool lies_along(const ply_line *line, const curve *path)
{
    return is_on(line, path->start) && is_on(line, path->end) && is_on(line, curve_at(path, 0.5));
}

static bool holds_crack(const ply_line *line)
{
    bool found = false;
    for (size_t k = 0; k < line->graph->edge_count; k++) {
        found = found || lies_along(line, &line->graph->edges[k].faces->path);
    }
    return found;
}

static ecbem_status split_crossing_edges(const ply_line *line)
{
    plane_graph *graph = line->graph;
    const point axis = line->stack->axis;
    const point middle =
        point_subtract(line->stack->origin, point_scale(line->height, point_outward(axis)));
    const curve whole = {.kind = CURVE_LINE,
                         .start = point_add(middle, point_scale(-graph->extent, axis)),
                         .end = point_add(middle, point_scale(graph->extent, axis))};
    for (size_t k = 0; k < graph->edge_count; k++) {
        const curve path = graph->edges[k].faces->path;
        double meetings[MOST_MEETINGS];
        double first = 1;
        for (size_t i = lies_along(line, &path) ? 0
                                                : curve_meetings(&path, &whole, graph->touching / 8,
                                                                 MOST_MEETINGS, meetings);
             i-- > 0;) {
            const double t = meetings[i];
            const bool is_at_end =
                (is_on(line, path.start) && is_on(line, curve_at(&path, t / 2))) ||
                (is_on(line, path.end) && is_on(line, curve_at(&path, (1 + t) / 2)));
            first = is_at_end ? first : fmin(first, t);
        }
        size_t vertex;
        TRY(first < 1 ? graph_split(graph, k, first, &vertex) : ECBEM_OK);
    }
    return ECBEM_OK;
}

static int compare_stations(const void *left, const void *right)
{
    const double a = ((const station *)left)->along;
    const double b = ((const station *)right)->along;
    return (a > b) - (a < b);
}

static ecbem_status list_stations(ply_line *line)
{
    const plane_graph *graph = line->graph;
    TRY_ALLOCATE(graph->why, graph->pool, line->stations, graph->vertex_count);
    for (size_t k = 0; k < graph->vertex_count; k++) {
        if (is_on(line, graph->vertices[k])) {
            line->stations[line->count++] =
                (station){point_dot(line->stack->axis, graph->vertices[k]), k};
        }
    }
    qsort(line->stations, line->count, sizeof *line->stations, compare_stations);
    return ECBEM_OK;
}

/* Whether a crack runs from station k to the next. */
static bool is_cracked(const ply_line *line, size_t k)
{
    const plane_graph *graph = line->graph;
    const size_t a = line->stations[k].vertex;
    const size_t b = line->stations[k + 1].vertex;
    bool found = false;
    for (const graph_edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        found =
            found || (edge->faces->kind == SEGMENT_CRACK && lies_along(line, &edge->faces->path) &&
                      ((edge->ends[0] == a && edge->ends[1] == b) ||
                       (edge->ends[0] == b && edge->ends[1] == a)));
    }
    return found;
}

static size_t crack_edges_at(const plane_graph *graph, size_t vertex)
{
    size_t count = 0;
    for (const graph_edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        count += edge->faces->kind == SEGMENT_CRACK &&
                 (edge->ends[0] == vertex || edge->ends[1] == vertex);
    }
    return count;
}

/* Of the delamination whose tip is at one end of the sound stretch from station k; or 0. */
static double crack_length_at(const ply_line *line, size_t k, bool is_at_end)
{
    const size_t tip = k + is_at_end;
    size_t far = tip;
    while (is_at_end ? far + 1 < line->count && is_cracked(line, far)
                     : far > 0 && is_cracked(line, far - 1)) {
        far = is_at_end ? far + 1 : far - 1;
    }
    return crack_edges_at(line->graph, line->stations[tip].vertex) == 1
               ? fabs(line->stations[far].along - line->stations[tip].along)
               : 0;
}

static ecbem_status tie_stretch(const ply_line *line, size_t k)
{
    size_t ends[2] = {line->stations[k].vertex, line->stations[k + 1].vertex};
    const point chord =
        point_subtract(line->graph->vertices[ends[1]], line->graph->vertices[ends[0]]);
    const double room = point_norm(chord);
    for (size_t side = 0; side < 2; side++) {
        const double length = crack_length_at(line, k, side == 1);
        TRY(length > 0 ? prolongation_add_ahead(line->graph, &ends[side],
                                                point_scale((side == 0 ? 1 : -1) / room, chord),
                                                room, length)
                       : ECBEM_OK);
    }
    return graph_add_line(line->graph, ends[0], ends[1], SEGMENT_CUT);
}

ecbem_status ply_lines_add(plane_graph *graph, const layup *stack)
{
    for (size_t ply = 1; ply < stack->plies.count; ply++) {
        ply_line line = {graph, stack, (double)ply * stack->ply_thickness,
                         .snap = fmin(graph->snap, SNAP_BY_PLY * stack->ply_thickness)};
        if (layup_repeats_at(stack, ply) && !holds_crack(&line)) {
            continue;
        }
        TRY(split_crossing_edges(&line));
        TRY(list_stations(&line));
        for (size_t k = 0; k + 1 < line.count; k++) {
            TRY(is_cracked(&line, k) ? ECBEM_OK : tie_stretch(&line, k));
        }
    }
    return ECBEM_OK;
}
