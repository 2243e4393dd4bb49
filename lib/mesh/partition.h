/* A boundary mesh in pieces, each with a mesh of its own. They share the nodes of their cuts, as
 * finite elements do, so nothing need tie them. */
#ifndef MESH_PARTITION_H
#define MESH_PARTITION_H

#include "mesh/mesh.h"

typedef struct mesh_piece {
    /* The elements of a cut have the segment NONE. It has the outline of the whole. */
    boundary_mesh mesh;
    size_t *nodes; /* those of the partition that its own are */
} mesh_piece;

/* Its nodes are those of the whole mesh, and then those within the cuts. */
typedef struct mesh_partition {
    size_t piece_count; /* 0 if the mesh is left whole */
    mesh_piece *pieces;
    size_t node_count;
    bool *is_shared; /* for each node */
} mesh_partition;

/* `shares` is as for cuts_choose(). */
ecbem_status partition_create(const boundary_mesh *mesh, const double *shares, bool bends,
                              arena *pool, mesh_partition *made, message *why);

#endif
