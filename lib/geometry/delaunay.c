#include "geometry/delaunay.h"

#include <float.h>

/* 1 if c lies to the left of the line from a to b, -1 if to its right, and 0 if on it. */
static int side_of(point a, point b, point c)
{
    const point u = point_subtract(b, a);
    const point v = point_subtract(c, a);
    double left = u.x * v.y;
    double right = u.y * v.x;
    /* Rounding keeps the order of the products or ties them. Their errors settle a tie. */
    if (left == right) {
        left = fma(u.x, v.y, -left);
        right = fma(u.y, v.x, -right);
    }
    return (left > right) - (left < right);
}

static size_t end_of(const delaunay *net, size_t edge)
{
    return net->edges[delaunay_next(edge)].origin;
}

static int side_of_edge(const delaunay *net, size_t edge, point target)
{
    return side_of(delaunay_start(net, edge), delaunay_start(net, delaunay_next(edge)), target);
}

/* The next edge anticlockwise from the same vertex. */
static size_t turn(const delaunay *net, size_t edge)
{
    return net->edges[delaunay_previous(edge)].twin;
}

static void put_edge(delaunay *net, size_t edge, delaunay_edge value)
{
    net->edges[edge] = value;
    net->vertices[value.origin].leaving = edge;
    if (value.twin != NONE) {
        net->edges[value.twin].twin = edge;
    }
}

ecbem_status delaunay_create(size_t capacity, arena *pool, delaunay *net, message *why)
{
    *net = (delaunay){.frame = capacity, .edge_count = 3, .pool = pool, .why = why};
    TRY_ALLOCATE(why, pool, net->vertices, capacity + 3);
    TRY_ALLOCATE(why, pool, net->edges, 3 + 6 * capacity);
    for (size_t i = 0; i < capacity + 3; i++) {
        net->vertices[i].wall_to = NONE;
    }
    const point corners[3] = {{-8, -4}, {8, -4}, {0, 8}};
    for (size_t i = 0; i < 3; i++) {
        net->vertices[capacity + i].at = point_scale(DELAUNAY_RANGE, corners[i]);
        put_edge(net, i, (delaunay_edge){capacity + i, NONE, false});
    }
    return ECBEM_OK;
}

bool delaunay_is_wall(const delaunay *net, size_t edge)
{
    const size_t from = net->edges[edge].origin;
    const size_t to = end_of(net, edge);
    return net->vertices[from].wall_to == to || net->vertices[to].wall_to == from;
}

bool delaunay_holds(const delaunay *net, size_t edge, point target)
{
    return side_of_edge(net, edge, target) >= 0 &&
           side_of_edge(net, delaunay_next(edge), target) >= 0 &&
           side_of_edge(net, delaunay_previous(edge), target) >= 0;
}

bool delaunay_encircles(const delaunay *net, size_t edge, point target)
{
    double determinant = 0;
    double magnitude = 0;
    for (size_t i = 0; i < 3; i++, edge = delaunay_next(edge)) {
        const point a = point_subtract(delaunay_start(net, edge), target);
        const point b = point_subtract(delaunay_start(net, delaunay_next(edge)), target);
        const point c = point_subtract(delaunay_start(net, delaunay_previous(edge)), target);
        determinant += point_dot(a, a) * point_cross(b, c);
        magnitude += point_dot(a, a) * (fabs(b.x * c.y) + fabs(b.y * c.x));
    }
    /* Flipping only when certain means that flips cannot cycle. */
    return determinant > 16 * DBL_EPSILON * magnitude;
}

size_t delaunay_locate(const delaunay *net, size_t edge, point target)
{
    /* A walk that always tried the edges in one order could go round in circles. */
    uint32_t chance = 1;
    while (!delaunay_holds(net, edge, target)) {
        chance = chance * 1664525U + 1013904223U;
        edge = chance >> 31 ? delaunay_next(edge) : delaunay_previous(edge);
        if (side_of_edge(net, edge, target) < 0) {
            edge = net->edges[edge].twin;
        }
    }
    return edge;
}

/* Turns the diagonal a b of the triangles a b c and b a d into c d. Afterwards `edge` runs from a
 * to d, and its former twin from b to c. */
static void flip(delaunay *net, size_t edge)
{
    const size_t twin = net->edges[edge].twin;
    const size_t from_b = delaunay_next(edge);
    const size_t from_a = delaunay_next(twin);
    const size_t c = end_of(net, from_b);
    const size_t d = end_of(net, from_a);
    const bool inside = net->edges[edge].inside;
    put_edge(net, edge, net->edges[from_a]);
    put_edge(net, twin, net->edges[from_b]);
    put_edge(net, from_b, (delaunay_edge){d, from_a, inside});
    put_edge(net, from_a, (delaunay_edge){c, from_b, inside});
}

/* Flips `edge` if it is not Delaunay, and then whatever that disturbs. */
static ecbem_status legalise(delaunay *net, size_t edge)
{
    for (size_t count = 0;; edge = net->pending[--count]) {
        const size_t twin = net->edges[edge].twin;
        if (twin != NONE && !delaunay_is_wall(net, edge) &&
            delaunay_encircles(net, edge, delaunay_start(net, delaunay_previous(twin)))) {
            flip(net, edge);
            TRY_GROW(net->why, net->pool, net->pending, count + 4);
            net->pending[count++] = edge;
            net->pending[count++] = twin;
            net->pending[count++] = delaunay_previous(edge);
            net->pending[count++] = delaunay_previous(twin);
        }
        if (count == 0) {
            return ECBEM_OK;
        }
    }
}

ecbem_status delaunay_relax(delaunay *net)
{
    for (size_t edge = 0; edge < net->edge_count; edge++) {
        TRY(legalise(net, edge));
    }
    return ECBEM_OK;
}

static ecbem_status fail_touching(const delaunay *net)
{
    return FAIL(net->why, ECBEM_ERROR_MODEL, "its outline touches or crosses itself");
}

ecbem_status delaunay_insert(delaunay *net, size_t edge, size_t vertex, point target)
{
    const size_t first = edge - edge % 3;
    const delaunay_edge old[3] = {net->edges[first], net->edges[first + 1], net->edges[first + 2]};
    const size_t bases[3] = {first, net->edge_count, net->edge_count + 3};
    size_t split = NONE;
    for (size_t i = 0; i < 3; i++) {
        if (side_of_edge(net, first + i, target) == 0) {
            if (split != NONE) {
                return fail_touching(net);
            }
            split = bases[i];
        }
    }
    net->vertices[vertex].at = target;
    net->edge_count += 6;
    for (size_t i = 0; i < 3; i++) {
        const size_t after = (i + 1) % 3;
        put_edge(net, bases[i], old[i]);
        put_edge(net, bases[i] + 1, (delaunay_edge){old[after].origin, NONE, old[i].inside});
    }
    for (size_t i = 0; i < 3; i++) {
        put_edge(net, bases[i] + 2, (delaunay_edge){vertex, bases[(i + 2) % 3] + 1, old[i].inside});
    }
    /* A vertex on an edge leaves one triangle flat, and a flip takes that away. */
    if (split != NONE) {
        const size_t twin = net->edges[split].twin;
        flip(net, split);
        TRY(legalise(net, delaunay_previous(twin)));
    }
    for (size_t i = 0; i < 3; i++) {
        TRY(legalise(net, bases[i]));
    }
    return ECBEM_OK;
}

size_t delaunay_find_edge(const delaunay *net, size_t from, size_t to)
{
    /* Only the edges from a vertex within the frame make a full turn. */
    const bool reversed = from >= net->frame;
    const size_t first = net->vertices[reversed ? to : from].leaving;
    size_t edge = first;
    do {
        if (end_of(net, edge) == (reversed ? from : to)) {
            return reversed ? net->edges[edge].twin : edge;
        }
        edge = turn(net, edge);
    } while (edge != first);
    return NONE;
}

/* Lists in `pending`, as pairs of vertices, the edges that the line between two vertices crosses.
 */
static ecbem_status list_crossings(delaunay *net, size_t from, size_t to, size_t *count)
{
    const point start = net->vertices[from].at;
    const point goal = net->vertices[to].at;
    size_t edge = net->vertices[from].leaving;
    while (side_of_edge(net, edge, goal) < 0 ||
           side_of_edge(net, delaunay_previous(edge), goal) <= 0) {
        edge = turn(net, edge);
    }
    /* Each crossed edge runs from the right of the line to its left. */
    for (edge = delaunay_next(edge);;) {
        if (delaunay_is_wall(net, edge) || side_of(start, goal, delaunay_start(net, edge)) == 0) {
            return fail_touching(net);
        }
        TRY_GROW(net->why, net->pool, net->pending, 2 * *count + 2);
        net->pending[2 * *count] = net->edges[edge].origin;
        net->pending[2 * (*count)++ + 1] = end_of(net, edge);
        const size_t onward = delaunay_previous(net->edges[edge].twin);
        if (net->edges[onward].origin == to) {
            return ECBEM_OK;
        }
        const bool is_left = side_of(start, goal, delaunay_start(net, onward)) > 0;
        edge = is_left ? delaunay_previous(onward) : onward;
    }
}

/* Flips the edge between a pair of vertices if its quadrilateral is convex, and updates the pair.
 */
static void flip_if_convex(delaunay *net, size_t pair[2])
{
    const size_t edge = delaunay_find_edge(net, pair[0], pair[1]);
    const size_t c = net->edges[delaunay_previous(edge)].origin;
    const size_t d = net->edges[delaunay_previous(net->edges[edge].twin)].origin;
    const delaunay_vertex *all = net->vertices;
    if (side_of(all[c].at, all[d].at, all[pair[0]].at) < 0 &&
        side_of(all[c].at, all[d].at, all[pair[1]].at) > 0) {
        flip(net, edge);
        pair[0] = c;
        pair[1] = d;
    }
}

ecbem_status delaunay_add_wall(delaunay *net, size_t from, size_t to)
{
    size_t count = 0;
    if (delaunay_find_edge(net, from, to) == NONE) {
        TRY(list_crossings(net, from, to, &count));
    }
    const delaunay_vertex *all = net->vertices;
    /* Among the crossed edges one can always be flipped, so going round them clears the way. */
    while (count > 0) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            size_t pair[2] = {net->pending[2 * i], net->pending[2 * i + 1]};
            flip_if_convex(net, pair);
            if (side_of(all[from].at, all[to].at, all[pair[0]].at) *
                    side_of(all[from].at, all[to].at, all[pair[1]].at) <
                0) {
                net->pending[2 * kept] = pair[0];
                net->pending[2 * kept++ + 1] = pair[1];
            }
        }
        count = kept;
    }
    net->vertices[from].wall_to = to;
    return ECBEM_OK;
}
