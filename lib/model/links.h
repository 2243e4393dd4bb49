/* Pins and linked loads, found on the segments of a model. */
#ifndef MODEL_LINKS_H
#define MODEL_LINKS_H

#include "model/model.h"

/* Fills the links of its dof map: the linked loads in their order, and then the pins. */
ecbem_status links_find(model *meshed, message *why);
/* Completes the pins that turn, once there is a mesh. */
void links_scale_turns(model *meshed);

#endif
