/* A Delaunay triangulation that grows point by point, and whose walls no flip removes.
 *
 * Triangle t has the edges 3 t, 3 t + 1 and 3 t + 2, anticlockwise. Coordinates are whole numbers
 * within DELAUNAY_RANGE of zero, which makes every test of orientation exact. */
#ifndef MESH_DELAUNAY_H
#define MESH_DELAUNAY_H

#include "geometry/point.h"
#include "linear/dense.h"

#define DELAUNAY_RANGE 0x1p48

typedef struct delaunay_vertex {
    point at;
    size_t leaving; /* any edge from it */
    size_t wall_to; /* the vertex at the far end of the wall that starts here, or NONE */
} delaunay_vertex;

typedef struct delaunay_edge {
    size_t origin;
    size_t twin; /* NONE on the frame */
    bool inside; /* the user's mark on its triangle, which flips and insertions keep */
} delaunay_edge;

typedef struct delaunay {
    size_t frame; /* the first of three far vertices, which enclose all others */
    delaunay_vertex *vertices;
    size_t edge_count;
    delaunay_edge *edges;
    size_t *pending; /* edges that may need a flip */
    arena *pool;
    message *why;
} delaunay;

static inline size_t delaunay_next(size_t edge)
{
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline size_t delaunay_previous(size_t edge)
{
    return edge % 3 == 0 ? edge + 2 : edge - 1;
}

static inline point delaunay_start(const delaunay *contact, size_t edge)
{
    return contact->vertices[contact->edges[edge].origin].at;
}

/* Makes room for vertices 0 to `capacity` - 1. */
ecbem_status delaunay_create(size_t capacity, arena *pool, delaunay *contact, message *why);
bool delaunay_is_wall(const delaunay *contact, size_t edge);
/* Whether the triangle of `edge` holds `target`, within it or on its border. */
bool delaunay_holds(const delaunay *contact, size_t edge, point target);
/* Whether `target` lies, beyond doubt, within the circle through the triangle of `edge`. */
bool delaunay_encircles(const delaunay *contact, size_t edge, point target);
/* Walks from `edge` to a triangle that holds `target`. For use before there are walls. */
size_t delaunay_locate(const delaunay *contact, size_t edge, point target);
/* Puts `vertex` at `target`, which the triangle of `edge` holds and which is on no wall. */
ecbem_status delaunay_insert(delaunay *contact, size_t edge, size_t vertex, point target);
/* Forces an edge between two vertices. Refuses one that meets another wall or vertex. */
ecbem_status delaunay_add_wall(delaunay *contact, size_t from, size_t to);
/* The edge from one vertex to another, or NONE. One of them is not of the frame. */
size_t delaunay_find_edge(const delaunay *contact, size_t from, size_t to);
/* Restores the Delaunay property after walls were added. */
ecbem_status delaunay_relax(delaunay *contact);

#endif
