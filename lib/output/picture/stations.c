#include "output/picture/stations.h"

/* In radians. A curve that is drawn with such bends looks smooth, */
static const double SMOOTH_BEND = 0.08;
/* and with such bends it keeps its shape. */
static const double COARSE_BEND = 0.25;

static point node_at(const boundary_mesh *mesh, size_t index, size_t local)
{
    return mesh->nodes[mesh_node(mesh, index, local)];
}

static double angle_between(point a, point b)
{
    return fabs(atan2(point_cross(a, b), point_dot(a, b)));
}

/* The largest angle between the chords from node to node of one element. */
static double bend_of(const boundary_mesh *mesh, size_t index)
{
    double bend = 0;
    for (size_t k = 1; k < mesh->order; k++) {
        const point at = node_at(mesh, index, k);
        bend = fmax(bend, angle_between(point_subtract(at, node_at(mesh, index, k - 1)),
                                        point_subtract(node_at(mesh, index, k + 1), at)));
    }
    return bend;
}

static ecbem_status add_element(station_list *stations, size_t index, double longest, arena *pool,
                                message *why)
{
    const boundary_mesh *mesh = stations->mesh;
    const double *nodes = basis_nodes(mesh->order);
    const double bend = bend_of(mesh, index);
    for (size_t k = 0; k < mesh->order; k++) {
        const double length = point_distance(node_at(mesh, index, k), node_at(mesh, index, k + 1));
        const size_t pieces = 1 + (size_t)fmax(length / longest, bend / SMOOTH_BEND);
        TRY_GROW(why, pool, stations->at, stations->count + pieces + 1);
        for (size_t i = 0; i < pieces; i++) {
            station *at = &stations->at[stations->count++];
            *at = (station){index, .node_before = k, .share = (double)i / (double)pieces};
            at->t = nodes[k] + at->share * (nodes[k + 1] - nodes[k]);
            basis_values(mesh->order, at->t, at->weights);
        }
        if (k + 1 == mesh->order) {
            stations->at[stations->count++] =
                (station){index, 1, .node_before = k + 1, .ends_element = true};
        }
    }
    return ECBEM_OK;
}

static bool is_needed(const station_list *stations, size_t last, size_t index, double shortest)
{
    const boundary_mesh *mesh = stations->mesh;
    const station *from = &stations->at[last];
    const station *to = &stations->at[index];
    const size_t next = to->element + 1;
    return (to->ends_element &&
            (next == mesh->element_count ||
             mesh->elements[next].segment != mesh->elements[to->element].segment)) ||
           point_distance(station_position(stations, last), station_position(stations, index)) >=
               shortest ||
           angle_between(mesh_tangent(mesh, from->element, from->t),
                         mesh_tangent(mesh, to->element, to->t)) > COARSE_BEND;
}

/* The end of an element and the start of the next stay or go together. */
static void thin_out(station_list *stations, double shortest)
{
    size_t kept = 1;
    for (size_t i = 1; i < stations->count; i++) {
        const bool is_pair = stations->at[i].ends_element && i + 1 < stations->count;
        if (is_needed(stations, kept - 1, i, shortest)) {
            stations->at[kept++] = stations->at[i];
            if (is_pair) {
                stations->at[kept++] = stations->at[i + 1];
            }
        }
        i += is_pair;
    }
    stations->count = kept;
}

ecbem_status stations_place(const boundary_mesh *mesh, double shortest, double longest, arena *pool,
                            station_list *stations, message *why)
{
    *stations = (station_list){.mesh = mesh};
    for (size_t index = 0; index < mesh->element_count; index++) {
        TRY(add_element(stations, index, longest, pool, why));
    }
    if (shortest > 0) {
        thin_out(stations, shortest);
    }
    return ECBEM_OK;
}

static station station_at(size_t order, mesh_place place)
{
    const double *nodes = basis_nodes(order);
    station made = {.element = place.element, .t = place.t};
    while (made.node_before < order && nodes[made.node_before + 1] <= place.t) {
        made.node_before++;
    }
    const double *pair = nodes + made.node_before;
    made.share = made.node_before == order ? 0 : (place.t - pair[0]) / (pair[1] - pair[0]);
    basis_values(order, place.t, made.weights);
    return made;
}

ecbem_status stations_move(const station_list *stations, const boundary_mesh *mesh, arena *pool,
                           station_list *moved, message *why)
{
    *moved = (station_list){.mesh = mesh, .count = stations->count};
    TRY_ALLOCATE(why, pool, moved->at, moved->count);
    for (size_t i = 0; i < stations->count; i++) {
        const mesh_place place = {stations->at[i].element, stations->at[i].t};
        moved->at[i] = station_at(mesh->order, mesh_same_place(stations->mesh, place, mesh));
    }
    return ECBEM_OK;
}

/* As a change from one node, which keeps a constant exact. */
static double interpolate(const station *at, size_t order, const double *own)
{
    double change = 0;
    for (size_t k = 0; at->share > 0 && k <= order; k++) {
        change += at->weights[k] * (own[k] - own[at->node_before]);
    }
    return own[at->node_before] + change;
}

point station_position(const station_list *stations, size_t index)
{
    const boundary_mesh *mesh = stations->mesh;
    const station *at = &stations->at[index];
    double x[MAX_NODES] = {0};
    double y[MAX_NODES] = {0};
    for (size_t k = 0; k <= mesh->order; k++) {
        x[k] = node_at(mesh, at->element, k).x;
        y[k] = node_at(mesh, at->element, k).y;
    }
    return (point){interpolate(at, mesh->order, x), interpolate(at, mesh->order, y)};
}

double station_value(const station_list *stations, size_t index, const double *at_nodes)
{
    const station *at = &stations->at[index];
    const size_t order = stations->mesh->order;
    return interpolate(at, order, at_nodes + at->element * (order + 1));
}

double station_damage(const station_list *stations, size_t index, const double *at_nodes)
{
    const station *at = &stations->at[index];
    const double *pair = at_nodes + at->element * (stations->mesh->order + 1) + at->node_before;
    return at->share == 0 ? pair[0] : pair[0] + at->share * (pair[1] - pair[0]);
}
