/* The steps of a solution. New steps are drafts until all of them succeed, so that a failure in the
 * middle of backtracking loses nothing. */
#ifndef STEPPING_HISTORY_H
#define STEPPING_HISTORY_H

#include "model/snapshot.h"

/* Zero-initialise it. */
typedef struct history {
    arena pool;
    size_t count;
    struct history_slot *slots;
    size_t first_draft; /* while an advance is open */
    size_t first_changed;
    size_t backtracks;
    size_t revision; /* rises with every change */
} history;

/* Opens an advance by one step, which history_commit() or history_abandon() closes. */
ecbem_status history_open(history *steps, message *why);
/* The draft of a step if there is one, or else the step. */
snapshot *history_at(const history *steps, size_t index);
/* Replaces any earlier draft of that step with a copy of `guess`. */
ecbem_status history_draft(history *steps, const dof_map *dofs, size_t index, const snapshot *guess,
                           snapshot **draft, message *why);
void history_commit(history *steps);
void history_abandon(history *steps);
void history_remove_last(history *steps);

#endif
