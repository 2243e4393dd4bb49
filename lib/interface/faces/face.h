/* The nodes of an interface, and the jump at each in terms of the nodes of the bodies.
 *
 * Each seam takes the elements of its finer side. Where the meshes do not match, the other side
 * enters by a mortar projection with dual shape functions. */
#ifndef INTERFACE_FACE_H
#define INTERFACE_FACE_H

#include "interface/pairing.h"

typedef struct jump_term {
    size_t part;
    size_t node;
    double factor;
    bool on_second;
} jump_term;

typedef struct turn_term {
    size_t part;
    size_t node;
    point factor;
} turn_term;

/* Neighbouring elements share a node, except at a corner, where each has its own frame. */
typedef struct face_node {
    point position;
    point tangent;   /* unit, along the first face with its body on the left */
    double distance; /* along the interface */
    double weight;   /* the length that it stands for */
    size_t previous; /* the neighbours along the chain, across corners too, or NONE at its ends */
    size_t next;
    bool at_notch; /* an end of the chain past which a face runs on, as at the tip of a crack */
    /* The displacement of the first face less that of the second is the sum of these. */
    size_t term_count;
    jump_term *terms;
    double gap; /* between bare faces, as they are drawn */
    /* An adhesive that fills a gap turns with its faces, by the sum of these. Its strain is the
     * jump less what that rotation makes of `span`, which points from the second face to the first.
     */
    point span;
    size_t turn_count;
    turn_term *turns;
} face_node;

typedef struct face_element {
    size_t nodes[MAX_NODES]; /* along the first face */
    double weights[MAX_NODES];
    size_t part; /* the boundary element that it is */
    size_t element;
    bool on_second; /* which then runs the other way */
} face_element;

typedef struct face {
    size_t order;
    size_t node_count;
    face_node *nodes;
    size_t element_count;
    face_element *elements;
} face;

ecbem_status face_build(const pairing *pairs, const boundary_mesh *meshes, arena *pool, face *built,
                        message *why);

#endif
