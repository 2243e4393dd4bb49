/* The displacement of one side of a seam at the nodes of the other. */
#ifndef INTERFACE_MORTAR_H
#define INTERFACE_MORTAR_H

#include "mesh/mesh.h"

typedef enum run_role {
    RUN_TOUCHING,
    RUN_SLAVE,
    RUN_MASTER
} run_role;

/* The elements of one segment. */
typedef struct element_run {
    const boundary_mesh *mesh;
    const curve *path;
    size_t first;
    size_t count;
    run_role role;
} element_run;

/* What each node of one fine element takes from a range of the coarse side's nodes. */
typedef struct mortar_rows {
    size_t first; /* counted along the coarse run */
    size_t count;
    double (*factors)[MAX_NODES]; /* by coarse node, then by fine node */
} mortar_rows;

element_run mortar_run(const boundary_mesh *mesh, size_t segment_number);
/* The parameter on one side of the point t of the other. */
double mortar_across(const element_run *from, double t, const element_run *to);

/* The mesh's number for a node that is counted along a run. */
size_t mortar_node(const element_run *run, size_t along);
/* Fills `rows`, whose factors have room for all nodes of `coarse`, for element `index` of `fine`.
 */
void mortar_project(const element_run *fine, size_t index, const element_run *coarse,
                    mortar_rows *rows);

#endif
