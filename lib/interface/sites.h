/* The quadrature points of an interface, at which its law is evaluated. */
#ifndef INTERFACE_SITES_H
#define INTERFACE_SITES_H

#include "interface/face.h"

typedef struct site {
    point position;
    point tangent;
    double distance;
    double weight;
    size_t element; /* of the face */
    double t;       /* along that element, from 0 to 1 */
} site;

typedef struct site_list {
    bool are_nodes; /* otherwise order + 1 Gauss points on each element */
    size_t count;
    site *sites;
} site_list;

ecbem_status sites_place(const face *surface, bool at_nodes, arena *pool, site_list *list,
                         message *why);
double face_element_length(const face *surface, size_t index);

#endif
