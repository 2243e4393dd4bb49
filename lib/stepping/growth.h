/* One step with its crack fronts: each tip moves until its release rate is down to its toughness.
 */
#ifndef STEPPING_GROWTH_H
#define STEPPING_GROWTH_H

#include "energy/assembled_model.h"

/* Solves the step after `before`. `now` comes with its time and amplitudes, and with the first
 * guess of its state and branches. Its counts of iterations rise. */
ecbem_status growth_solve(assembled_model *work, const snapshot *before, snapshot *now,
                          message *why);
/* As that, but the damage of the guess stays as it is. */
ecbem_status growth_solve_frozen(assembled_model *work, const snapshot *before, snapshot *now,
                                 message *why);

/* The parts of a step, for those who steer it in another way. */
void growth_begin(assembled_model *work, const snapshot *before, snapshot *now);
/* Reads every tip, and evaluates the energies. `now` must be the last solution of the model. */
ecbem_status growth_finish(assembled_model *work, const snapshot *before, snapshot *now,
                           message *why);

#endif
