/* The alternate minimisation algorithm: Table 1 of the paper. */
#ifndef STEPPING_AMA_H
#define STEPPING_AMA_H

#include "energy/assembled_model.h"

/* Solves the step after `before`. `now` comes with its time and amplitudes, and with the first
 * guess of its state and branches. Its counts of iterations rise. */
ecbem_status ama_solve(assembled_model *work, const snapshot *before, snapshot *now, message *why);

#endif
