/* An adhesive of some thickness. Its shear acts on two faces that stand apart, and so has a
 * moment. */
#ifndef INTERFACE_LAYER_H
#define INTERFACE_LAYER_H

#include "interface/faces/face.h"

/* Fills the span and the turns of each node, from the rotation of the line between the faces. */
ecbem_status layer_find_turns(const boundary_mesh *meshes, arena *pool, face *built, message *why);

#endif
