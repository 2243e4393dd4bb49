/* Amplitudes that are unknowns too: the strain out of the plane, and mean strains without a
 * stress. Each is where the energy is stationary. */
#ifndef ENERGY_FREE_LOADS_H
#define ENERGY_FREE_LOADS_H

#include "energy/assembled_model.h"

typedef ecbem_status (*contact_solver)(assembled_model *work, const double *amplitudes,
                                       message *why);

ecbem_status free_loads_prepare(assembled_model *work, message *why);

/* The least stiffness that one is given, for a cell that has come apart. */
double free_loads_ridge(const assembled_model *work, size_t load);

/* Solves the contact problem, and corrects the free amplitudes by Newton's method. */
ecbem_status free_loads_solve(assembled_model *work, contact_solver solve, double *amplitudes,
                              message *why);

#endif
