#include "geometry/cracks/prolongation.h"

#include "geometry/name_table.h"

enum {
    RAYS_TO_A_SIDE = 14, /* of a fan */

    MOST_ORIGINS = 8 /* that are compared for one cut */
};

/* Half the width of a fan, in radians: from a line that ends, and from the middle of one. */
static const double FAN_FROM_AN_END = 1.8;
static const double FAN_FROM_A_SIDE = 1.1;
/* Of the free way from a tip, so that two which face each other both have room. */
static const double AHEAD_SHARE = 0.4;
/* A vertex is in the way of a line if it is seen at less than this angle from it. */
static const double CLEAR_ANGLE = 0.25;
/* A cut that ends on a crack makes a junction there, and one that ends on a cut needs a third. */
static const double INNER_PENALTY = 4;

typedef struct ray {
    point origin;
    point direction;
    size_t side; /* that it meets first, or NONE */
    double t;    /* along the edge of that */
    double length;
    double cost;
} ray;

/* It meets nothing that lies beyond `reach`. */
static ray cast(const plane_graph *graph, point origin, point direction, size_t own_edge,
                double reach)
{
    ray found = {origin, direction, NONE, 0, reach, INFINITY};
    const index_list edges = graph_edges_near(
        graph, origin, point_add(origin, point_scale(reach, direction)), graph->touching);
    for (size_t j = 0; j < edges.count; j++) {
        const size_t k = edges.at[j];
        const curve *path = &graph->edges[k].faces->path;
        const curve way = {.kind = CURVE_LINE,
                           .start = origin,
                           .end = point_add(origin, point_scale(found.length, direction))};
        double meetings[MOST_MEETINGS];
        const bool is_near = boxes_meet(curve_box(&way, graph->touching), curve_box(path, 0));
        for (size_t i =
                 is_near ? curve_meetings(path, &way, graph->touching / 8, MOST_MEETINGS, meetings)
                         : 0;
             i-- > 0;) {
            const double length = point_distance(origin, curve_at(path, meetings[i]));
            if (length < found.length &&
                (k != own_edge || length > 1e-3 * curve_length(path, 0, 1))) {
                const bool from_right =
                    point_cross(curve_velocity(path, meetings[i]), direction) > 0;
                found = (ray){origin, direction, 2 * k + from_right, meetings[i], length, INFINITY};
            }
        }
    }
    return found;
}

/* The least angle at which a vertex is seen from a line, as from its origin. */
static double clearance_of(const plane_graph *graph, point origin, point end)
{
    const index_list near = graph_vertices_near(
        graph, origin, end, point_distance(origin, end) * CLEAR_ANGLE / (1 - CLEAR_ANGLE));
    double least = CLEAR_ANGLE;
    for (size_t j = 0; j < near.count; j++) {
        const point at = graph->vertices[near.at[j]];
        const double distance = point_distance(at, origin);
        least =
            distance > 0 ? fmin(least, point_distance_to_chord(at, origin, end) / distance) : least;
    }
    return least;
}

/* Short cuts are the best, that end square to an edge and leave no sliver. */
static double cost_of(const plane_graph *graph, const ray *way)
{
    const segment *target = graph->edges[way->side / 2].faces;
    const point end = curve_at(&target->path, way->t);
    const double sine =
        point_cross(curve_tangent(&target->path, way->t), point_subtract(end, way->origin)) /
        way->length;
    return target->kind == SEGMENT_AHEAD || !graph_has_side(graph, way->side)
               ? INFINITY
               : way->length * (target->kind == SEGMENT_OUTLINE ? 1 : INNER_PENALTY) /
                     pow(sine * clearance_of(graph, way->origin, end), 2);
}

typedef struct fan {
    point origin;
    size_t edge; /* that the origin lies on */
    point heading;
    double half_width;
    const bool *is_barred; /* for each side, or NULL */
} fan;

static ray best_within(const plane_graph *graph, fan from, double reach)
{
    ray best = {.side = NONE, .cost = INFINITY};
    for (int k = -RAYS_TO_A_SIDE; k <= RAYS_TO_A_SIDE; k++) {
        const double angle = from.half_width * k / RAYS_TO_A_SIDE;
        const point direction =
            point_subtract(point_scale(cos(angle), from.heading),
                           point_scale(sin(angle), point_outward(from.heading)));
        ray way = cast(graph, from.origin, direction, from.edge, reach);
        if (way.side != NONE && way.length / (CLEAR_ANGLE * CLEAR_ANGLE) < best.cost &&
            (from.is_barred == NULL || !from.is_barred[way.side])) {
            /* The slight skew settles ties between mirror images, whatever the rounding. */
            way.cost = cost_of(graph, &way) * (1 + angle * angle / 2 + angle / 64);
            best = way.cost < best.cost ? way : best;
        }
    }
    return best;
}

/* A ray costs at least its length over the square of CLEAR_ANGLE, so the search widens only until
 * no longer one can be the best. */
static ray best_of(const plane_graph *graph, fan from)
{
    const double farthest = 2 * graph->extent;
    double reach = 4 * curve_length(&graph->edges[from.edge].faces->path, 0, 1);
    ray best = best_within(graph, from, reach);
    while (best.cost * CLEAR_ANGLE * CLEAR_ANGLE >= reach && reach < farthest) {
        reach *= 2;
        best = best_within(graph, from, reach);
    }
    if (best.side == NONE) {
        return best;
    }
    /* The rounding of its end depends on the edges passed, and must not on the reach. */
    ray same = cast(graph, from.origin, best.direction, from.edge, farthest);
    same.cost = best.cost;
    return same;
}

static ecbem_status refuse(const plane_graph *graph, point place)
{
    return FAIL(graph->why, ECBEM_ERROR_MODEL,
                "body '%s' cannot be divided along its cracks near (%.9g, %.9g); draw it there as "
                "two bodies with a tied interface",
                graph->body, place.x, place.y);
}

/* The sum over the edges of each name. */
typedef struct crack_lengths {
    name_table names;
    double *sums;
} crack_lengths;

static ecbem_status measure_cracks(const plane_graph *graph, crack_lengths *lengths)
{
    TRY_ALLOCATE(graph->why, graph->pool, lengths->sums, graph->edge_count);
    for (const graph_edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        for (size_t k = 0; edge->faces->kind == SEGMENT_CRACK && k < edge->faces->name_count; k++) {
            const char *name;
            TRY(name_table_add(&lengths->names, edge->faces->names[k], graph->pool, &name,
                               graph->why));
            TRY_GROW(graph->why, graph->pool, lengths->sums, lengths->names.count);
            lengths->sums[name_table_find(&lengths->names, name)] +=
                curve_length(&edge->faces->path, 0, 1);
        }
    }
    return ECBEM_OK;
}

ecbem_status prolongation_add_ahead(plane_graph *graph, size_t *vertex, point heading, double room,
                                    double crack_length)
{
    const size_t tip = *vertex;
    const double length = fmin(AHEAD_SHARE * room, crack_length);
    TRY(graph_add_vertex(graph, point_add(graph->vertices[tip], point_scale(length, heading)),
                         vertex));
    return graph_add_line(graph, tip, *vertex, SEGMENT_AHEAD);
}

/* From the end of a side. */
static ecbem_status add_ahead(plane_graph *graph, size_t side, double crack_length)
{
    const curve path = graph_side(graph, side).path;
    const point heading = curve_tangent(&path, 1);
    double room = cast(graph, path.end, heading, side / 2, 2 * graph->extent).length;
    const double reach = fmin(room, crack_length / AHEAD_SHARE);
    const index_list near = graph_vertices_near(
        graph, path.end, point_add(path.end, point_scale(reach, heading)), CLEAR_ANGLE * reach);
    for (size_t j = 0; j < near.count; j++) {
        const point arm = point_subtract(graph->vertices[near.at[j]], path.end);
        room = fabs(point_cross(heading, arm)) < CLEAR_ANGLE * point_dot(heading, arm)
                   ? fmin(room, point_norm(arm))
                   : room;
    }
    size_t tip = graph_start_of(graph, side ^ 1);
    return prolongation_add_ahead(graph, &tip, heading, room, crack_length);
}

static ecbem_status cut_onwards(plane_graph *graph, size_t index)
{
    const curve path = graph->edges[index].faces->path;
    const ray best =
        best_of(graph, (fan){path.end, index, curve_tangent(&path, 1), FAN_FROM_AN_END, NULL});
    size_t end;
    TRY(best.side == NONE ? refuse(graph, path.end)
                          : graph_split(graph, best.side / 2, best.t, &end));
    return graph_add_line(graph, graph->edges[index].ends[1], end, SEGMENT_CUT);
}

static ecbem_status prolong_tips(plane_graph *graph)
{
    const size_t first = graph->edge_count;
    size_t *next;
    TRY(graph_link_sides(graph, graph->pool, &next));
    crack_lengths lengths = {0};
    TRY(measure_cracks(graph, &lengths));
    for (size_t side = 0; side < 2 * first; side++) {
        if (next[side] == (side ^ 1)) {
            const size_t crack =
                name_table_find(&lengths.names, graph->edges[side / 2].faces->names[0]);
            TRY(add_ahead(graph, side, lengths.sums[crack]));
        }
    }
    for (size_t index = first, end = graph->edge_count; index < end; index++) {
        TRY(cut_onwards(graph, index));
    }
    return ECBEM_OK;
}

/* Finds two sides of one loop that start at the same vertex. `loops` gets the first side of the
 * loop of each. */
static bool find_pinch(const plane_graph *graph, const size_t *next, size_t *loops,
                       size_t *visitors, size_t pinch[2])
{
    bool is_found = false;
    for (size_t first = 0; first < 2 * graph->edge_count; first++) {
        for (size_t side = first; next[side] != NONE && loops[side] == 0; side = next[side]) {
            size_t *visitor = &visitors[graph_start_of(graph, side)];
            if (!is_found && *visitor > 0 && loops[*visitor - 1] == first + 1) {
                pinch[0] = *visitor - 1;
                pinch[1] = side;
                is_found = true;
            }
            loops[side] = first + 1;
            *visitor = side + 1;
        }
    }
    return is_found;
}

/* The best cut from the sides between two of a loop to any others. `origin` gets its edge. */
static void search_stretch(const plane_graph *graph, const size_t *next, const size_t *loops,
                           const size_t ends[2], bool *is_barred, ray *best, size_t *origin)
{
    size_t count = 0;
    for (size_t side = 0; side < 2 * graph->edge_count; side++) {
        is_barred[side] = loops[side] == loops[side ^ 1];
    }
    for (size_t side = ends[0]; side != ends[1]; side = next[side], count++) {
        is_barred[side] = true;
    }
    for (size_t side = ends[0], k = 0; side != ends[1]; side = next[side], k++) {
        const segment own = graph_side(graph, side);
        if (own.kind == SEGMENT_AHEAD ||
            (best->side != NONE && k % (1 + count / MOST_ORIGINS) != 0)) {
            continue;
        }
        ray way =
            best_of(graph, (fan){curve_at(&own.path, 0.5), side / 2,
                                 point_scale(-1, point_outward(curve_tangent(&own.path, 0.5))),
                                 FAN_FROM_A_SIDE, is_barred});
        way.cost *= (own.kind == SEGMENT_OUTLINE ? 1 : INNER_PENALTY) * (1 + (double)k / 4096);
        if (way.cost < best->cost && loops[side] != loops[side ^ 1]) {
            *best = way;
            *origin = side / 2;
        }
    }
}

/* A cut between the two stretches of a pinched loop divides its region. One to another loop joins
 * the two, and a later cut divides them. */
static ecbem_status cut_pinch(plane_graph *graph, arena *scratch, bool *has_cut)
{
    size_t *next;
    size_t *loops;
    size_t *visitors;
    bool *is_barred;
    size_t pinch[2];
    TRY(graph_link_sides(graph, scratch, &next));
    TRY_ALLOCATE(graph->why, scratch, loops, 2 * graph->edge_count);
    TRY_ALLOCATE(graph->why, scratch, is_barred, 2 * graph->edge_count);
    TRY_ALLOCATE(graph->why, scratch, visitors, graph->vertex_count);
    *has_cut = find_pinch(graph, next, loops, visitors, pinch);
    if (!*has_cut) {
        return ECBEM_OK;
    }
    ray best = {.side = NONE, .cost = INFINITY};
    size_t origin = NONE;
    search_stretch(graph, next, loops, pinch, is_barred, &best, &origin);
    search_stretch(graph, next, loops, (const size_t[]){pinch[1], pinch[0]}, is_barred, &best,
                   &origin);
    if (best.side == NONE) {
        return refuse(graph, graph->vertices[graph_start_of(graph, pinch[0])]);
    }
    size_t ends[2];
    TRY(graph_split(graph, origin, 0.5, &ends[0]));
    TRY(graph_split(graph, best.side / 2, best.t, &ends[1]));
    return graph_add_line(graph, ends[0], ends[1], SEGMENT_CUT);
}

ecbem_status prolongation_run(plane_graph *graph)
{
    TRY(prolong_tips(graph));
    const size_t most = 8 * graph->edge_count;
    for (bool has_cut = true; has_cut;) {
        arena scratch = {0};
        const ecbem_status status = cut_pinch(graph, &scratch, &has_cut);
        arena_free(&scratch);
        TRY(graph->edge_count > most ? refuse(graph, graph->vertices[graph->vertex_count - 1])
                                     : status);
    }
    return ECBEM_OK;
}
