/* Alternate minimisation stops in any local minimum, and a mesh has one at every node. For the
 * energetic scheme, this tries other first guesses and keeps each that lowers the energy. */
#ifndef STEPPING_DESCENT_H
#define STEPPING_DESCENT_H

#include "energy/assembled_model.h"

/* As growth_solve(). With the paper's discretisation it is nothing more. */
ecbem_status descent_solve(assembled_model *work, const snapshot *before, snapshot *now,
                           message *why);

#endif
