/* A step that dissipates a given energy, at whatever time keeps the cracks just critical. So it can
 * follow equilibrium through a snap-back. */
#ifndef STEPPING_PATH_STEP_H
#define STEPPING_PATH_STEP_H

#include "stepping/load_schedule.h"

typedef struct path_goal {
    const load_schedule *schedule;
    double row_time;
    double dissipation;
    double level; /* tips whose excess is within this of the foremost advance with it */
    const snapshot
        *older; /* the step before the last, if that came from it on this path; or NULL */
} path_goal;

/* `now` comes as a copy of `before`, and gets its time too. It gives ECBEM_NO_CONVERGENCE if there
 * is no such step. */
ecbem_status path_step_solve(assembled_model *work, const path_goal *goal, const snapshot *before,
                             snapshot *now, message *why);

#endif
