/* Chooses the steps of fatigue. Each is as long as changes the speed of a crack by a set factor, so
 * their number follows the growth and not the cycles. */
#ifndef STEPPING_FATIGUE_CYCLING_H
#define STEPPING_FATIGUE_CYCLING_H

#include "stepping/attempt.h"

/* Adds one step, unless the life `has_ended`. */
ecbem_status cycling_advance(attempt *trial, bool *has_ended);

/* Whether a crack turned unstable in that step of fatigue. */
static inline bool cycling_has_failed(const description *given, const snapshot *step)
{
    return step->notes[NOTE_IS_JUMP] > 0 && description_cycles(given, time_of(step)) > 0;
}

#endif
