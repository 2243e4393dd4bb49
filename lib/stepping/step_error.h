/* How well a step follows the responses, judged by the steps before it. */
#ifndef STEPPING_STEP_ERROR_H
#define STEPPING_STEP_ERROR_H

#include "stepping/pass.h"

typedef struct step_error {
    double ratio;   /* over what the level of the pass allows */
    bool jumps;     /* it lost energy that no short step could have */
    bool has_event; /* an onset, or a loss of energy */
} step_error;

/* Of the draft after the last step. Its note of the last step holds its own length. */
ecbem_status step_error_find(pass *run, step_error *error, message *why);

/* What an instability may dissipate in a step to the amplitudes of `now`, and still pass for
 * smooth.
 */
double step_error_most_unstable(const pass *run, const snapshot *before, const snapshot *now);

#endif
