#include "stepping/attempt.h"

/* Shares of the level. */
static const double FRONT_ACCURACY = 0.1;
static const double DAMAGE_ACCURACY = 0.01;

ecbem_status attempt_begin(attempt *trial, double time)
{
    pass *run = trial->run;
    TRY(model_require_room(run->meshed, run->steps.count + 1, trial->why));
    TRY(history_open(&run->steps, trial->why));
    TRY(history_draft(&run->steps, run->work->dofs, run->steps.count, trial->before, &trial->now,
                      trial->why));
    snapshot *now = trial->now;
    now->quantities[ECBEM_TIME] = time;
    now->quantities[ECBEM_AMA_ITERATIONS] = now->quantities[ECBEM_MINIMISER_ITERATIONS] = 0;
    now->notes[NOTE_KIND] = time == trial->row_time && !trial->is_brief ? STEP_ASKED : trial->inner;
    now->notes[NOTE_IS_JUMP] = now->notes[NOTE_LAST_STEP] = now->notes[NOTE_IS_ON_PATH] =
        now->notes[NOTE_EVENT] = 0;
    itinerary_amplitudes(trial->route, run->steps.count == 0 ? NULL : trial->before,
                         trial->row_time, time, now->amplitudes);
    run->work->most_dissipation = run->work->most_unstable = INFINITY;
    run->work->course = (trend){0};
    if (run->work->given->assembly.monitor != NULL) {
        run->work->given->assembly.monitor->time = time;
    }
    /* The two-sided estimate would see a looser one. */
    run->work->damage_tolerance =
        fmax(run->meshed->given->scheme == ECBEM_SCHEME_LOCAL ? run->level * DAMAGE_ACCURACY : 0,
             TIGHTEST_DAMAGE_TOLERANCE);
    run->work->front_tolerance = fmax(run->level * FRONT_ACCURACY, TIGHTEST_FRONT_TOLERANCE);
    return ECBEM_OK;
}

void attempt_abandon(const attempt *trial)
{
    history_abandon(&trial->run->steps);
    contact_forget(&trial->run->work->contact);
}

ecbem_status attempt_conclude(const attempt *trial, double time, ecbem_status status)
{
    if (status == ECBEM_OK) {
        history_commit(&trial->run->steps);
        return ECBEM_OK;
    }
    attempt_abandon(trial);
    return FAIL(trial->why, status, "at time %g, %s", time, trial->why->text);
}
