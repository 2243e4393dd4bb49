/* Fields under large rotations. */
#ifndef RESULTS_TURNED_FIELDS_H
#define RESULTS_TURNED_FIELDS_H

#include "results/recovery.h"

/* As sample_part(), for a model that turns. */
ecbem_status turned_fields_sample(ecbem_solver *solver, size_t step_count, const size_t *steps,
                                  size_t part, size_t count, const double *points,
                                  sample_room room);

#endif
