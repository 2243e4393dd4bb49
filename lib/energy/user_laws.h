/* The host's laws on all the interfaces of a model. */
#ifndef ENERGY_USER_LAWS_H
#define ENERGY_USER_LAWS_H

#include "energy/assembled_model.h"

/* Updates their points in `now`, for a step from `before`. Those whose `holding` is 0 stay broken.
 */
ecbem_status user_laws_update(const assembled_model *work, const snapshot *before,
                              const double *holding, const snapshot *now, message *why);

#endif
