/* Where the fields of each body are drawn. It is the same at every step. */
#ifndef IO_VTK_LAYOUT_H
#define IO_VTK_LAYOUT_H

#include "geometry/basis.h"
#include "mesh/triangulation.h"

#include <ecbem/results.h>

/* A point of a boundary element, between two of its nodes or at one. */
typedef struct vtk_station {
    size_t first_node;         /* of the element, among the body's boundary points */
    double weights[MAX_NODES]; /* of the element's nodes */
    size_t node_before;
    double share; /* of the way from that node to the next */
    bool ends_element;
} vtk_station;

typedef struct vtk_body {
    const char *name;
    size_t order;
    size_t node_count;
    double *x; /* of each node */
    double *y;
    size_t station_count;
    vtk_station *stations;
    /* Two stations for each corner of the polygon. They differ where two elements meet. */
    size_t corner_count;
    size_t *corner_stations;
    triangulation fill;
} vtk_body;

typedef struct vtk_layout {
    size_t body_count;
    vtk_body *bodies;
} vtk_layout;

ecbem_status vtk_lay_out(ecbem_solver *solver, arena *pool, vtk_layout *layout, message *why);
/* The element's polynomial through values at the body's nodes. */
double vtk_interpolate(const vtk_body *body, size_t station, const double *at_nodes);
point vtk_position(const vtk_body *body, size_t station);

#endif
