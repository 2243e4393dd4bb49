/* The paper's collocation, from its assembled equations to M-operators. */
#ifndef BEM_COLLOCATION_H
#define BEM_COLLOCATION_H

#include "bem/assembly.h"

/* The map from nodal displacements to nodal forces, which is not symmetric. It lives in `job`. */
ecbem_status collocation_stiffness(assembly *job, matrix *stiffness, message *why);
/* `job` must serve `problem`. Leaves its working arrays in `scratch`. */
ecbem_status collocation_condense(const boundary_problem *problem, const assembly *job,
                                  arena *scratch, arena *pool, m_operator *condensed, message *why);

#endif
