/* The elastic field of a body on its own boundary. */
#ifndef BEM_FIELDS_BOUNDARY_FIELD_H
#define BEM_FIELDS_BOUNDARY_FIELD_H

#include "bem/kernels/kernel.h"
#include "bem/m_operator.h"

/* Shared nodes count twice. */
static inline size_t boundary_point_count(const boundary_mesh *mesh)
{
    return (mesh->order + 1) * mesh->element_count;
}

/* At a node, without the particular solution. */
point elastic_displacement(const boundary_problem *problem, const boundary_state *state,
                           size_t node);
/* The derivative of w by t at the nodes of an element. That of the stress function is minus the
 * traction times the speed. */
void nodal_derivatives(const boundary_problem *problem, const boundary_state *state, size_t index,
                       double derivatives[MAX_NODES][STROH_SIZE]);
/* The derivative of w by x at the point t of an element. */
void boundary_gradient(const boundary_problem *problem, const boundary_state *state,
                       const kernel *green, size_t index, double t, double gradient[STROH_SIZE]);
/* From that derivative at `where`, with the stress of the particular solution. */
void stress_of_gradient(const boundary_problem *problem, const boundary_state *state,
                        const kernel *green, point where, const double gradient[STROH_SIZE],
                        double stress[3]);
/* xx, yy and xy at each node of each element, from that side. */
void boundary_stresses(const boundary_problem *problem, const boundary_state *state,
                       double *stresses);

#endif
