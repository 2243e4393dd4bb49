/* What is reported of the tip of a cohesive crack, which lies where its law gives way. */
#ifndef FRACTURE_COHESIVE_TIP_H
#define FRACTURE_COHESIVE_TIP_H

#include "fracture/tip.h"

/* The J-integral around the zone, in modes I and II. False if that has too few nodes. */
bool cohesive_tip_rates(const crack_paths *paths, const interface_state *state, crack_tip tip,
                        double rates[2]);

/* How far the tip lies ahead of the length that the nodes have released. */
double cohesive_tip_lead(const crack_paths *paths, const interface_state *state, crack_tip tip);

#endif
