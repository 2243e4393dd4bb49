/* The rigid motions that the prescribed displacements leave to each part. */
#ifndef ENERGY_RIGID_MODES_H
#define ENERGY_RIGID_MODES_H

#include "energy/wiring.h"

typedef struct rigid_modes {
    size_t count;
    size_t *first;    /* the first mode of each part, and last their number */
    matrix *at_ports; /* for each part, a column for each of its modes */
    sparse_rows rows; /* how far each moves each channel */
} rigid_modes;

ecbem_status rigid_modes_find(const wiring *wires, arena *pool, rigid_modes *modes, message *why);
/* A part that can move without moving any `restrained` channel, or NONE. */
ecbem_status rigid_modes_find_loose(const rigid_modes *modes, const bool *restrained, arena *pool,
                                    size_t *part, message *why);

#endif
