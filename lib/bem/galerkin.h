/* The symmetric Galerkin method, from its assembled matrices to M-operators. */
#ifndef BEM_GALERKIN_H
#define BEM_GALERKIN_H

#include "bem/assembly.h"

/* S = D + B' inverse(V) B, from nodal displacements to nodal forces. It takes the place of the
 * matrices of `job`. */
ecbem_status galerkin_stiffness(assembly *job, matrix *stiffness, message *why);
/* Leaves its working arrays in `scratch`. */
ecbem_status galerkin_condense(const boundary_problem *problem, matrix stiffness, arena *scratch,
                               arena *pool, m_operator *condensed, message *why);

#endif
