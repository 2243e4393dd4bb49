/* Everything is solved per unit of the model's width. A body or an interface that has another is
 * made so much stiffer and stronger, and its results are divided again. */
#ifndef MODEL_WIDTHS_H
#define MODEL_WIDTHS_H

#include "model/model.h"

/* Fills the bodies of the model. Total forces become tractions. */
ecbem_status widths_scale_bodies(model *meshed, message *why);

/* For interfaces that are paired. */
ecbem_status widths_scale_interfaces(model *meshed, message *why);

#endif
