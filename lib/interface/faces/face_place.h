/* Finds a point of an interface on another mesh of it, by its distance along the interface. Unlike
 * a boundary element, that does not depend on which of the two faces is the finer. */
#ifndef INTERFACE_FACE_PLACE_H
#define INTERFACE_FACE_PLACE_H

#include "interface/integration_points.h"

/* A share of an element. Distances that differ by less are equal but for rounding, which is 1e-16
 * of the interface, on elements down to 1e-7 of it. */
#define SAME_PLACE 1e-8

typedef struct face_place {
    size_t element;
    double t;
    size_t local; /* the node of that element before it */
    double share; /* of the way from there to the next node */
} face_place;

/* The distance at which an element starts. For the one after the last, it is the whole length. */
double face_start(const face *surface, size_t index);
double face_distance(const face *surface, size_t index, double t);
face_place face_place_at(const face *surface, double distance);
/* The point t of element `index`, on another mesh of that face. At an end of its element, it is
 * taken from the side of that element. */
face_place face_locate(const face *from, size_t index, double t, const face *to);

#endif
