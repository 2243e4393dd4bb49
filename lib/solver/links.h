/* Pins and linked loads, found on the segments of a model. */
#ifndef SOLVER_LINKS_H
#define SOLVER_LINKS_H

#include "solver/model.h"

/* Fills the links of its wiring: the linked loads in their order, and then the pins. */
ecbem_status links_find(model *meshed, message *why);

#endif
