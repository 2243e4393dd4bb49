/* The outline of a body and the lines within it, as edges between vertices. */
#ifndef GEOMETRY_CRACKS_PLANE_GRAPH_H
#define GEOMETRY_CRACKS_PLANE_GRAPH_H

#include "geometry/cracks/box_tree.h"
#include "geometry/shape.h"

/* It has material on its left, and on its right too unless it is of the outline. */
typedef struct graph_edge {
    segment faces[2]; /* left and right; the path is that of the first */
    size_t ends[2];
} graph_edge;

typedef struct plane_graph {
    const char *body;
    arena *pool;
    message *why;
    double extent;
    double touching; /* lines closer than this meet */
    double snap;     /* the farthest that the end of a crack is moved onto a line */
    size_t vertex_count;
    point *vertices;
    size_t edge_count;
    graph_edge *edges;
    box_tree vertex_tree;
    box_tree edge_tree; /* an edge that is split keeps its box */
} plane_graph;

ecbem_status graph_add_vertex(plane_graph *graph, point place, size_t *vertex);

/* Moves the ends of its path onto its vertices. */
ecbem_status graph_add_edge(plane_graph *graph, graph_edge edge);

ecbem_status graph_add_line(plane_graph *graph, size_t from, size_t to, segment_kind kind);

/* Makes a vertex at the parameter t. */
ecbem_status graph_split(plane_graph *graph, size_t index, double t, size_t *vertex);

/* As box_tree_near(). */
index_list graph_edges_near(const plane_graph *graph, point start, point end, double margin);
index_list graph_vertices_near(const plane_graph *graph, point start, point end, double margin);

/* Side 2 k is the left of edge k, and side 2 k + 1 its right. Each has its material on its left. */
static inline bool graph_has_side(const plane_graph *graph, size_t side)
{
    return side % 2 == 0 || graph->edges[side / 2].faces[0].kind != SEGMENT_OUTLINE;
}

static inline size_t graph_start_of(const plane_graph *graph, size_t side)
{
    return graph->edges[side / 2].ends[side % 2];
}

segment graph_side(const plane_graph *graph, size_t side);

/* Fills `next`, for each side, with the one that follows it around its region. */
ecbem_status graph_link_sides(const plane_graph *graph, arena *scratch, size_t **next);

/* One shape for each region. They borrow the names. */
ecbem_status graph_regions(const plane_graph *graph, size_t *count, shape **regions);

#endif
