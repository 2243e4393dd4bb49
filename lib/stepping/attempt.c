#include "stepping/attempt.h"

#include "stepping/adapt/transfer.h"

#include <string.h>

/* Shares of the level. */
static const double FRONT_ACCURACY = 0.1;
static const double DAMAGE_ACCURACY = 0.5;

ecbem_status attempt_take_origin(attempt *trial)
{
    assembled_model *work = trial->run->work;
    trial->before = trial->run->steps.count == 0 ? work->unloaded : solution_last(trial->run);
    if (trial->before->meshed != work->meshed) {
        TRY(transfer_step(trial->before, work->origin, trial->why));
        trial->before = work->origin;
    }
    return ECBEM_OK;
}

static void set_limits(const solution *run)
{
    assembled_model *work = run->work;
    work->most_dissipation = work->most_unstable = work->fineness = INFINITY;
    work->is_too_coarse = work->stops_at_onset = work->may_pause = work->has_paused = false;
    work->run_limit = RUN_FREELY;
    /* The two-sided estimate would see a looser one. */
    work->damage_tolerance =
        fmax(work->given->scheme == ECBEM_SCHEME_LOCAL ? run->level * DAMAGE_ACCURACY : 0,
             TIGHTEST_DAMAGE_TOLERANCE);
    work->front_tolerance = fmax(run->level * FRONT_ACCURACY, TIGHTEST_FRONT_TOLERANCE);
}

/* Sharp tips start again from the last step, so that they meet all that could stop them. */
static void take_guess(const snapshot *guess, snapshot *now)
{
    const dof_map *dofs = &now->meshed->dofs;
    memcpy(now->state.x, guess->state.x, dofs->first_link * sizeof(double));
    memcpy(now->branches, guess->branches, dofs->first_link);
    for (size_t i = 0; i < dofs->point_count; i++) {
        now->state.point_integrity[i] =
            fmin(now->state.point_integrity[i], guess->state.point_integrity[i]);
    }
}

ecbem_status attempt_begin(attempt *trial, double time)
{
    solution *run = trial->run;
    TRY(model_require_room(run->work->meshed, run->steps.count + 1, trial->why));
    TRY(history_open(&run->steps, trial->why));
    TRY(history_draft(&run->steps, run->steps.count, trial->before, &trial->now, trial->why));
    snapshot *now = trial->now;
    now->quantities[ECBEM_TIME] = time;
    now->quantities[ECBEM_AMA_ITERATIONS] = now->quantities[ECBEM_MINIMISER_ITERATIONS] = 0;
    now->notes[NOTE_KIND] = time == trial->row_time ? STEP_ASKED : trial->inner;
    now->notes[NOTE_IS_JUMP] = now->notes[NOTE_LAST_STEP] = now->notes[NOTE_IS_ON_PATH] =
        now->notes[NOTE_EVENT] = 0;
    load_schedule_amplitudes(trial->schedule, run->steps.count == 0 ? NULL : trial->before,
                             trial->row_time, time, now->amplitudes);
    if (trial->search.has_guess) {
        take_guess(run->work->trial, now);
    }
    trial->search.has_guess = trial->is_read = false;
    trial->error = 0;
    memset(run->work->head_start, 0, run->work->dofs->damage_count * sizeof(double));
    set_limits(run);
    if (run->work->given->assembly.monitor != NULL) {
        run->work->given->assembly.monitor->time = time;
        run->work->given->assembly.monitor->pass = solution_total_cost(run).meshes - 1;
    }
    return ECBEM_OK;
}

const snapshot *attempt_older(const attempt *trial)
{
    const solution *run = trial->run;
    const snapshot *older = history_at(&run->steps, run->steps.count - 2);
    return older->meshed == run->work->meshed && trial->before == solution_last(run) ? older : NULL;
}

ecbem_status attempt_read(attempt *trial)
{
    solution *run = trial->run;
    if (trial->is_read) {
        return ECBEM_OK;
    }
    for (size_t index = run->steps.first_draft; index <= run->steps.count; index++) {
        assembled_model_keep_results(run->work, history_at(&run->steps, index));
    }
    trial->is_read = true;
    return run->level > 0 && run->work->given->scheme == ECBEM_SCHEME_LOCAL
               ? responses_read(run, run->steps.count, trial->why)
               : ECBEM_OK;
}

void attempt_abandon(const attempt *trial)
{
    history_abandon(&trial->run->steps);
    contact_forget(&trial->run->work->contact);
}

void attempt_reject(attempt *trial)
{
    attempt_abandon(trial);
    trial->search = (mesh_search){0};
    trial->run->cost.rejected_steps++;
}

ecbem_status attempt_conclude(attempt *trial, double time, ecbem_status status)
{
    solution *run = trial->run;
    status = status == ECBEM_OK ? attempt_read(trial) : status;
    if (status != ECBEM_OK) {
        attempt_abandon(trial);
        return FAIL(trial->why, status, "at time %g, %s", time, trial->why->text);
    }
    trial->now->notes[NOTE_ERROR] = fmax(trial->before->notes[NOTE_ERROR], fmin(trial->error, 1));
    history_commit(&run->steps);
    run->meshed = run->work->meshed;
    if (run->mesh_count > 1 && trial->before == run->work->origin) {
        solution_free_unused(run);
    }
    return ECBEM_OK;
}
