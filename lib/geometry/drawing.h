/* What stands behind the geometry handle. geometry.c fills it, and geometry_query.c reads it. */
#ifndef GEOMETRY_DRAWING_H
#define GEOMETRY_DRAWING_H

#include "geometry/cracks/dissection.h"
#include "geometry/name_table.h"
#include "geometry/outline.h"

/* A run of the geometry's edges. */
typedef struct drawn_body {
    size_t first;
    size_t count;
    body_section section;
    bool bonds_shared_nodes;
    layup stack;
} drawn_body;

typedef struct drawn_crack {
    size_t body;
    crack_edge edge;
    bool is_closed; /* a line of a mesh file, which is no crack until it is opened */
} drawn_crack;

struct ecbem_geometry {
    arena pool;
    message why;
    mesh_settings settings; /* the order is 0 until it is set */
    name_table body_names;
    name_table edge_names;
    drawn_body *bodies; /* numbered as their names */
    size_t edge_count;
    drawn_edge *edges;
    size_t crack_count;
    drawn_crack *cracks;
    name_table crack_names; /* closed ones too */
    message warning;
    bool body_is_open; /* the last body takes more edges */
    size_t loop;       /* the number of the loop that is being drawn */
    char *inventory;   /* the last text of ecbem_geometry_describe() */
};

/* Refuses a name that no edge has, and lists those that there are. */
ecbem_status drawing_require_edge(ecbem_geometry *geometry, const char *edge);
/* Adds to `lengths`, which is numbered as the names, the length of each edge name. A stretch on
 * which two bodies meet under one name counts once. */
ecbem_status drawing_measure_edges(ecbem_geometry *geometry, arena *scratch, double *lengths);

ecbem_status drawing_find_body(ecbem_geometry *geometry, const char *body, size_t *number);

ecbem_status drawing_name_segment(ecbem_geometry *geometry, segment *edge, const char *name);

/* Copies its names. */
ecbem_status drawing_add_crack(ecbem_geometry *geometry, drawn_crack crack);

/* The open ones of a body. */
ecbem_status drawing_list_cracks(ecbem_geometry *geometry, size_t body, arena *scratch,
                                 size_t *count, crack_edge **cracks);

/* Of the faces named `edge` on the cracks of `body`, or of all if that is NONE. */
double drawing_crack_length(const ecbem_geometry *geometry, size_t body, const char *edge);

#endif
