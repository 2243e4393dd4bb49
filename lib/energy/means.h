/* Means over all bodies: the stress of a periodic cell, and the motion of a model that floats. */
#ifndef ENERGY_MEANS_H
#define ENERGY_MEANS_H

#include "energy/assembled_model.h"

ecbem_status means_prepare(assembled_model *work, message *why);

/* Moves a solution, as far as it floats, so that it has no displacement or rotation in the mean. */
void means_recentre(const assembled_model *work, snapshot *now);

double mean_stress_of(const assembled_model *work, const snapshot *step, size_t component);
double mean_strain_of(const assembled_model *work, const snapshot *step, size_t component);

#endif
