/* What follows from the pose of a solved step. */
#ifndef ENERGY_ROTATIONS_TURNED_RESULTS_H
#define ENERGY_ROTATIONS_TURNED_RESULTS_H

#include "energy/rotations/turned_model.h"

/* Fills the gradient of `now`, the energy of its bodies and the potential of its loads, and its
 * boundary solutions. */
ecbem_status turned_results_find(const turned_model *own, snapshot *now, message *why);

/* Moves a model that floats so that its boundary has no displacement in the mean. */
void turned_results_recentre(const turned_model *own, snapshot *now);

/* The changes of the gradient by the listed loads, in the changes (dx, df) of the last solution.
 * The first columns go with a unit rise of each of those loads. */
ecbem_status turned_results_vary(const turned_model *own, linear_solver *linear, index_list loads,
                                 matrix dx, matrix df, matrix changes, message *why);

#endif
