/* Stresses beyond those at which a body stays elastic, and its strains small. */
#ifndef STEPPING_CHECKS_STRESS_LIMITS_H
#define STEPPING_CHECKS_STRESS_LIMITS_H

#include "stepping/solution.h"

/* Warns if a body has passed its yield strength within the last step. */
ecbem_status stress_limits_review_yield(solution *run, message *why);
/* Warns if a body that turns has too large a strain in the last step. */
ecbem_status stress_limits_review_strain(solution *run, message *why);

#endif
