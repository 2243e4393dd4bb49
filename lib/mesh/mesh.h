/* Isoparametric elements on the boundary of one shape. */
#ifndef MESH_MESH_H
#define MESH_MESH_H

#include "geometry/basis.h"
#include "geometry/shape.h"

typedef struct element {
    size_t segment;
    double from; /* the parameters of its ends on that segment */
    double to;
    size_t loop;
    size_t previous;
    size_t next;
    bool starts_at_corner; /* the true tangent turns at its first node */
    bool is_uncut;         /* a release rate is to be read on it, which a cut would disturb */
} element;

/* Elements come in the order of the segments. Each owns all its nodes but the last. */
typedef struct boundary_mesh {
    const shape *outline;
    size_t order;
    size_t element_count;
    element *elements;
    point *nodes;
    bool is_piece; /* it has only some of the outline, and cuts */
} boundary_mesh;

static inline size_t mesh_node_count(const boundary_mesh *mesh)
{
    return mesh->order * mesh->element_count;
}

/* Node number `local`, from 0 to the order, of element `index`. */
static inline size_t mesh_node(const boundary_mesh *mesh, size_t index, size_t local)
{
    return local < mesh->order ? index * mesh->order + local
                               : mesh->elements[index].next * mesh->order;
}

/* The element after the loop that begins with element `first`. */
static inline size_t mesh_loop_end(const boundary_mesh *mesh, size_t first)
{
    return mesh->elements[first].previous + 1;
}

/* The parameter on its segment of the element's point t. */
static inline double element_parameter(const element *piece, double t)
{
    return t == 1 ? piece->to : piece->from + t * (piece->to - piece->from);
}

/* Completes a mesh of which `outline`, `order`, `element_count` and each element's `segment`,
 * `from` and `to` are given. Refuses elements that do not tile the outline. */
ecbem_status mesh_complete(boundary_mesh *mesh, arena *pool, message *why);
/* On the element's polynomial, for t from 0 to 1. */
point mesh_position(const boundary_mesh *mesh, size_t index, double t);
point mesh_velocity(const boundary_mesh *mesh, size_t index, double t);
/* The length that a node stands for within one element, by the Lobatto rule. */
double mesh_weight(const boundary_mesh *mesh, size_t index, size_t local);
/* The unit tangent of the true outline. */
point mesh_tangent(const boundary_mesh *mesh, size_t index, double t);

/* The first element that does not end before the parameter t of a segment. */
size_t mesh_element_from(const boundary_mesh *mesh, size_t segment_number, double t);

/* A point of a boundary element. */
typedef struct mesh_place {
    size_t element;
    double t;
} mesh_place;

/* The same point of the outline on another mesh of it. At an end of its element, it is taken from
 * the side of that element. */
mesh_place mesh_same_place(const boundary_mesh *from, mesh_place place, const boundary_mesh *to);
mesh_place mesh_place_of_node(const boundary_mesh *from, size_t node, const boundary_mesh *to);
/* Among the elements on the outline, or with those of cuts too. It looks at every one. */
mesh_place mesh_nearest_place(const boundary_mesh *mesh, point where, bool with_cuts);
/* Of nodal values that lie `stride` apart. */
double mesh_interpolate(const boundary_mesh *mesh, mesh_place place, const double *values,
                        size_t stride);

#endif
