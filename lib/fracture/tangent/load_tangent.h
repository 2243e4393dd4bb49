/* The derivatives of the forces of loads by their amplitudes, for continued loading.
 *
 * Every dof stays on its branch, cohesive points that soften go on doing so, and each tip that is
 * critical advances so that it stays so. Free amplitudes and those advances are condensed out. */
#ifndef FRACTURE_LOAD_TANGENT_H
#define FRACTURE_LOAD_TANGENT_H

#include "energy/assembled_model.h"

/* Both steps lie on the mesh of `work`. A tip within `margin` of its toughness, on ln G, is
 * critical. The tangent is per unit width, with a column for each amplitude. */
ecbem_status load_tangent_find(assembled_model *work, const snapshot *before, const snapshot *now,
                               double margin, index_list loads, matrix tangent, message *why);

#endif
