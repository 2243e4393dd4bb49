/* The energy that flows into a process zone which the mesh resolves, and what it dissipates. */
#ifndef FRACTURE_ZONE_ENERGY_H
#define FRACTURE_ZONE_ENERGY_H

#include "fracture/tip.h"

/* For a zone with a span: J in modes I and II. Returns the energy per area that it dissipates. */
double cohesive_zone_balance(const crack_paths *paths, const interface_state *state, crack_tip tip,
                             size_t span, double rates[2]);

/* A point passes through many mode ratios as a zone moves over it, of which a long step shows one.
 * The zone itself shows them all. This is what they add to the dissipation of its nodes. */
double cohesive_zone_surplus(const assembled_model *work, const interface_state *before,
                             const interface_state *now, crack_tip tip);

#endif
