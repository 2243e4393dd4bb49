/* Forces and mean displacements of edges. Each is one dot product with a step. */
#ifndef ENERGY_EDGE_READOUT_H
#define ENERGY_EDGE_READOUT_H

#include "energy/assembled_model.h"

typedef struct edge_readout {
    const char *name;
    double length;
    matrix integrals; /* of tx, ty, ux and uy */
} edge_readout;

/* For all edges of that name. The model keeps what it has found. */
ecbem_status edge_readout_find(assembled_model *work, const char *name, edge_readout *edge,
                               message *why);
/* Per unit width, along x or y. */
double edge_force(const edge_readout *edge, const snapshot *step, size_t axis);
double edge_displacement(const edge_readout *edge, const snapshot *step, size_t axis);

#endif
