#include "stepping/adapt/adaptation.h"

#include "core/host.h"
#include "energy/equilibrium.h"
#include "fracture/zone_size.h"
#include "stepping/adapt/element_error.h"
#include "stepping/adapt/tip_needs.h"
#include "stepping/adapt/transfer.h"
#include "stepping/adapt/zone_needs.h"
#include "stepping/growth.h"
#include "stepping/step_error.h"

/* Meshes for one step, not counting those on which a zone advances. */
enum {
    MOST_ROUNDS = 8,
    MOST_STALLS = 8
};

enum {
    SPARE_STEPS = 100
};

/* New elements aim at this share of their allowed error, so that the mesh serves for a while. */
static const double MARGIN = 0.25;
static const double MOST_GROWTH = 64;
/* From one stage of a crack to the next. Elements that lengthen faster would arrest it. */
static const double STAGE_GROWTH = 1.25;
/* Over the allowed error. Contact behind a tip in a thin sheet was measured to leave up to 8. */
static const double NOISE_OF_A_RUN = 10;

ecbem_status adaptation_warn(solution *run, double error, double time, const char *obstacle,
                             message *why)
{
    const double tolerance = run->meshed->given->tolerance;
    if (error <= tolerance || run->raised[WARNING_ACCURACY] != NULL) {
        return ECBEM_OK;
    }
    message warning;
    message_set(
        &warning, "the estimated error is above the tolerance of %g from time %g on: %s", tolerance,
        time,
        run->meshed->is_fixed ? "the mesh of the checkpoint is kept; run afresh to refine it"
        : obstacle != NULL
            ? obstacle
            : "the sizes or counts of elements that are given keep it there; leave them out");
    return solution_warn(run, WARNING_ACCURACY, warning.text, why);
}

static ecbem_status list_needs(const attempt *trial, refinement *plan, bool is_solved)
{
    const model *meshed = plan->work->meshed;
    TRY(needs_create(meshed->dofs.part_count, meshed->shapes, plan->needs, plan->why));
    TRY(is_solved ? refinement_judge_bodies(plan) : refinement_keep_bodies(plan));
    TRY(tip_needs_judge(plan, is_solved));
    /* A search that stalls first keeps what it has split, and then aims ever finer. */
    plan->margin = MARGIN / (double)(1U << (larger(trial->search.stalls, 1) - 1));
    TRY(trial->search.stalls > 0 ? zone_needs_keep(plan, plan->now) : ECBEM_OK);
    TRY(zone_needs_judge(plan, leap_is_probing(&trial->search.leap) ? 0 : WINDOW));
    leap_forecast(plan->work, plan->before, trial->stride, &trial->search.leap);
    TRY(leap_judge(plan, &trial->search.leap, plan->now == plan->before));
    TRY(trial->run->steps.count == 0 ? ECBEM_OK : zone_needs_keep(plan, solution_last(trial->run)));
    return zone_needs_keep_near_onset(plan);
}

static ecbem_status make_mesh(const attempt *trial, refinement plan, bool is_solved, model **next)
{
    const double start = host_seconds();
    mesh_needs needs = {0};
    plan.needs = &needs;
    ecbem_status status = list_needs(trial, &plan, is_solved);
    status = status == ECBEM_OK ? refinement_mesh(&plan, trial->run->level, next) : status;
    arena_free(&needs.pool);
    trial->run->cost.seconds[ECBEM_PHASE_MESHING] += host_seconds() - start;
    TRY(status);
    TRY(solution_add_mesh(trial->run, *next, plan.why));
    /* It must leave room for the rows that are asked for, and for the steps between them. */
    const request *asked = trial->schedule->asked;
    const size_t steps = 2 * trial->run->steps.count + SPARE_STEPS;
    TRY(model_require_room(*next, steps + (asked == NULL ? 0 : asked->count), plan.why));
    return solution_assemble(trial->run, *next, plan.why);
}

/* Without room for a finer mesh, or if it cannot be assembled, the step stays on this one. */
static ecbem_status replace_mesh(attempt *trial, refinement plan, bool is_solved,
                                 mesh_outcome *outcome)
{
    solution *run = trial->run;
    message cause;
    model *next;
    plan.why = &cause;
    const ecbem_status status = make_mesh(trial, plan, is_solved, &next);
    if (status == ECBEM_ERROR_LIMIT || status == ECBEM_ERROR_MODEL) {
        trial->search.is_refused = true;
        trial->search.refusal = cause;
        return ECBEM_OK;
    }
    TRY(status == ECBEM_OK ? status : FAIL(trial->why, status, "%s", cause.text));
    trial->search.has_moved = true;
    trial->search.has_guess = plan.now != plan.before && (is_solved || plan.zones.excess > 0);
    /* Without one, `plan.now` may have gone with the old assembly. */
    if (trial->search.has_guess) {
        transfer_guess(plan.now, run->work->trial);
    }
    history_abandon(&run->steps);
    TRY(attempt_take_origin(trial));
    solution_free_unused(run);
    *outcome = MESH_REPLACED;
    return ECBEM_OK;
}

static refinement plan_of(const attempt *trial, const snapshot *now, double energy)
{
    return (refinement){.work = trial->run->work,
                        .margin = MARGIN,
                        .most_growth = trial->search.rounds < 2 ? MOST_GROWTH : 1,
                        .why = trial->why,
                        .before = trial->before,
                        .now = now,
                        .energy = energy};
}

/* Meshes ahead of a step in which a zone is expected to leave its window, or a crack goes on after
 * a pause. */
static ecbem_status look_ahead(attempt *trial)
{
    solution *run = trial->run;
    refinement plan = plan_of(trial, trial->before, run->judged.energies[run->steps.count - 1]);
    const bool is_solved = trial->before == solution_last(run);
    mesh_outcome outcome;
    leap_forecast(run->work, trial->before, trial->stride, &trial->search.leap);
    TRY(leap_judge(&plan, &trial->search.leap, true));
    if (snapshot_has_paused(trial->before)) {
        plan.most_growth = STAGE_GROWTH;
    } else if (plan.zones.excess <= 1) {
        return ECBEM_OK;
    }
    TRY(is_solved ? element_errors_find(run->work, trial->before, plan.energy, false, trial->why)
                  : ECBEM_OK);
    return replace_mesh(trial, plan, is_solved, &outcome);
}

ecbem_status adaptation_begin(attempt *trial, double time, double stride)
{
    solution *run = trial->run;
    const mesh_search *search = &trial->search;
    const bool adapts = model_may_be_replaced(run->work->meshed) && !search->is_refused;
    trial->stride = stride;
    if (adapts && (stride > 0 || snapshot_has_paused(trial->before)) && !search->has_moved) {
        TRY(responses_read(run, run->steps.count - 1, trial->why));
        TRY(look_ahead(trial));
    }
    const bool has_guess = search->has_guess;
    TRY(attempt_begin(trial, time));
    const snapshot *older = stride > 0 && !has_guess ? attempt_older(trial) : NULL;
    if (older != NULL) {
        transfer_pace(older, trial->before, stride, trial->now);
    }
    leap_forecast(run->work, trial->before, stride, &search->leap);
    leap_guess(run->work, trial->before, &search->leap, !has_guess, trial->now);
    run->work->fineness =
        adapts && search->stalls < MOST_STALLS ? zone_needs_fineness(run->work->given) : INFINITY;
    return ECBEM_OK;
}

bool adaptation_may_leap(const attempt *trial)
{
    return isfinite(trial->run->work->fineness) && !trial->search.crawls;
}

/* Steps in which a zone goes far grow little by little, so that no mesh is spent on a snap that is
 * yet to be located. */
static bool is_outrun(const attempt *trial, const refinement *plan, double travel)
{
    double expected = 0;
    for (size_t i = 0; i < plan->work->dofs->damage_count; i++) {
        expected += trial->stride * trial->before->fronts.travel[i];
    }
    return travel > WINDOW * plan->zone_size + 2 * expected;
}

static bool note_progress(mesh_search *search, const refinement *plan, double travel)
{
    const bool is_closer = search->coarseness == 0 || plan->zones.excess < search->coarseness / 4;
    /* A step on a path takes no guess, so no zone can leap in it. */
    const bool narrows = plan->now->notes[NOTE_IS_ON_PATH] == 0 && leap_aim(plan, &search->leap);
    search->crawls = search->crawls ||
                     (!leap_is_probing(&search->leap) && (plan->work->is_too_coarse || narrows));
    search->stalls += !(narrows || travel > search->farthest + plan->zone_size || is_closer);
    search->farthest = fmax(search->farthest, travel);
    search->coarseness = plan->zones.excess;
    return search->stalls <= MOST_STALLS;
}

/* An excess that finer meshes did not mend is let pass for as long as it does not double. */
static ecbem_status accept_mesh(attempt *trial, const refinement *plan)
{
    const double excess = fmax(plan->bodies.excess, plan->tips.excess);
    double *lenience = &trial->now->notes[NOTE_LENIENCE];
    *lenience = excess <= 1 ? 0 : excess > *lenience ? 2 * excess : *lenience;
    const double imbalance = step_error_of_balance(trial->run);
    trial->error = fmax(trial->error + refinement_error(plan), imbalance);
    return adaptation_warn(
        trial->run, trial->error, time_of(trial->now),
        trial->search.is_refused               ? trial->search.refusal.text
        : fmax(excess, plan->zones.excess) > 1 ? NOT_BY_REFINING
        : trial->error == imbalance
            ? "the cracks take more energy than the loads give; try a smaller tolerance"
            : NULL,
        trial->why);
}

/* Whether a refined mesh has left only the noise of the indicators. Noise can arrest a crack but
 * not drive it, so far more may pass where cracks have run until equilibrium was lost. */
static bool is_noise(const mesh_search *search, double excess, bool is_solved)
{
    const bool has_stalled =
        excess > search->excess / 2 && (excess < 1 / MARGIN || search->rounds > MOST_ROUNDS / 2);
    return (search->rounds > 1 && has_stalled) ||
           (search->rounds > 0 && !is_solved && excess < NOISE_OF_A_RUN);
}

static ecbem_status review(attempt *trial, bool is_solved, step_standing standing,
                           mesh_outcome *outcome)
{
    solution *run = trial->run;
    mesh_search *search = &trial->search;
    TRY(is_solved ? attempt_read(trial) : ECBEM_OK);
    refinement plan =
        plan_of(trial, trial->now, is_solved ? run->judged.energies[run->steps.count] : 0);
    if (is_solved && !(plan.energy > 0)) {
        return ECBEM_OK;
    }
    TRY(zone_needs_judge(&plan, WINDOW));
    const double travel = zone_needs_travel(trial->before, trial->now);
    const bool is_coarse =
        (plan.zones.excess > 1 || run->work->is_too_coarse) && !search->is_refused;
    if (is_coarse && standing != STEP_IS_LEAST && is_outrun(trial, &plan, travel)) {
        *outcome = MESH_OUTRUN;
        return ECBEM_OK;
    }
    if (!is_coarse && standing == STEP_FAILS) {
        return ECBEM_OK;
    }
    if (is_solved) {
        TRY(element_errors_find(run->work, trial->now, plan.energy, false, trial->why));
        TRY(refinement_judge_bodies(&plan));
    }
    TRY(tip_needs_judge(&plan, is_solved));
    const double excess = fmax(plan.bodies.excess, plan.tips.excess);
    const bool is_short = excess > fmax(1, trial->before->notes[NOTE_LENIENCE]) &&
                          !is_noise(search, excess, is_solved) && !search->is_refused;
    search->excess = excess;
    search->leap = is_coarse ? search->leap : (leap_search){0};
    if (is_coarse ? note_progress(search, &plan, travel)
                  : is_short && search->rounds++ < MOST_ROUNDS) {
        plan.margin = MARGIN / (double)larger(1, search->rounds);
        TRY(replace_mesh(trial, plan, is_solved, outcome));
    }

    return *outcome == MESH_SERVES && is_solved && !run->work->is_too_coarse
               ? accept_mesh(trial, &plan)
               : ECBEM_OK;
}

ecbem_status adaptation_review(attempt *trial, ecbem_status status, step_standing standing,
                               mesh_outcome *outcome)
{
    const solution *run = trial->run;
    const bool is_too_coarse = status == ECBEM_NO_CONVERGENCE && run->work->is_too_coarse;
    *outcome = MESH_SERVES;
    if (run->level == 0 || run->work->given->scheme != ECBEM_SCHEME_LOCAL ||
        !(status == ECBEM_OK || is_too_coarse ||
          (is_too_long(status) && standing == STEP_IS_LEAST))) {
        return status;
    }
    const message cause = *trial->why;
    /* The last iterate shows what the bodies need. */
    const bool is_solved =
        status == ECBEM_OK ||
        (is_too_coarse &&
         equilibrium_solve(run->work, trial->before, trial->now, trial->why) == ECBEM_OK &&
         growth_finish(run->work, trial->before, trial->now, trial->why) == ECBEM_OK);
    TRY(review(trial, is_solved, standing, outcome));
    *trial->why = cause;
    return *outcome == MESH_REPLACED ? ECBEM_OK : status;
}
