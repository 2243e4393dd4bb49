#include "io/vtk/layout.h"

/* Edges of triangles are sized to put about this many squares in the whole model, */
static const double SQUARES_IN_MODEL = 2500;
/* and this many across a thin body, */
static const double EDGES_ACROSS = 6;
/* but no more than these in a body or along its boundary. */
static const double MOST_SQUARES = 4000;
static const double MOST_SIDES = 8000;
/* In radians. A curve that is drawn with such bends looks smooth. */
static const double SHARPEST_BEND = 0.08;

enum {
    MOST_INNER_POINTS = 12000
};

double vtk_interpolate(const vtk_body *body, size_t station, const double *at_nodes)
{
    const vtk_station *at = &body->stations[station];
    if (at->share == 0) {
        return at_nodes[at->node_before];
    }
    /* As a change from one node, which keeps a constant exact. */
    double change = 0;
    for (size_t k = 0; k <= body->order; k++) {
        change += at->weights[k] * (at_nodes[at->first_node + k] - at_nodes[at->node_before]);
    }
    return at_nodes[at->node_before] + change;
}

point vtk_position(const vtk_body *body, size_t station)
{
    return (point){vtk_interpolate(body, station, body->x),
                   vtk_interpolate(body, station, body->y)};
}

static point node_at(const vtk_body *body, size_t node)
{
    return (point){body->x[node], body->y[node]};
}

static ecbem_status read_nodes(ecbem_solver *solver, size_t index, arena *pool, vtk_body *body,
                               message *why)
{
    TRY(ecbem_solver_get_statistic(solver, ECBEM_STATISTIC_ORDER, &body->order));
    TRY(ecbem_solver_get_body_name(solver, index, &body->name));
    TRY(ecbem_solver_get_boundary_size(solver, body->name, &body->node_count));
    TRY_ALLOCATE(why, pool, body->x, body->node_count);
    TRY_ALLOCATE(why, pool, body->y, body->node_count);
    TRY(ecbem_solver_get_boundary_field(solver, 0, body->name, ECBEM_BOUNDARY_X, body->node_count,
                                        body->x));
    return ecbem_solver_get_boundary_field(solver, 0, body->name, ECBEM_BOUNDARY_Y,
                                           body->node_count, body->y);
}

typedef struct bulk {
    double area;
    double perimeter;
} bulk;

static bulk measure(const vtk_body *body)
{
    bulk sum = {0};
    for (size_t i = 0; i < body->node_count; i++) {
        if (i % (body->order + 1) != 0) {
            const point a = point_subtract(node_at(body, i - 1), node_at(body, 0));
            const point b = point_subtract(node_at(body, i), node_at(body, 0));
            sum.area += point_cross(a, b) / 2;
            sum.perimeter += point_distance(a, b);
        }
    }
    return sum;
}

static double edge_size(const vtk_body *body, double model_area)
{
    const bulk own = measure(body);
    const double thickness = 2 * own.area / own.perimeter;
    const double wanted = fmin(sqrt(model_area / SQUARES_IN_MODEL), thickness / EDGES_ACROSS);
    return fmax(wanted, fmax(sqrt(own.area / MOST_SQUARES), own.perimeter / MOST_SIDES));
}

/* The largest angle between the chords from node to node of one element. */
static double bend_of(const vtk_body *body, size_t first_node)
{
    double bend = 0;
    for (size_t node = first_node + 1; node < first_node + body->order; node++) {
        const point in = point_subtract(node_at(body, node), node_at(body, node - 1));
        const point out = point_subtract(node_at(body, node + 1), node_at(body, node));
        bend = fmax(bend, fabs(atan2(point_cross(in, out), point_dot(in, out))));
    }
    return bend;
}

static ecbem_status station_element(vtk_body *body, size_t first_node, double size, arena *pool,
                                    message *why)
{
    const double *nodes = basis_nodes(body->order);
    const double bend = bend_of(body, first_node);
    for (size_t k = 0; k < body->order; k++) {
        const size_t node = first_node + k;
        const double length = point_distance(node_at(body, node), node_at(body, node + 1));
        const size_t pieces = 1 + (size_t)fmax(length / size, bend / SHARPEST_BEND);
        TRY_GROW(why, pool, body->stations, body->station_count + pieces + 1);
        for (size_t i = 0; i < pieces; i++) {
            vtk_station *at = &body->stations[body->station_count++];
            *at = (vtk_station){
                .first_node = first_node, .node_before = node, .share = (double)i / (double)pieces};
            basis_values(body->order, nodes[k] + at->share * (nodes[k + 1] - nodes[k]),
                         at->weights);
        }
        if (k + 1 == body->order) {
            body->stations[body->station_count++] = (vtk_station){
                .first_node = first_node, .node_before = node + 1, .ends_element = true};
        }
    }
    return ECBEM_OK;
}

/* `loops` has the number of each node's loop. */
static ecbem_status trace_polygon(vtk_body *body, const double *loops, arena *pool,
                                  polygon *outline, message *why)
{
    TRY_ALLOCATE(why, pool, outline->corners, body->station_count);
    TRY_ALLOCATE(why, pool, outline->successors, body->station_count);
    TRY_ALLOCATE(why, pool, body->corner_stations, 2 * body->station_count);
    size_t first_corner = 0;
    for (size_t i = 0; i < body->station_count; i++) {
        const vtk_station *at = &body->stations[i];
        if (!at->ends_element) {
            const size_t corner = outline->count++;
            outline->corners[corner] = vtk_position(body, i);
            outline->successors[corner] = corner + 1;
            body->corner_stations[2 * corner] = i;
            body->corner_stations[2 * corner + 1] = i > 0 && at[-1].ends_element ? i - 1 : i;
        } else if (i + 1 == body->station_count ||
                   loops[at->node_before + 1] != loops[at->node_before]) {
            outline->successors[outline->count - 1] = first_corner;
            body->corner_stations[2 * first_corner + 1] = i;
            first_corner = outline->count;
        }
    }
    body->corner_count = outline->count;
    return ECBEM_OK;
}

static ecbem_status fill_body(ecbem_solver *solver, vtk_body *body, double size, arena *pool,
                              message *why)
{
    for (size_t node = 0; node < body->node_count; node += body->order + 1) {
        TRY(station_element(body, node, size, pool, why));
    }
    double *loops = NULL;
    TRY_ALLOCATE(why, pool, loops, body->node_count);
    TRY(ecbem_solver_get_boundary_field(solver, 0, body->name, ECBEM_BOUNDARY_LOOP,
                                        body->node_count, loops));
    polygon outline = {0};
    TRY(trace_polygon(body, loops, pool, &outline, why));
    const ecbem_status status =
        triangulation_fill(&outline, size, MOST_INNER_POINTS, pool, &body->fill, why);
    if (status == ECBEM_ERROR_MODEL) {
        return FAIL(why, status,
                    "cannot draw body '%s' with its present elements: %s; refine the mesh",
                    body->name, why->text);
    }
    return status;
}

ecbem_status vtk_lay_out(ecbem_solver *solver, arena *pool, vtk_layout *layout, message *why)
{
    TRY(ecbem_solver_get_statistic(solver, ECBEM_STATISTIC_BODIES, &layout->body_count));
    TRY_ALLOCATE(why, pool, layout->bodies, layout->body_count);
    double model_area = 0;
    for (size_t i = 0; i < layout->body_count; i++) {
        TRY(read_nodes(solver, i, pool, &layout->bodies[i], why));
        model_area += measure(&layout->bodies[i]).area;
    }
    for (size_t i = 0; i < layout->body_count; i++) {
        vtk_body *body = &layout->bodies[i];
        TRY(fill_body(solver, body, edge_size(body, model_area), pool, why));
    }
    return ECBEM_OK;
}
