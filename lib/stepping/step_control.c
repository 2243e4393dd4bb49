#include "stepping/step_control.h"

#include "stepping/adapt/adaptation.h"
#include "stepping/adapt/error_budget.h"
#include "stepping/bta.h"
#include "stepping/checks/law_error.h"
#include "stepping/fatigue/cycling.h"
#include "stepping/growth.h"
#include "stepping/path_step.h"
#include "stepping/step_error.h"

#include <string.h>

/* A share of the run, for a step that nothing can be extrapolated to. */
static const double FIRST_STEP = 1.0 / 64;
/* A share of the run, for the steps that draw its curve. */
static const double LONGEST_SHOWN = 1.0 / 20;

/* A share of the energy so far. A trial that dissipates more is not worth finishing. */
static const double MOST_DISSIPATION = 0.25;
/* A share of the level. */
static const double LEAST_DISSIPATION = 1.0 / 64;

/* A share of the least step. Hundreds of stages then add no more to the load than one of those. */
static const double AFTER_A_PAUSE = 1.0 / 256;

static ecbem_status solve(const attempt *trial)
{
    solution *run = trial->run;
    if (run->steps.count > 0 && run->meshed->given->scheme == ECBEM_SCHEME_ENERGETIC) {
        return bta_advance(run->work, &run->steps, trial->why);
    }
    TRY(growth_solve(run->work, trial->before, trial->now, trial->why));
    if (run->steps.count == 0) {
        /* Whatever step 0 holds is taken as the work that set it up. */
        double *values = trial->now->quantities;
        values[ECBEM_ENERGY_LOWER_ESTIMATE] = values[ECBEM_ENERGY_UPPER_ESTIMATE] =
            values[ECBEM_ENERGY_WORK] = values[ECBEM_ENERGY_TOTAL];
        values[ECBEM_ENERGY_LOST] = 0;
    }
    return ECBEM_OK;
}

ecbem_status step_control_solve(attempt *trial)
{
    return attempt_conclude(trial, time_of(trial->now), solve(trial));
}

/* In one try, on as many meshes as it needs. */
static ecbem_status step_to(attempt *trial, double time)
{
    ecbem_status status = ECBEM_OK;
    for (mesh_outcome outcome = MESH_REPLACED; outcome == MESH_REPLACED;) {
        TRY(adaptation_begin(trial, time, 0));
        status = adaptation_review(trial, solve(trial), STEP_IS_LEAST, &outcome);
    }
    return attempt_conclude(trial, time, status);
}

ecbem_status step_control_start(solution *run, const load_schedule *schedule, message *why)
{
    TRY(solution_assemble(run, run->meshed, why));
    attempt trial = {run, schedule, run->work->unloaded, .why = why};
    return run->steps.count > 0 ? ECBEM_OK : step_to(&trial, 0);
}

/* The end of a step of about `length`, which leaves no sliver before `stop`. */
static double end_of_step(double start, double length, double stop)
{
    return stop - start <= 1.2 * length ? stop : fmin(start + length, (start + stop) / 2);
}

static double horizon(const attempt *trial)
{
    const double end = fmax(trial->schedule->asked->end, trial->row_time);
    return end - description_cycles(trial->schedule->given, end);
}

/* Backtracking may change any step later, so none can be judged now. The error of a straight line
 * falls with the square of the step. */
static ecbem_status step_energetically(attempt *trial, double stop)
{
    const double length = horizon(trial) * fmin(2 * sqrt(trial->run->level), LONGEST_SHOWN);
    return step_to(trial, end_of_step(time_of(trial->before), length, stop));
}

/* The error is in the square of the length, and is 1 for the right one. */
static double next_length(double length, double error, bool was_shortened)
{
    return length * fmin(fmax(0.8 / sqrt(error), 0.5), was_shortened ? 1 : 4);
}

/* Reviews the length and the mesh of a draft that was solved with `status`. */
static ecbem_status judge(attempt *trial, ecbem_status status, bool is_least, step_error *error,
                          mesh_outcome *outcome)
{
    status = status == ECBEM_OK ? attempt_read(trial) : status;
    *error = status == ECBEM_OK ? step_error_find(trial->run, trial->before)
                                : (step_error){.ratio = INFINITY};
    double of_laws = 0;
    status = status == ECBEM_OK ? law_error_find(trial, &of_laws) : status;
    const double allowed = STEP_SHARE * trial->run->meshed->given->tolerance;
    error->ratio = status == ECBEM_OK ? fmax(error->ratio, of_laws / allowed) : INFINITY;
    error->estimate = fmax(error->estimate, fmin(of_laws, allowed));
    trial->error = fmax(error->estimate, is_least ? trial->run->level : 0);
    status = adaptation_review(trial, status,
                               is_least            ? STEP_IS_LEAST
                               : error->ratio <= 1 ? STEP_PASSES
                                                   : STEP_FAILS,
                               outcome);
    error->ratio = *outcome == MESH_OUTRUN ? INFINITY : error->ratio;
    return status;
}

/* Leaves a draft open, unless it fails to begin. */
static ecbem_status try_in_time(attempt *trial, double time, bool is_least, step_error *error)
{
    solution *run = trial->run;
    const double start = time_of(trial->before);
    const double *notes = trial->before->notes;
    const double stride = !is_least && notes[NOTE_LAST_STEP] > 0 && notes[NOTE_IS_ON_PATH] == 0
                              ? (time - start) / notes[NOTE_LAST_STEP]
                              : 0;
    ecbem_status status = ECBEM_OK;
    for (mesh_outcome outcome = MESH_REPLACED; outcome == MESH_REPLACED;) {
        TRY(adaptation_begin(trial, time, stride));
        const snapshot *before = trial->before;
        if (!is_least && before->quantities[ECBEM_ENERGY_TOTAL] > 0 && start > 0) {
            run->work->most_dissipation =
                MOST_DISSIPATION * before->quantities[ECBEM_ENERGY_TOTAL] * pow(time / start, 2);
            run->work->most_unstable = step_error_most_unstable(run, before, trial->now);
        }
        run->work->stops_at_onset = !is_least && !step_error_has_debonded(run, before);
        run->work->may_pause = run->work->turned != NULL && is_least &&
                               isfinite(run->work->fineness) &&
                               trial->now->notes[NOTE_KIND] != STEP_ASKED;
        run->work->run_limit = !is_least                    ? RUN_UNTIL_DAMAGED
                               : adaptation_may_leap(trial) ? RUN_UNTIL_BROKEN
                                                            : RUN_FREELY;
        trial->now->notes[NOTE_LAST_STEP] = time - start;
        status = growth_solve(run->work, before, trial->now, trial->why);
        status = judge(trial, status, is_least, error, &outcome);
    }
    return status;
}

/* Nothing can judge the first step of a run. Damage and slip start at an event, which is sought,
 * but friction acts from the start and would keep the error for good. */
static double first_share(const model *meshed)
{
    bool rubs = false;
    for (size_t index = 0; index < meshed->dofs.interface_count; index++) {
        rubs = rubs || meshed->dofs.interfaces[index].glue.friction > 0;
    }
    return rubs ? meshed->given->tolerance : FIRST_STEP;
}

/* The time in which the loads, at their present rates, do twice the work that the bodies have ever
 * stored. That is the time itself while the loads are in proportion to it. */
static double load_time(const attempt *trial, double stop)
{
    const solution *run = trial->run;
    const snapshot *before = trial->before;
    const double start = time_of(before);
    double *ahead = run->work->trial->amplitudes;
    memcpy(ahead, before->amplitudes, run->work->dofs->load_count * sizeof *ahead);
    load_schedule_amplitudes(trial->schedule, before, trial->row_time, stop, ahead);
    double secant_work = 0;
    double power = 0;
    for (size_t load = 0; load < run->work->dofs->load_count; load++) {
        secant_work += fabs(before->gradient[load] * before->amplitudes[load]);
        power += fabs(before->gradient[load] * (ahead[load] - before->amplitudes[load]));
    }
    const double work = fmax(secant_work, 2 * run->judged.energies[run->steps.count - 1]);
    return fmax(work > 0 ? fmin(start, (stop - start) * work / power) : 0, 1e-6 * stop);
}

/* The step to try first, which is at least `least` unless a crack has paused. */
static double planned_length(const attempt *trial, double stop, double least)
{
    const double start = time_of(trial->before);
    const double *notes = trial->before->notes;
    if (snapshot_has_paused(trial->before)) {
        return AFTER_A_PAUSE * least;
    }
    double length = notes[NOTE_IS_ON_PATH] > 0  ? 16 * least
                    : notes[NOTE_NEXT_STEP] > 0 ? notes[NOTE_NEXT_STEP]
                                                : first_share(trial->run->meshed) * horizon(trial);
    length = fmin(length, trial->inner == STEP_SHOWN ? LONGEST_SHOWN * horizon(trial) : INFINITY);
    length = fmin(length, notes[NOTE_LAST_STEP] == 0 ? (stop - start) / 4 : INFINITY);
    length = fmin(length, notes[NOTE_EVENT] > start ? (notes[NOTE_EVENT] - start) / 2 : INFINITY);
    return fmax(least, length);
}

/* Steps close in on an event by halves. One that dissipates much shows that there was only a long
 * stable growth. */
static double event_after(const attempt *trial, double event)
{
    const double *old = trial->before->quantities;
    const double dissipated = trial->now->quantities[ECBEM_ENERGY_DISSIPATED_DAMAGE] -
                              old[ECBEM_ENERGY_DISSIPATED_DAMAGE];
    return event > time_of(trial->now) &&
                   dissipated < MOST_DISSIPATION / 4 * old[ECBEM_ENERGY_TOTAL]
               ? event
               : 0;
}

/* `is_unstable` leaves no step, and says that the path turns back in time here. */
static ecbem_status step_in_time(attempt *trial, double stop, bool turns, bool may_jump,
                                 bool *is_unstable)
{
    const double start = time_of(trial->before);
    TRY(responses_read(trial->run, trial->run->steps.count - 1, trial->why));
    const double span = load_time(trial, stop);
    const double least = trial->run->level * span;
    double length = planned_length(trial, stop, least);
    double event = trial->before->notes[NOTE_EVENT];
    for (bool was_shortened = false;; was_shortened = true) {
        const double time = end_of_step(start, length, stop);
        const bool is_least = time - start <= 1.25 * least;
        step_error error = {0};
        const ecbem_status status = try_in_time(trial, time, is_least, &error);
        *is_unstable =
            is_least && !may_jump && (status == ECBEM_OK ? error.jumps : is_too_long(status));
        if (*is_unstable) {
            attempt_reject(trial);
            return ECBEM_OK;
        }
        if (status == ECBEM_OK && (error.ratio <= 1 || is_least)) {
            double *noted = trial->now->notes;
            const double next = next_length(time - start, error.ratio, was_shortened);
            const bool restarts =
                error.ratio > 1 || trial->run->work->has_paused || (time == stop && turns);
            noted[NOTE_IS_JUMP] = is_least && error.jumps;
            noted[NOTE_NEXT_STEP] = trial->run->work->has_paused ? -1
                                    : error.ratio > 1            ? 4 * least
                                    : time == stop && !was_shortened && next >= time - start
                                        ? fmax(next, length)
                                        : next;
            noted[NOTE_LAST_STEP] = restarts ? 0 : time - start;
            noted[NOTE_EVENT] = error.has_event ? 0 : event_after(trial, event);
            return attempt_conclude(trial, time, ECBEM_OK);
        }
        if (status == ECBEM_NO_EQUILIBRIUM && is_least && start > 0) {
            /* The limit load lies within the step. */
            double *estimate = &solution_last(trial->run)->notes[NOTE_ERROR];
            *estimate = fmax(*estimate, (time - start) / (span + time - start));
        }
        if (status != ECBEM_OK && (is_least || !is_too_long(status))) {
            return attempt_conclude(trial, time, status);
        }
        attempt_reject(trial);
        event = status != ECBEM_OK || error.has_event ? time : event;
        length = fmax(least, (time - start) / 2);
    }
}

static ecbem_status try_on_path(attempt *trial, double length, double stop, bool is_least,
                                step_error *error)
{
    ecbem_status status = ECBEM_OK;
    for (mesh_outcome outcome = MESH_REPLACED; outcome == MESH_REPLACED;) {
        trial->search.has_guess = false;
        trial->search.leap = (leap_search){0};
        TRY(adaptation_begin(trial, time_of(trial->before), 0));
        snapshot *now = trial->now;

        now->notes[NOTE_KIND] = trial->inner;
        now->notes[NOTE_IS_ON_PATH] = 1;
        now->notes[NOTE_LAST_STEP] = length;
        const bool extrapolates = !is_least && trial->before->notes[NOTE_IS_ON_PATH] > 0;
        const path_goal goal = {trial->schedule, trial->row_time, length, trial->run->level,
                                extrapolates ? attempt_older(trial) : NULL};
        status = path_step_solve(trial->run->work, &goal, trial->before, now, trial->why);
        TRY(status == ECBEM_OK && !(time_of(now) > 0 && time_of(now) < stop) ? ECBEM_NO_CONVERGENCE
                                                                             : status);
        status = judge(trial, status, is_least, error, &outcome);
    }
    return status;
}

/* `is_stuck` leaves no step, and says that dissipation cannot steer one from here. */
static ecbem_status step_on_path(attempt *trial, double stop, bool *is_stuck)
{
    const snapshot *last = solution_last(trial->run);
    const double least =
        LEAST_DISSIPATION * trial->run->level * last->quantities[ECBEM_ENERGY_TOTAL];
    double length =
        last->notes[NOTE_IS_ON_PATH] > 0 ? fmax(least, last->notes[NOTE_NEXT_STEP]) : 16 * least;
    for (bool was_shortened = false;; was_shortened = true) {
        const bool is_least = length <= least;
        step_error error = {0};
        const ecbem_status status = try_on_path(trial, length, stop, is_least, &error);
        if (status == ECBEM_OK && (error.ratio <= 1 || is_least)) {
            trial->now->notes[NOTE_NEXT_STEP] = next_length(length, error.ratio, was_shortened);
            return attempt_conclude(trial, time_of(trial->now), ECBEM_OK);
        }
        if (status != ECBEM_OK && !is_too_long(status)) {
            return attempt_conclude(trial, time_of(last), status);
        }
        attempt_reject(trial);
        if (is_least) {
            *is_stuck = true;
            return ECBEM_OK;
        }
        length = fmax(least, length / (status == ECBEM_OK ? 2 : 4));
    }
}

/* Whether the bodies carry next to nothing of what they once did, and not for want of load. */
static bool has_parted(const solution *run)
{
    const snapshot *last = solution_last(run);
    const double *values = last->quantities;
    const bool was_breaking = last->notes[NOTE_IS_ON_PATH] > 0 || last->notes[NOTE_IS_JUMP] > 0;
    return was_breaking &&
           stored_energy(last) < run->level * run->level * values[ECBEM_ENERGY_DISSIPATED_DAMAGE];
}

/* Time steers while it can, and dissipation while time falls or all but stands still. */
static ecbem_status follow_path(attempt *trial, double stop, bool turns, bool *has_ended)
{
    const solution *run = trial->run;
    const double start = time_of(trial->before);
    const bool stays_on_path =
        trial->before->notes[NOTE_IS_ON_PATH] > 0 &&
        start - time_of(history_at(&run->steps, run->steps.count - 2)) < run->level * start;
    bool has_failed = stays_on_path;
    *has_ended = has_parted(run);
    if (*has_ended) {
        return ECBEM_OK;
    }
    TRY(stays_on_path ? ECBEM_OK : step_in_time(trial, stop, turns, false, &has_failed));
    if (has_failed) {
        has_failed = false;
        TRY(step_on_path(trial, stop, &has_failed));
    }
    const ecbem_status status =
        has_failed ? step_in_time(trial, stop, turns, true, &has_failed) : ECBEM_OK;
    *has_ended = status == ECBEM_NO_EQUILIBRIUM && stays_on_path;
    return *has_ended ? ECBEM_OK : status;
}

ecbem_status step_control_advance(solution *run, const load_schedule *schedule, double row_time,
                                  step_kind inner, bool *has_ended, message *why)
{
    const description *given = run->meshed->given;
    attempt trial = {run, schedule, .row_time = row_time, .inner = inner, .why = why};
    TRY(attempt_take_origin(&trial));
    *has_ended = false;
    if (given->cycling_from > 0 && time_of(trial.before) >= given->cycling_from) {
        return cycling_advance(&trial, has_ended);
    }
    if (run->level == 0) {
        return step_to(&trial,
                       description_cycles(given, row_time) > 0 ? given->cycling_from : row_time);
    }
    bool turns;
    const double corner = load_schedule_next_corner(schedule, time_of(trial.before), &turns);
    const double stop = corner < row_time * (1 - 1e-9) ? corner : row_time;
    turns = turns && corner <= row_time * (1 + 1e-9);
    if (given->scheme == ECBEM_SCHEME_ENERGETIC) {
        return step_energetically(&trial, stop);
    }
    bool is_unstable;
    return given->follow == ECBEM_FOLLOW_PATH
               ? follow_path(&trial, stop, turns, has_ended)
               : step_in_time(&trial, stop, turns, true, &is_unstable);
}
