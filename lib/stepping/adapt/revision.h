/* Adapts the mesh and the steps of the energetic scheme. Backtracking may change any step, so all
 * of them share one mesh, which only grows, and the whole history is solved again on it. */
#ifndef STEPPING_REVISION_H
#define STEPPING_REVISION_H

#include "stepping/load_schedule.h"

/* Judges the steps, and replaces them until they meet the tolerance. New ones are of the kind
 * `inner`. A failure leaves a whole history. */
ecbem_status revision_run(solution *run, const load_schedule *schedule, step_kind inner,
                          bool *is_revised, message *why);

#endif
