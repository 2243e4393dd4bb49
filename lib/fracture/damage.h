/* The second half of alternate minimisation: damage at fixed jumps and slip. */
#ifndef FRACTURE_DAMAGE_H
#define FRACTURE_DAMAGE_H

#include "energy/assembled_model.h"

/* Updates the proposal of the assembled model where damage has the paper's spaces or a gradient
 * term. */
ecbem_status damage_propose(assembled_model *work, const snapshot *before, const snapshot *now,
                            message *why);

#endif
