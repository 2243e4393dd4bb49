/* A mesh that may not be refined shows its error against one of half as many elements. */
#ifndef STEPPING_ADAPT_COARSENING_H
#define STEPPING_ADAPT_COARSENING_H

#include "model/model.h"

/* Makes the model with elements merged in pairs: on every segment, or on those that the user has
 * meshed. */
ecbem_status coarsening_create(const model *meshed, bool everywhere, model **made, message *why);

#endif
