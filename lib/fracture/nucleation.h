/* Where no crack is near, a point breaks when it stores its toughness. */
#ifndef FRACTURE_NUCLEATION_H
#define FRACTURE_NUCLEATION_H

#include "energy/assembled_model.h"

/* Fills the model's `driving` with the stored energy over the toughness, at each node that no tip
 * is about to release, and returns the largest. */
double nucleation_drive(assembled_model *work, const snapshot *now);
/* Breaks the nodes that are driven beyond 1, and about as hard as the `foremost`. */
void nucleation_break(assembled_model *work, const snapshot *before, double foremost,
                      snapshot *now);

#endif
