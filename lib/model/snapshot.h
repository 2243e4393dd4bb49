/* Everything that is kept of one step. Energies are per unit width. */
#ifndef MODEL_SNAPSHOT_H
#define MODEL_SNAPSHOT_H

#include "model/dof_map.h"

enum {
    QUANTITY_COUNT = ECBEM_DAMAGE_RESIDUAL + 1
};

/* The arrays lie end to end in `values`, starting with [x; f; a]. */
typedef struct snapshot {
    interface_state state;
    double *amplitudes;
    double *gradient; /* of the potential energy by the amplitudes, at fixed jumps */
    double *quantities;
    uint8_t *branches;
    double values[];
} snapshot;

/* The length of [x; f; a]. */
size_t snapshot_readout_size(const dof_map *dofs);
size_t snapshot_value_count(const dof_map *dofs);
size_t snapshot_bytes(const dof_map *dofs);
/* One block of the arena, filled with zeros. */
ecbem_status snapshot_create(const dof_map *dofs, arena *pool, snapshot **made, message *why);
void snapshot_copy(const dof_map *dofs, const snapshot *from, snapshot *to);

#endif
