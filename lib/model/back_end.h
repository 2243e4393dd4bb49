/* Chooses between the dense and the sparse back end, and cuts the bodies that the latter gains by.
 */
#ifndef MODEL_BACK_END_H
#define MODEL_BACK_END_H

#include "model/model.h"

/* For a model that has its dofs and its paths. */
ecbem_status back_end_choose(model *meshed, message *why);

/* Whether a cut that would disturb a tip ends at the start of the element, since no tip was
 * expected there. */
bool back_end_has_stray_cut(const model *meshed, const path_element *piece);

#endif
