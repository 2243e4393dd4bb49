/* The points at which a boundary is drawn. */
#ifndef OUTPUT_PICTURE_STATIONS_H
#define OUTPUT_PICTURE_STATIONS_H

#include "mesh/mesh.h"

/* A point of a boundary element, between two of its nodes or at one. A line leads to the next
 * station, unless it ends its element. */
typedef struct station {
    size_t element;
    double t;
    double weights[MAX_NODES]; /* of the element's nodes */
    size_t node_before;        /* within the element */
    double share;              /* of the way from that node to the next */
    bool ends_element;
} station;

typedef struct station_list {
    const boundary_mesh *mesh;
    size_t count;
    station *at;
} station_list;

/* Stations are at most `longest` apart, and follow curves. Nodes that are nearer to the last than
 * `shortest` are passed over, unless the shape needs them. */
ecbem_status stations_place(const boundary_mesh *mesh, double shortest, double longest, arena *pool,
                            station_list *stations, message *why);
/* The same points, on another mesh of the outline. */
ecbem_status stations_move(const station_list *stations, const boundary_mesh *mesh, arena *pool,
                           station_list *moved, message *why);
point station_position(const station_list *stations, size_t index);
/* The element's polynomial through values at the boundary points. */
double station_value(const station_list *stations, size_t index, const double *at_nodes);
/* Straight from node to node, since a polynomial would leave the range from 0 to 1. */
double station_damage(const station_list *stations, size_t index, const double *at_nodes);

#endif
