/* How well a step follows the responses, judged by the steps before it. */
#ifndef STEPPING_STEP_ERROR_H
#define STEPPING_STEP_ERROR_H

#include "stepping/adapt/error_budget.h"
#include "stepping/solution.h"

typedef struct step_error {
    double ratio;    /* over what the tolerance allows */
    double estimate; /* relative, if the step is accepted */
    bool jumps;      /* it lost energy that no short step could have */
    bool has_event;  /* an onset, or a loss of energy */
} step_error;

/* Of the draft after the last step, whose responses are read. Its note of the last step holds its
 * own length. */
step_error step_error_find(const solution *run, const snapshot *before);

/* Whether any interface has, in a step on the present mesh. */
bool step_error_has_debonded(const solution *run, const snapshot *step);

/* Energy that has come from nowhere, in the draft and the last steps before it, shows an error of
 * the forces, whatever its cause. */
double step_error_of_balance(const solution *run);

/* What an instability may dissipate in a step to the amplitudes of `now`, and still pass for
 * smooth.
 */
double step_error_most_unstable(const solution *run, const snapshot *before, const snapshot *now);

#endif
