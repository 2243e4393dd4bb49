/* Everything that is kept of one step. Energies are per unit width. */
#ifndef ENERGY_SNAPSHOT_H
#define ENERGY_SNAPSHOT_H

#include "energy/wiring.h"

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
size_t snapshot_readout_size(const wiring *wires);
size_t snapshot_value_count(const wiring *wires);
size_t snapshot_bytes(const wiring *wires);
/* One block of the arena, filled with zeros. */
ecbem_status snapshot_create(const wiring *wires, arena *pool, snapshot **made, message *why);
void snapshot_copy(const wiring *wires, const snapshot *from, snapshot *to);

#endif
