/* The first half of alternate minimisation: jumps and plastic slip at fixed damage. */
#ifndef ENERGY_EQUILIBRIUM_H
#define ENERGY_EQUILIBRIUM_H

#include "energy/assembled_model.h"

/* Starts from the branches of `now`, and updates its jumps, forces, slip, branches and
 * free amplitudes. */
ecbem_status equilibrium_solve(assembled_model *work, const snapshot *before, snapshot *now,
                               message *why);
/* Gives `now` the solution of the contact problem, with its slip. */
void equilibrium_take_solution(const assembled_model *work, const snapshot *before, snapshot *now);
/* What the last solution, which is `now`, would be on its branches at other amplitudes. */
ecbem_status equilibrium_extrapolate(const assembled_model *work, const snapshot *now,
                                     const double *amplitudes, double *x, double *f, message *why);
/* Refuses a solution in which prescribed displacements overrule a contact or a tie. */
ecbem_status equilibrium_check_faces(const assembled_model *work, const snapshot *now,
                                     message *why);

#endif
