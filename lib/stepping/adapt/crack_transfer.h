/* Carries sharp cracks, and what is recorded at any tip, to another mesh. */
#ifndef STEPPING_CRACK_TRANSFER_H
#define STEPPING_CRACK_TRANSFER_H

#include "fracture/tip.h"

/* That of its node. */
double tip_distance(const crack_paths *paths, crack_tip tip);

/* Releases as much of each node of interface `index` as lies within the old cracks. */
ecbem_status crack_transfer(const snapshot *from, snapshot *to, size_t index, message *why);

/* For a step that has its damage. Each tip takes the record of the nearest old one. */
void crack_transfer_fronts(const snapshot *from, snapshot *to);

#endif
