/* Displacement and stress anywhere in a body, from the solution on its boundary. */
#ifndef BEM_FIELD_H
#define BEM_FIELD_H

#include "bem/m_operator.h"

/* True inside the true outline, on it, or within rounding of it. */
bool field_contains(const boundary_mesh *mesh, point where);
/* For `count` x, y pairs that the body contains. `displacements` takes pairs and `stresses` takes
 * xx, yy, xy; either may be NULL. */
ecbem_status field_sample(const boundary_problem *problem, const boundary_state *state,
                          size_t count, const double *points, double *displacements,
                          double *stresses, message *why);
/* The stress at a point of one element, from that side. */
void field_boundary_stress(const boundary_problem *problem, const boundary_state *state,
                           size_t index, double t, double stress[3]);

#endif
