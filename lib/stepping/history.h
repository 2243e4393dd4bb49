/* The steps of a solution. New steps are drafts until all of them succeed, so that a failure in the
 * middle of backtracking loses nothing. The host sees only some steps: the rows. */
#ifndef STEPPING_HISTORY_H
#define STEPPING_HISTORY_H

#include "model/snapshot.h"

/* Zero-initialise it. */
typedef struct history {
    arena pool;
    size_t count;
    struct history_slot *slots;
    size_t row_count;
    size_t *rows;         /* the step of each */
    size_t first_draft;   /* while an advance is open */
    size_t first_changed; /* the row at or after the earliest step that the last advance solved */
    size_t backtracks;
    size_t revision;  /* rises with every change */
    size_t unchanged; /* falls to the earliest step that changes; a reader raises it */
    bool is_open;     /* for drafts */
} history;

/* Opens an advance by one step, which history_commit() or history_abandon() closes. */
ecbem_status history_open(history *steps, message *why);
/* The draft of a step if there is one, or else the step. */
snapshot *history_at(const history *steps, size_t index);
/* Replaces any earlier draft of that step, which is on the same mesh, with a copy of `guess`. */
ecbem_status history_draft(history *steps, size_t index, const snapshot *guess, snapshot **draft,
                           message *why);
void history_commit(history *steps);
void history_abandon(history *steps);
/* Removes every step after row number `count` - 1. */
void history_keep_rows(history *steps, size_t count);

/* From this number on, a row stands for one of all the steps, hidden or not. */
#define FIRST_INNER_ROW (SIZE_MAX / 2 + 1)

static inline snapshot *history_row(const history *steps, size_t row)
{
    return history_at(steps, row >= FIRST_INNER_ROW ? row - FIRST_INNER_ROW : steps->rows[row]);
}

/* The last step at a time that the host asked for. */
const snapshot *history_last_asked(const history *steps);
/* Whether a step of the energetic scheme dissipates far faster than both of its neighbours. */
bool energetic_step_jumps(const history *steps, size_t index);

#endif
