/* Newton's method for large rotations, with the contact problem as its linear solve.
 *
 * The resultants are unknowns of their own, as in a mixed method. A slender body that is turned
 * along a tangent stretches, and the force of that stretch would otherwise swamp its bending. So
 * the method converges from far, and an old tangent serves for many steps. */
#ifndef ENERGY_ROTATIONS_TURNED_NEWTON_H
#define ENERGY_ROTATIONS_TURNED_NEWTON_H

#include "energy/free_loads.h"

/* Takes the pose of `now` to a stable equilibrium under its amplitudes, and under the laws that the
 * contact problem has. That is left solved. */
ecbem_status turned_newton_solve(assembled_model *work, contact_solver solve, snapshot *now,
                                 message *why);

/* The solution on the same branches and the same tangent, at other amplitudes than those of `now`.
 */
ecbem_status turned_newton_extrapolate(const assembled_model *work, const snapshot *now,
                                       const double *amplitudes, double *x, double *f,
                                       message *why);

/* Has the next solve begin with a fresh tangent. */
void turned_newton_forget(const assembled_model *work);

#endif
