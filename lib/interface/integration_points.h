/* The quadrature points of an interface, at which its law is evaluated. */
#ifndef INTERFACE_INTEGRATION_POINTS_H
#define INTERFACE_INTEGRATION_POINTS_H

#include "interface/faces/face.h"

typedef struct integration_point {
    point position;
    point tangent;
    double distance;
    double weight;
    size_t element; /* of the face */
    double t;       /* along that element, from 0 to 1 */
} integration_point;

typedef struct integration_points {
    bool are_nodes; /* otherwise order + 1 Gauss points on each element */
    size_t count;
    integration_point *at;
} integration_points;

ecbem_status integration_points_place(const face *surface, bool at_nodes, arena *pool,
                                      integration_points *list, message *why);
double face_element_length(const face *surface, size_t index);

#endif
