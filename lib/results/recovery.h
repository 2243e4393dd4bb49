/* Works results out of a step, and remembers what can be used again. */
#ifndef RESULTS_RECOVERY_H
#define RESULTS_RECOVERY_H

#include "stepping/solver.h"

/* The solution on the whole boundary of one part, at a step that exists. It stays valid until the
 * next call for that part. */
ecbem_status recover_boundary(ecbem_solver *solver, size_t step, size_t part,
                              const boundary_state **state);
/* The index of the body with that name. */
ecbem_status find_body(ecbem_solver *solver, const char *name, size_t *index);
/* Refuses what ecbem_solver_sample() would, on a solver that is only prepared. */
ecbem_status require_point_in_body(ecbem_solver *solver, const char *name, const double where[2]);
ecbem_status find_interface(ecbem_solver *solver, const char *name, const interface **bond);
ecbem_status require_capacity(ecbem_solver *solver, size_t capacity, size_t needed);

#endif
