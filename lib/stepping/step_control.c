#include "stepping/step_control.h"

#include "stepping/attempt.h"
#include "stepping/bta.h"
#include "stepping/fatigue/cycling.h"
#include "stepping/growth.h"
#include "stepping/path_step.h"
#include "stepping/step_error.h"

/* A share of the run, or of the way to a corner, for a step that nothing can be extrapolated to. */
static const double FIRST_STEP = 1.0 / 64;
/* A share of the run, for the steps that draw its curve. */
static const double LONGEST_SHOWN = 1.0 / 20;
/* Events are found to this share of the level. */
static const double RESOLUTION = 0.25;
/* A share of the energy so far. A trial that dissipates more is not worth finishing. */
static const double MOST_DISSIPATION = 0.25;
/* A share of the level. */
static const double LEAST_DISSIPATION = 1.0 / 64;

ecbem_status step_control_start(pass *run, const itinerary *route, message *why)
{
    TRY(pass_assemble(run, why));
    if (run->steps.count > 0) {
        return ECBEM_OK;
    }
    attempt trial = {run, route, run->work->unloaded, .why = why};
    TRY(attempt_begin(&trial, 0));
    const ecbem_status status = growth_solve(run->work, trial.before, trial.now, why);
    /* Whatever step 0 holds is taken as the work that set it up. */
    double *values = trial.now->quantities;
    values[ECBEM_ENERGY_LOWER_ESTIMATE] = values[ECBEM_ENERGY_UPPER_ESTIMATE] =
        values[ECBEM_ENERGY_WORK] = values[ECBEM_ENERGY_TOTAL];
    values[ECBEM_ENERGY_LOST] = 0;
    return attempt_conclude(&trial, 0, status);
}

static ecbem_status step_to(attempt *trial, double time)
{
    pass *run = trial->run;
    TRY(attempt_begin(trial, time));
    return attempt_conclude(trial, time,
                            run->meshed->given->scheme == ECBEM_SCHEME_ENERGETIC
                                ? bta_advance(run->work, &run->steps, trial->why)
                                : growth_solve(run->work, trial->before, trial->now, trial->why));
}

/* The end of a step of about `length`, which leaves no sliver before `stop`. */
static double end_of_step(double start, double length, double stop)
{
    return stop - start <= 1.2 * length ? stop : fmin(start + length, (start + stop) / 2);
}

static double horizon(const attempt *trial)
{
    const double end = fmax(trial->route->asked->end, trial->row_time);
    return end - description_cycles(trial->route->given, end);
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

static ecbem_status keep_runaway(const attempt *trial)
{
    pass *run = trial->run;
    if (run->runaway == NULL) {
        TRY(snapshot_create(run->work->dofs, &run->pool, &run->runaway, trial->why));
    }
    snapshot_copy(run->work->dofs, trial->now, run->runaway);
    return ECBEM_OK;
}

/* Leaves a draft open, unless it fails to begin. `error` is that of the step, over what is allowed.
 */
static ecbem_status try_in_time(attempt *trial, double time, bool is_least, step_error *error)
{
    pass *run = trial->run;
    const double start = time_of(trial->before);
    TRY(attempt_begin(trial, time));
    if (!is_least && trial->before->quantities[ECBEM_ENERGY_TOTAL] > 0 && start > 0) {
        run->work->most_dissipation =
            MOST_DISSIPATION * trial->before->quantities[ECBEM_ENERGY_TOTAL] * pow(time / start, 2);
        run->work->most_unstable = step_error_most_unstable(run, trial->before, trial->now);
    }
    const double *notes = trial->before->notes;
    if (!is_least && notes[NOTE_LAST_STEP] > 0 && notes[NOTE_IS_ON_PATH] == 0) {
        run->work->course = (trend){history_at(&run->steps, run->steps.count - 2), trial->before,
                                    (time - start) / notes[NOTE_LAST_STEP]};
    }
    trial->now->notes[NOTE_LAST_STEP] = time - start;
    TRY(growth_solve(run->work, trial->before, trial->now, trial->why));
    return step_error_find(run, error, trial->why);
}

/* The step to try first, which is at least `least`. */
static double planned_length(const attempt *trial, double stop, double least)
{
    const double start = time_of(trial->before);
    const double *notes = trial->before->notes;
    double length = notes[NOTE_IS_ON_PATH] > 0  ? 16 * least
                    : notes[NOTE_NEXT_STEP] > 0 ? notes[NOTE_NEXT_STEP]
                                                : FIRST_STEP * horizon(trial);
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
    const double least = RESOLUTION * trial->run->level * fmax(start, 1e-6 * stop);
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
            attempt_abandon(trial);
            return ECBEM_OK;
        }
        if (status == ECBEM_OK && (error.ratio <= 1 || is_least)) {
            double *noted = trial->now->notes;
            const double next = next_length(time - start, error.ratio, was_shortened);
            const bool restarts = error.ratio > 1 || (time == stop && turns);
            noted[NOTE_IS_JUMP] = is_least && error.jumps;
            noted[NOTE_NEXT_STEP] = error.ratio > 1 ? 4 * least
                                    : time == stop && !was_shortened && next >= time - start
                                        ? fmax(next, length)
                                        : next;
            noted[NOTE_LAST_STEP] = restarts ? 0 : time - start;
            noted[NOTE_EVENT] = error.has_event ? 0 : event_after(trial, event);
            return attempt_conclude(trial, time, ECBEM_OK);
        }
        if (status != ECBEM_OK && (is_least || !is_too_long(status))) {
            const ecbem_status kept =
                status == ECBEM_NO_EQUILIBRIUM ? keep_runaway(trial) : ECBEM_OK;
            return attempt_conclude(trial, time, kept == ECBEM_OK ? status : kept);
        }
        attempt_abandon(trial);
        event = status != ECBEM_OK || error.has_event ? time : event;
        length = fmax(least, (time - start) / 2);
    }
}

/* `is_stuck` leaves no step, and says that dissipation cannot steer one from here. */
static ecbem_status step_on_path(attempt *trial, double stop, bool *is_stuck)
{
    pass *run = trial->run;
    const snapshot *before = trial->before;
    const double least = LEAST_DISSIPATION * run->level * before->quantities[ECBEM_ENERGY_TOTAL];
    double length = before->notes[NOTE_IS_ON_PATH] > 0 ? fmax(least, before->notes[NOTE_NEXT_STEP])
                                                       : 16 * least;
    for (bool was_shortened = false;; was_shortened = true) {
        const bool is_least = length <= least;
        step_error error = {0};
        TRY(attempt_begin(trial, time_of(before)));
        snapshot *now = trial->now;
        now->notes[NOTE_KIND] = trial->inner;
        now->notes[NOTE_IS_ON_PATH] = 1;
        now->notes[NOTE_LAST_STEP] = length;
        const path_goal goal = {trial->route, trial->row_time, length, run->level};
        ecbem_status status = path_step_solve(run->work, &goal, before, now, trial->why);
        status = status == ECBEM_OK && !(time_of(now) > 0 && time_of(now) < stop)
                     ? ECBEM_NO_CONVERGENCE
                     : status;
        status = status == ECBEM_OK ? step_error_find(run, &error, trial->why) : status;
        if (status == ECBEM_OK && (error.ratio <= 1 || is_least)) {
            now->notes[NOTE_NEXT_STEP] = next_length(length, error.ratio, was_shortened);
            return attempt_conclude(trial, time_of(now), ECBEM_OK);
        }
        if (status != ECBEM_OK && !is_too_long(status)) {
            return attempt_conclude(trial, time_of(before), status);
        }
        attempt_abandon(trial);
        if (is_least) {
            *is_stuck = true;
            return ECBEM_OK;
        }
        length = fmax(least, length / (status == ECBEM_OK ? 2 : 4));
    }
}

/* Whether the bodies carry next to nothing of what they once did, and not for want of load. */
static bool has_parted(const pass *run)
{
    const snapshot *last = pass_last(run);
    const double *values = last->quantities;
    const double stored = values[ECBEM_ENERGY_BULK] + values[ECBEM_ENERGY_ADHESIVE_NORMAL] +
                          values[ECBEM_ENERGY_ADHESIVE_TANGENTIAL];
    const bool was_breaking = last->notes[NOTE_IS_ON_PATH] > 0 || last->notes[NOTE_IS_JUMP] > 0;
    return was_breaking &&
           stored < run->level * run->level * values[ECBEM_ENERGY_DISSIPATED_DAMAGE];
}

/* Time steers while it can, and dissipation while time falls or all but stands still. */
static ecbem_status follow_path(attempt *trial, double stop, bool turns, bool *has_ended)
{
    const pass *run = trial->run;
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

ecbem_status step_control_advance(pass *run, const itinerary *route, double row_time,
                                  step_kind inner, bool *has_ended, message *why)
{
    const description *given = run->meshed->given;
    attempt trial = {run,  route, pass_last(run),        row_time, inner,
                     NULL, why,   route->asked->is_brief};
    *has_ended = false;
    if (given->cycling_from > 0 && time_of(trial.before) >= given->cycling_from) {
        return cycling_advance(&trial, has_ended);
    }
    if (run->level == 0) {
        return step_to(&trial,
                       description_cycles(given, row_time) > 0 ? given->cycling_from : row_time);
    }
    bool turns;
    const double corner = itinerary_next_corner(route, time_of(trial.before), &turns);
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
