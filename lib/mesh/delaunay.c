#include "mesh/delaunay.h"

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

static size_t end_of(const delaunay *contact, size_t edge)
{
    return contact->edges[delaunay_next(edge)].origin;
}

static int side_of_edge(const delaunay *contact, size_t edge, point target)
{
    return side_of(delaunay_start(contact, edge), delaunay_start(contact, delaunay_next(edge)),
                   target);
}

/* The next edge anticlockwise from the same vertex. */
static size_t turn(const delaunay *contact, size_t edge)
{
    return contact->edges[delaunay_previous(edge)].twin;
}

static void put_edge(delaunay *contact, size_t edge, delaunay_edge value)
{
    contact->edges[edge] = value;
    contact->vertices[value.origin].leaving = edge;
    if (value.twin != NONE) {
        contact->edges[value.twin].twin = edge;
    }
}

ecbem_status delaunay_create(size_t capacity, arena *pool, delaunay *contact, message *why)
{
    *contact = (delaunay){.frame = capacity, .edge_count = 3, .pool = pool, .why = why};
    TRY_ALLOCATE(why, pool, contact->vertices, capacity + 3);
    TRY_ALLOCATE(why, pool, contact->edges, 3 + 6 * capacity);
    for (size_t i = 0; i < capacity + 3; i++) {
        contact->vertices[i].wall_to = NONE;
    }
    const point corners[3] = {{-8, -4}, {8, -4}, {0, 8}};
    for (size_t i = 0; i < 3; i++) {
        contact->vertices[capacity + i].at = point_scale(DELAUNAY_RANGE, corners[i]);
        put_edge(contact, i, (delaunay_edge){capacity + i, NONE, false});
    }
    return ECBEM_OK;
}

bool delaunay_is_wall(const delaunay *contact, size_t edge)
{
    const size_t from = contact->edges[edge].origin;
    const size_t to = end_of(contact, edge);
    return contact->vertices[from].wall_to == to || contact->vertices[to].wall_to == from;
}

bool delaunay_holds(const delaunay *contact, size_t edge, point target)
{
    return side_of_edge(contact, edge, target) >= 0 &&
           side_of_edge(contact, delaunay_next(edge), target) >= 0 &&
           side_of_edge(contact, delaunay_previous(edge), target) >= 0;
}

bool delaunay_encircles(const delaunay *contact, size_t edge, point target)
{
    double determinant = 0;
    double magnitude = 0;
    for (size_t i = 0; i < 3; i++, edge = delaunay_next(edge)) {
        const point a = point_subtract(delaunay_start(contact, edge), target);
        const point b = point_subtract(delaunay_start(contact, delaunay_next(edge)), target);
        const point c = point_subtract(delaunay_start(contact, delaunay_previous(edge)), target);
        determinant += point_dot(a, a) * point_cross(b, c);
        magnitude += point_dot(a, a) * (fabs(b.x * c.y) + fabs(b.y * c.x));
    }
    /* Flipping only when certain means that flips cannot cycle. */
    return determinant > 16 * DBL_EPSILON * magnitude;
}

size_t delaunay_locate(const delaunay *contact, size_t edge, point target)
{
    /* A walk that always tried the edges in one order could go round in circles. */
    uint32_t chance = 1;
    while (!delaunay_holds(contact, edge, target)) {
        chance = chance * 1664525U + 1013904223U;
        edge = chance >> 31 ? delaunay_next(edge) : delaunay_previous(edge);
        if (side_of_edge(contact, edge, target) < 0) {
            edge = contact->edges[edge].twin;
        }
    }
    return edge;
}

/* Turns the diagonal a b of the triangles a b c and b a d into c d. Afterwards `edge` runs from a
 * to d, and its former twin from b to c. */
static void flip(delaunay *contact, size_t edge)
{
    const size_t twin = contact->edges[edge].twin;
    const size_t from_b = delaunay_next(edge);
    const size_t from_a = delaunay_next(twin);
    const size_t c = end_of(contact, from_b);
    const size_t d = end_of(contact, from_a);
    const bool inside = contact->edges[edge].inside;
    put_edge(contact, edge, contact->edges[from_a]);
    put_edge(contact, twin, contact->edges[from_b]);
    put_edge(contact, from_b, (delaunay_edge){d, from_a, inside});
    put_edge(contact, from_a, (delaunay_edge){c, from_b, inside});
}

/* Flips `edge` if it is not Delaunay, and then whatever that disturbs. */
static ecbem_status legalise(delaunay *contact, size_t edge)
{
    for (size_t count = 0;; edge = contact->pending[--count]) {
        const size_t twin = contact->edges[edge].twin;
        if (twin != NONE && !delaunay_is_wall(contact, edge) &&
            delaunay_encircles(contact, edge, delaunay_start(contact, delaunay_previous(twin)))) {
            flip(contact, edge);
            TRY_GROW(contact->why, contact->pool, contact->pending, count + 4);
            contact->pending[count++] = edge;
            contact->pending[count++] = twin;
            contact->pending[count++] = delaunay_previous(edge);
            contact->pending[count++] = delaunay_previous(twin);
        }
        if (count == 0) {
            return ECBEM_OK;
        }
    }
}

ecbem_status delaunay_relax(delaunay *contact)
{
    for (size_t edge = 0; edge < contact->edge_count; edge++) {
        TRY(legalise(contact, edge));
    }
    return ECBEM_OK;
}

static ecbem_status fail_touching(const delaunay *contact)
{
    return FAIL(contact->why, ECBEM_ERROR_MODEL, "its outline touches or crosses itself");
}

ecbem_status delaunay_insert(delaunay *contact, size_t edge, size_t vertex, point target)
{
    const size_t first = edge - edge % 3;
    const delaunay_edge old[3] = {contact->edges[first], contact->edges[first + 1],
                                  contact->edges[first + 2]};
    const size_t bases[3] = {first, contact->edge_count, contact->edge_count + 3};
    size_t split = NONE;
    for (size_t i = 0; i < 3; i++) {
        if (side_of_edge(contact, first + i, target) == 0) {
            if (split != NONE) {
                return fail_touching(contact);
            }
            split = bases[i];
        }
    }
    contact->vertices[vertex].at = target;
    contact->edge_count += 6;
    for (size_t i = 0; i < 3; i++) {
        const size_t after = (i + 1) % 3;
        put_edge(contact, bases[i], old[i]);
        put_edge(contact, bases[i] + 1, (delaunay_edge){old[after].origin, NONE, old[i].inside});
    }
    for (size_t i = 0; i < 3; i++) {
        put_edge(contact, bases[i] + 2,
                 (delaunay_edge){vertex, bases[(i + 2) % 3] + 1, old[i].inside});
    }
    /* A vertex on an edge leaves one triangle flat, and a flip takes that away. */
    if (split != NONE) {
        const size_t twin = contact->edges[split].twin;
        flip(contact, split);
        TRY(legalise(contact, delaunay_previous(twin)));
    }
    for (size_t i = 0; i < 3; i++) {
        TRY(legalise(contact, bases[i]));
    }
    return ECBEM_OK;
}

size_t delaunay_find_edge(const delaunay *contact, size_t from, size_t to)
{
    /* Only the edges from a vertex within the frame make a full turn. */
    const bool reversed = from >= contact->frame;
    const size_t first = contact->vertices[reversed ? to : from].leaving;
    size_t edge = first;
    do {
        if (end_of(contact, edge) == (reversed ? from : to)) {
            return reversed ? contact->edges[edge].twin : edge;
        }
        edge = turn(contact, edge);
    } while (edge != first);
    return NONE;
}

/* Lists in `pending`, as pairs of vertices, the edges that the line between two vertices crosses.
 */
static ecbem_status list_crossings(delaunay *contact, size_t from, size_t to, size_t *count)
{
    const point start = contact->vertices[from].at;
    const point goal = contact->vertices[to].at;
    size_t edge = contact->vertices[from].leaving;
    while (side_of_edge(contact, edge, goal) < 0 ||
           side_of_edge(contact, delaunay_previous(edge), goal) <= 0) {
        edge = turn(contact, edge);
    }
    /* Each crossed edge runs from the right of the line to its left. */
    for (edge = delaunay_next(edge);;) {
        if (delaunay_is_wall(contact, edge) ||
            side_of(start, goal, delaunay_start(contact, edge)) == 0) {
            return fail_touching(contact);
        }
        TRY_GROW(contact->why, contact->pool, contact->pending, 2 * *count + 2);
        contact->pending[2 * *count] = contact->edges[edge].origin;
        contact->pending[2 * (*count)++ + 1] = end_of(contact, edge);
        const size_t onward = delaunay_previous(contact->edges[edge].twin);
        if (contact->edges[onward].origin == to) {
            return ECBEM_OK;
        }
        const bool is_left = side_of(start, goal, delaunay_start(contact, onward)) > 0;
        edge = is_left ? delaunay_previous(onward) : onward;
    }
}

/* Flips the edge between a pair of vertices if its quadrilateral is convex, and updates the pair.
 */
static void flip_if_convex(delaunay *contact, size_t pair[2])
{
    const size_t edge = delaunay_find_edge(contact, pair[0], pair[1]);
    const size_t c = contact->edges[delaunay_previous(edge)].origin;
    const size_t d = contact->edges[delaunay_previous(contact->edges[edge].twin)].origin;
    const delaunay_vertex *all = contact->vertices;
    if (side_of(all[c].at, all[d].at, all[pair[0]].at) < 0 &&
        side_of(all[c].at, all[d].at, all[pair[1]].at) > 0) {
        flip(contact, edge);
        pair[0] = c;
        pair[1] = d;
    }
}

ecbem_status delaunay_add_wall(delaunay *contact, size_t from, size_t to)
{
    size_t count = 0;
    if (delaunay_find_edge(contact, from, to) == NONE) {
        TRY(list_crossings(contact, from, to, &count));
    }
    const delaunay_vertex *all = contact->vertices;
    /* Among the crossed edges one can always be flipped, so going round them clears the way. */
    while (count > 0) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            size_t pair[2] = {contact->pending[2 * i], contact->pending[2 * i + 1]};
            flip_if_convex(contact, pair);
            if (side_of(all[from].at, all[to].at, all[pair[0]].at) *
                    side_of(all[from].at, all[to].at, all[pair[1]].at) <
                0) {
                contact->pending[2 * kept] = pair[0];
                contact->pending[2 * kept++ + 1] = pair[1];
            }
        }
        count = kept;
    }
    contact->vertices[from].wall_to = to;
    return ECBEM_OK;
}
