/* The tangent of the bodies in a pose, as the linear system of the contact problem. */
#ifndef ENERGY_ROTATIONS_LINEARISATION_H
#define ENERGY_ROTATIONS_LINEARISATION_H

#include "energy/rotations/turned_model.h"

/* At the resultants of the iterate and the branches of `contact`, whose solver it replaces.
 * `damping` adds springs against rotation, in that proportion to the resultants. */
ecbem_status linearisation_renew(turned_model *own, pose at, double damping,
                                 contact_problem *contact, bool *is_definite, message *why);

/* The most by which a frame has turned since. */
double linearisation_age(const turned_model *own);

/* Gives a column of the system these nodal forces. */
void linearisation_set_forces(const turned_model *own, size_t column, const double *forces);

/* The nodal `motion` of a solution under `rises`, or of a change of one, and the `turns` of the
 * frames in it. */
void linearisation_recover(const turned_model *own, linear_solver *linear, const double *rises,
                           const double *x, const double *f, double *motion, double *turns);

#endif
