/* What small rotations leave out, by the theory of beam-columns. */
#ifndef STEPPING_CHECKS_SECOND_ORDER_H
#define STEPPING_CHECKS_SECOND_ORDER_H

#include "stepping/solution.h"

/* Warns if large rotations would change a force of the last step notably. */
ecbem_status second_order_review(solution *run, const boundary_state *boundaries, message *why);

#endif
