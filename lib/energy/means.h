/* Means over all bodies: the stress of a periodic cell, and the motion of a model that floats. */
#ifndef ENERGY_MEANS_H
#define ENERGY_MEANS_H

#include "energy/assembled_model.h"

ecbem_status means_prepare(assembled_model *work, message *why);

/* Moves a solution, as far as it floats, so that it has no displacement or rotation in the mean. */
void means_recentre(const assembled_model *work, snapshot *now);

/* Fills the stress of the cell in a step, if there is one. */
void means_keep_stress(const assembled_model *work, snapshot *step);
double mean_strain_of(const snapshot *step, size_t component);

#endif
