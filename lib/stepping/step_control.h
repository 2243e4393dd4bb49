/* Takes one step, and chooses its length.
 *
 * A step is as long as keeps the straight line between its ends within a share of the tolerance of
 * the true responses. A peak, the onset of a crack, a snap and a limit load each shorten it until
 * they are found to that share. */
#ifndef STEPPING_STEP_CONTROL_H
#define STEPPING_STEP_CONTROL_H

#include "stepping/attempt.h"

/* Solves step 0, unless it is there. */
ecbem_status step_control_start(solution *run, const load_schedule *schedule, message *why);
/* Solves and accepts a draft as it is. */
ecbem_status step_control_solve(attempt *trial);

/* Adds one step on the way to `row_time`. Those short of it are of the kind `inner`. `has_ended`
 * says that a path or a life has come to its end, and that no step was added. */
ecbem_status step_control_advance(solution *run, const load_schedule *schedule, double row_time,
                                  step_kind inner, bool *has_ended, message *why);

#endif
