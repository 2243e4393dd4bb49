/* What the description alone tells the mesh: where cracks start, and where profiles change. */
#ifndef MODEL_FEATURES_H
#define MODEL_FEATURES_H

#include "model/model.h"

/* `level` is the relative error that the mesh aims at. */
ecbem_status features_add(const model *meshed, double level, mesh_needs *needs, message *why);

#endif
