/* What large rotations ask of a model. */
#ifndef MODEL_ROTATIONS_H
#define MODEL_ROTATIONS_H

#include "model/model.h"

/* Refuses what they cannot be combined with. */
ecbem_status rotations_review(const description *given, message *why);
/* For a model that is cut into its pieces. */
ecbem_status rotations_find_frames(model *meshed, message *why);

#endif
