/* Takes one step of a pass, and chooses its length.
 *
 * A step is as long as keeps the straight line between its ends within the pass's level of the true
 * responses. A peak, the onset of a crack, a jump and a limit load each shorten it until they are
 * found to that level. */
#ifndef STEPPING_STEP_CONTROL_H
#define STEPPING_STEP_CONTROL_H

#include "stepping/itinerary.h"

/* Solves step 0, unless the pass has it. */
ecbem_status step_control_start(pass *run, const itinerary *route, message *why);
/* Adds one step on the way to `row_time`. Those short of it are of the kind `inner`. `has_ended`
 * says that a path or a life has come to its end, and that no step was added. */
ecbem_status step_control_advance(pass *run, const itinerary *route, double row_time,
                                  step_kind inner, bool *has_ended, message *why);

#endif
