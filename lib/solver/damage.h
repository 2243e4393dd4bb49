/* The second half of alternate minimisation: damage at fixed jumps and slip. */
#ifndef SOLVER_DAMAGE_H
#define SOLVER_DAMAGE_H

#include "solver/engine.h"

/* Updates the proposal of the engine on every brittle and plastic joint. */
ecbem_status damage_propose(engine *work, const snapshot *before, const snapshot *now,
                            message *why);

#endif
