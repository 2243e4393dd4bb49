/* Tells the mesher what acts on each segment. */
#ifndef MODEL_MESHING_H
#define MODEL_MESHING_H

#include "model/model.h"

/* Fills the meshes of a model whose pairings, adhesives and links are known. */
ecbem_status meshing_run(model *meshed, mesh_plan plan, message *why);

#endif
