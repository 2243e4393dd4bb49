/* The dofs under large rotations. Faces stay paired as they are drawn, and their separation is
 * taken in a frame that turns by the mean of their angles, or not at all on a rigid base. */
#ifndef ENERGY_ROTATIONS_SEPARATIONS_H
#define ENERGY_ROTATIONS_SEPARATIONS_H

#include "energy/rotations/turned_model.h"

/* The x of each dof in a pose that is placed, and its `rows`: the derivative by the nodal entries,
 * while the frames stay. */
ecbem_status separations_find(const turned_model *own, pose at, arena *pool, sparse_rows *rows,
                              double *x, message *why);
/* Adds what the forces of the dofs do as the frames turn, in the present attitudes. */
void separations_add_torques(const turned_model *own, pose at, const double *f, double *torques);
/* x += `factor` times what a unit of a load adds without any motion. */
void separations_add_offsets(const dof_map *dofs, size_t load, double factor, double *x);

/* That of a node of an interface, in its frame. */
point separation_tangent(const dof_map *dofs, pose at, const face_node *node);

#endif
