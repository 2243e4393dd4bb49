/* Refuses models that cannot be solved as given, and warns of those that may not be meant. */
#ifndef MODEL_REVIEW_H
#define MODEL_REVIEW_H

#include "model/model.h"

/* Keeps a copy among the warnings of the model. */
ecbem_status review_warn(model *meshed, const message *warning, message *why);
/* The law of each interface against the scheme and the minimiser. */
ecbem_status review_laws(model *meshed, message *why);
/* That no result depends much on a mixity length which was not given, once the model is mapped. */
ecbem_status review_mixity(model *meshed, message *why);
/* That no line of a mesh file has become a free crack unnoticed. */
ecbem_status review_faces(model *meshed, message *why);

/* That no part is too slender for double precision. */
ecbem_status review_shapes(model *meshed, message *why);
/* That something holds each part, once the model is mapped. */
ecbem_status review_support(model *meshed, message *why);
/* Estimates the memory, and refuses a model that needs more than the limit. */
ecbem_status review_memory(model *meshed, message *why);

#endif
