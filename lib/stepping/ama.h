/* The alternate minimisation algorithm: Table 1 of the paper. */
#ifndef STEPPING_AMA_H
#define STEPPING_AMA_H

#include "energy/assembled_model.h"

/* Settles the separations, the slip and all damage that no sharp tip decides, in the step after
 * `before`. It gives ECBEM_NO_CONVERGENCE once damage has dissipated more than the model allows. */
ecbem_status ama_alternate(assembled_model *work, const snapshot *before, snapshot *now,
                           message *why);

/* Its first half: the separations, the slip and, unless `is_frozen`, the cohesive zones. */
ecbem_status ama_equilibrate(assembled_model *work, const snapshot *before, snapshot *now,
                             bool is_frozen, message *why);

#endif
