/* A step that breaks the lower estimate has found a state that would have been cheaper one step
 * earlier. Starting from that state therefore lowers the energy of the earlier step. */
#include "stepping/bta.h"

#include "stepping/descent.h"

#include <string.h>

/* The table need not end. So many walks through the whole history are allowed for one new step. */
enum {
    MOST_WALKS = 20
};

/* Step k keeps its time and amplitudes, and takes the rest from `guess`. */
static ecbem_status draft_again(assembled_model *work, history *steps, size_t k,
                                const snapshot *guess, snapshot **draft, message *why)
{
    const snapshot *old = history_at(steps, k);
    snapshot_copy(guess, work->trial);
    memcpy(work->trial->amplitudes, old->amplitudes, work->dofs->load_count * sizeof(double));
    memcpy(work->trial->quantities, old->quantities, QUANTITY_COUNT * sizeof(double));
    memcpy(work->trial->notes, old->notes, NOTE_COUNT * sizeof(double));
    return history_draft(steps, k, work->trial, draft, why);
}

ecbem_status bta_advance(assembled_model *work, history *steps, message *why)
{
    const size_t last = steps->count;
    size_t k = last;
    size_t backtracks = 0;
    const snapshot *guess = history_at(steps, last);
    while (k <= last) {
        const snapshot *before = history_at(steps, k - 1);
        snapshot *now;
        TRY(draft_again(work, steps, k, guess, &now, why));
        TRY(descent_solve(work, before, now, why)); /* (a) */
        guess = now;                                /* (b) */
        /* Step 0 is the initial state, which is given. */
        if (k == 1 || (lower_estimate_holds(before, now) && upper_estimate_holds(before, now))) {
            k++; /* (c) */
        } else if (++backtracks <= MOST_WALKS * (last + 10)) {
            k--; /* (d) */
        } else {
            return FAIL(why, ECBEM_NO_CONVERGENCE,
                        "backtracking did not end after %zu steps back; change the time step, or "
                        "use the local scheme",
                        backtracks);
        }
    }
    steps->backtracks += backtracks;
    return ECBEM_OK;
}
