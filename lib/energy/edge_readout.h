/* Forces and mean displacements of edges. */
#ifndef ENERGY_EDGE_READOUT_H
#define ENERGY_EDGE_READOUT_H

#include "energy/assembled_model.h"

/* The edges that were asked for on one mesh. Zero-initialise it, and free its pool. */
typedef struct edge_readouts {
    arena pool;
    const model *meshed;
    size_t count;
    struct edge_readout *edges;
} edge_readouts;

typedef struct edge_values {
    double force[3];        /* per unit width: along x and y, and the moment about the centroid */
    double displacement[3]; /* in the mean, and the rotation */
} edge_values;

/* For all edges of that name. `work` is read only if the step has not kept its boundary solution,
 * and is then that of its mesh. `known` starts again when the mesh changes. */
ecbem_status edge_read(edge_readouts *known, const assembled_model *work, const snapshot *step,
                       const char *name, edge_values *values, message *why);

static inline void edge_readouts_forget(edge_readouts *known)
{
    arena_free(&known->pool);
    *known = (edge_readouts){0};
}

#endif
