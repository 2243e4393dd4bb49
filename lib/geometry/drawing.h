/* What stands behind the geometry handle. geometry.c fills it, and geometry_query.c reads it. */
#ifndef GEOMETRY_DRAWING_H
#define GEOMETRY_DRAWING_H

#include "geometry/name_table.h"
#include "geometry/outline.h"

/* A run of the geometry's edges. */
typedef struct drawn_body {
    size_t first;
    size_t count;
} drawn_body;

struct ecbem_geometry {
    arena pool;
    message why;
    mesh_settings settings; /* the order is 0 until it is set */
    name_table body_names;
    name_table edge_names;
    drawn_body *bodies; /* numbered as their names */
    size_t edge_count;
    drawn_edge *edges;
    bool body_is_open; /* the last body takes more edges */
    size_t loop;       /* the number of the loop that is being drawn */
    char *inventory;   /* the last text of ecbem_geometry_describe() */
};

/* Refuses a name that no edge has, and lists those that there are. */
ecbem_status drawing_require_edge(ecbem_geometry *geometry, const char *edge);
/* Adds to `lengths`, which is numbered as the names, the length of each edge name. A stretch on
 * which two bodies meet under one name counts once. */
ecbem_status drawing_measure_edges(ecbem_geometry *geometry, arena *scratch, double *lengths);

#endif
