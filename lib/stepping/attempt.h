/* One try at the next step of a pass. */
#ifndef STEPPING_ATTEMPT_H
#define STEPPING_ATTEMPT_H

#include "stepping/itinerary.h"

typedef struct attempt {
    pass *run;
    const itinerary *route;
    const snapshot *before;
    double row_time;
    step_kind inner;
    snapshot *now;
    message *why;
    bool is_brief;
} attempt;

static inline double time_of(const snapshot *step)
{
    return step->quantities[ECBEM_TIME];
}

/* Opens a draft that starts from the last step. */
ecbem_status attempt_begin(attempt *trial, double time);

void attempt_abandon(const attempt *trial);

/* Keeps the draft, or passes the failure on with its time. */
ecbem_status attempt_conclude(const attempt *trial, double time, ecbem_status status);

/* Whether a shorter step may succeed. */
static inline bool is_too_long(ecbem_status status)
{
    return status == ECBEM_NO_EQUILIBRIUM || status == ECBEM_NO_CONVERGENCE;
}

#endif
