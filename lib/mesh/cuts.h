/* Chords across the necks of a meshed shape, which divide it into pieces that are cheap to solve.
 */
#ifndef MESH_CUTS_H
#define MESH_CUTS_H

#include "mesh/mesh.h"

typedef struct cut {
    size_t ends[2]; /* the elements at whose starts it ends */
    double length;
    double sizes[2]; /* of its elements there */
    size_t element_count;
    size_t triangles[2];
} cut;

typedef struct cut_plan {
    size_t piece_count;
    size_t *piece_of; /* for each element */
    size_t *cut_at;   /* for the start of each element, or NONE; no two cuts share an end */
    size_t cut_count;
    cut *cuts;
} cut_plan;

/* `shares` has, for the start of each element, the size of a cut's first element over that of the
 * elements there, or 0 if no cut may end there. A shape that is best left whole gets one piece,
 * unless it `bends` far: the faces of a piece that curls into a circle could part without energy.
 */
ecbem_status cuts_choose(const boundary_mesh *mesh, const double *shares, bool bends, arena *pool,
                         cut_plan *plan, message *why);
/* The share of the way at which element `index` of a cut starts. */
double cut_share(const cut *across, size_t order, size_t index);

#endif
