/* Places on a face, by their distance along it. */
#ifndef STEPPING_FACE_PLACE_H
#define STEPPING_FACE_PLACE_H

#include "interface/face.h"

typedef struct face_place {
    size_t element;
    double t;
    size_t local; /* the node of that element before it */
    double share; /* of the way from there to the next node */
} face_place;

double face_distance(const face *surface, size_t index, double t);

face_place face_place_at(const face *surface, double distance);

/* The point t of element `index`, on another mesh of that face. At an end of its element, it is
 * taken from the side of that element. */
face_place face_locate(const face *from, size_t index, double t, const face *to);

#endif
