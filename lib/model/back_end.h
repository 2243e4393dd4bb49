/* Chooses between the dense and the sparse back end, and cuts the bodies that the latter gains by.
 */
#ifndef MODEL_BACK_END_H
#define MODEL_BACK_END_H

#include "model/model.h"

/* For a model that has its dofs and its paths. */
ecbem_status back_end_choose(model *meshed, message *why);

#endif
