/* Damage of the laws that soften. Alternation alone would creep, so the process zone is solved
 * together with the response of the bodies. */
#ifndef FRACTURE_SOFTENING_H
#define FRACTURE_SOFTENING_H

#include "energy/assembled_model.h"

/* The largest change of a traction, over its strength, that the laws ask for at the jumps of `now`.
 * It also notes the mode ratios. */
double softening_error(assembled_model *work, const snapshot *now);
/* Updates the proposal of the assembled model, whose last solution must be `now`. */
ecbem_status softening_propose(assembled_model *work, const snapshot *now, message *why);

#endif
