/* The energies of a cohesive interface, summed over its Gauss points. */
#ifndef ENERGY_COHESIVE_ENERGY_H
#define ENERGY_COHESIVE_ENERGY_H

#include "model/snapshot.h"

/* Adds to the quantities of `now`. */
void cohesive_store(const interface *bond, const interface_state *before, snapshot *now);

/* A point passes through many mode ratios as a zone moves over it, of which the end of a long step
 * shows one. The zone shows them all, so such a point takes them from its sounder neighbours. */
double cohesive_dissipation(const interface *bond, const interface_state *before,
                            const interface_state *after);

#endif
