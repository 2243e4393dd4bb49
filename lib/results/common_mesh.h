/* Steps of several meshes, carried onto one. The integrals that an inner point sees are then taken
 * once for all of them. */
#ifndef RESULTS_COMMON_MESH_H
#define RESULTS_COMMON_MESH_H

#include "bem/m_operator.h"

/* A mesh that is everywhere as fine as the finest of `count` meshes of one outline. */
ecbem_status common_mesh_create(size_t count, const boundary_mesh *meshes, arena *pool,
                                boundary_mesh *common, message *why);

/* Replaces the arrays of `state` by new ones, which interpolate them on `to`. */
ecbem_status common_mesh_carry(const boundary_mesh *from, const boundary_mesh *to, arena *pool,
                               boundary_state *state, message *why);

#endif
