#include "stepping/adapt/adaptation.h"

#include "core/host.h"
#include "model/review.h"
#include "stepping/adapt/coarsening.h"
#include "stepping/adapt/comparison.h"
#include "stepping/adapt/refinement.h"
#include "stepping/checks/plausibility.h"
#include "stepping/marching.h"

enum {
    /* At the level of the coarse pass, until its mesh has caught up with its cracks. */
    MOST_ATTEMPTS = 4,
    /* A larger survey takes long enough for the host to want its steps. */
    MOST_DOFS_UNSEEN = 1000
};

static const double SURVEY_LEVEL = 0.01;
/* The coarse pass aims at this share of the tolerance, and each further one lower by the ratio. */
static const double COARSE_SHARE = 0.8;
static const double LEVEL_RATIO = 4;
/* The error then falls by 2 to 4, so the finer pass keeps from a third to all of their difference.
 */
static const double ERROR_PER_DIFFERENCE = 0.6;
/* A share of the tolerance. A difference that survives this level does not come from the mesh. */
static const double LOWEST_SHARE = 0.002;
/* Of the estimate before. If a late pass keeps more, further ones would cost far too much. */
static const double STALLED_SHARE = 0.6;
/* A mesh serves if no element is longer than this many times what its own solution asks for. */
static const double ALLOWED_SHORTFALL = 2.5;
/* A pass of so many operations takes about half a minute. If it cost so many times the one before
 * it, the next two would take an hour, and the host should decide. */
static const double DEAR_PASS = 2e11;
static const double STEEP_COST = 3;
/* Of the dofs, from one attempt to the next. */
static const double SLIGHT_GROWTH = 0.03;
/* Shares of a crack's travel: for the error of its place, and for steps that are yet to come. */
static const double LOOKAHEAD = 0.05;
static const double LOOKAHEAD_OF_A_STEP = 0.5;

static bool is_outcome(ecbem_status status)
{
    return status == ECBEM_OK || status == ECBEM_NO_EQUILIBRIUM || status == ECBEM_NO_CONVERGENCE;
}

static size_t count_given(const model *meshed, bool is_given)
{
    size_t count = 0;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        for (size_t index = 0; index < meshed->shapes[part].segment_count; index++) {
            count += segment_is_given(meshed, (segment_address){part, index}) == is_given;
        }
    }
    return count;
}

static double coarse_level(const description *given)
{
    return COARSE_SHARE * given->tolerance;
}

double adaptation_final_level(const description *given)
{
    return coarse_level(given) / LEVEL_RATIO;
}

double adaptation_first_level(const model *meshed)
{
    const description *given = meshed->given;
    if (!description_adapts(given)) {
        return 0;
    }
    return count_given(meshed, false) == 0 ? adaptation_final_level(given)
                                           : fmax(SURVEY_LEVEL, coarse_level(given));
}

static double reached_by(const pass *run)
{
    const history *steps = &run->steps;
    return steps->count == 0 ? -1
                             : history_row(steps, steps->row_count - 1)->quantities[ECBEM_TIME];
}

/* Takes a pass to the end of the request, along the way of whichever pass has come farthest. */
static ecbem_status run_pass(ecbem_solver *solver, pass *run, request asked, fenv_t *host,
                             message *why)
{
    const pass *earlier = run == &solver->current ? &solver->coarse : &solver->current;
    itinerary route;
    asked.callback = run == &solver->current ? asked.callback : NULL;
    ecbem_status status =
        itinerary_plan(&solver->given, &asked,
                       reached_by(earlier) > reached_by(run) ? earlier : NULL, &route, why);
    status = status == ECBEM_OK ? marching_run(solver, run, &route, host, why) : status;
    arena_free(&route.pool);
    run->has_arrived = is_outcome(status);
    return status;
}

/* A pass that only serves another need not stop at the host's times, unless those shape the loads
 * or later calls go on from them. */
static request without_rows(const ecbem_solver *solver, const pass *run, request asked)
{
    const description *given = &solver->given;
    asked.is_brief = !asked.is_one_of_many && !solver->shows_every_step &&
                     run->steps.row_count <= 1 && solver->verdict.judged_steps == 0 &&
                     given->scheme == ECBEM_SCHEME_LOCAL &&
                     reached_by(&solver->current) <= asked.end;
    for (size_t load = 0; load < given->load_count; load++) {
        asked.is_brief = asked.is_brief && given->histories[load].kind != LOAD_HELD;
    }
    return asked;
}

/* The difference between the current pass and another, which first has to catch up. */
static ecbem_status compare_with(ecbem_solver *solver, pass *other, const request *asked,
                                 fenv_t *host, double *difference)
{
    message cause;
    const ecbem_status status =
        other->has_arrived
            ? ECBEM_OK
            : run_pass(solver, other, without_rows(solver, other, *asked), host, &cause);
    return is_outcome(status) ? comparison_of(other, &solver->current, difference, &solver->why)
                              : FAIL(&solver->why, status, "%s", cause.text);
}

static void retire(ecbem_solver *solver, pass *run)
{
    if (run->work != NULL) {
        solver->spent[ECBEM_PHASE_ASSEMBLY] += run->work->record.assembly_seconds;
        solver->spent[ECBEM_PHASE_CONDENSATION] += run->work->record.condensation_seconds;
    }
    pass_destroy(run);
}

/* `is_refused` says that the finer model would not fit in memory, or cannot be assembled. */
static ecbem_status refine(ecbem_solver *solver, refinement_goal goal, size_t attempt,
                           bool *is_refused)
{
    const double start = host_seconds();
    pass next = {.level = goal.level, .attempt = attempt};
    refinement plan;
    message cause;
    ecbem_status status = refinement_plan(&solver->current, goal, &plan, &cause);
    if (status == ECBEM_OK) {
        status =
            model_create(&solver->given, (mesh_plan){.needs = &plan.needs}, &next.meshed, &cause);
    }
    arena_free(&plan.needs.pool);
    solver->spent[ECBEM_PHASE_MESHING] += host_seconds() - start;
    status = status == ECBEM_OK
                 ? model_require_room(next.meshed, 2 * solver->current.steps.count, &cause)
                 : status;
    status = status == ECBEM_OK ? pass_assemble(&next, &cause) : status;
    *is_refused = status == ECBEM_ERROR_LIMIT || status == ECBEM_ERROR_MODEL;
    if (status != ECBEM_OK) {
        pass_destroy(&next);
        solver->verdict.obstacle = cause;
        return *is_refused ? ECBEM_OK : FAIL(&solver->why, status, "%s", cause.text);
    }
    retire(solver, &solver->coarse);
    retire(solver, &solver->halved);
    solver->coarse = solver->current;
    solver->current = next;
    solver->monitor.pass++;
    solver->verdict = (verdict){.estimate = NAN,
                                .earlier_estimate = solver->verdict.estimate,
                                .earlier_shortfall = solver->verdict.shortfall};
    solver_forget_readings(solver);
    return ECBEM_OK;
}

static bool can_compare(const ecbem_solver *solver)
{
    return comparison_can_judge(&solver->coarse, solver->current.level, solver->given.tolerance);
}

static ecbem_status judge_mesh(ecbem_solver *solver, double *energy_error)
{
    refinement own;
    const double start = host_seconds();
    const refinement_goal goal = {.first = solver->verdict.judged_steps,
                                  .level = solver->current.level};
    const ecbem_status status = refinement_plan(&solver->current, goal, &own, &solver->why);
    arena_free(&own.needs.pool);
    solver->spent[ECBEM_PHASE_MESHING] += host_seconds() - start;
    solver->verdict.shortfall = own.shortfall;
    *energy_error = own.energy_error;
    return status;
}

static bool is_mesh_short(const ecbem_solver *solver)
{
    const double tolerance = solver->given.tolerance;
    /* The error goes as the cube of the size, and a level below the tolerance leaves room. */
    const double room =
        solver->verdict.estimate <= tolerance ? cbrt(tolerance / solver->current.level) : 1;
    return solver->verdict.shortfall > ALLOWED_SHORTFALL * room;
}

/* A last ligament asks for more however fine it is, and passes that agree well or twice have shown
 * that it does not matter. */
static bool is_settled(const ecbem_solver *solver)
{
    const verdict *found = &solver->verdict;
    const double tolerance = solver->given.tolerance;
    const bool is_insatiable =
        found->earlier_shortfall > ALLOWED_SHORTFALL && found->shortfall > found->earlier_shortfall;
    return found->estimate <= tolerance &&
           (!is_mesh_short(solver) || is_insatiable || found->estimate <= tolerance / 2 ||
            found->earlier_estimate <= tolerance || found->has_second_witness);
}

/* Among thousands of elements some are always short, and the finer pass mends those too. */
static bool has_hardly_grown(const ecbem_solver *solver)
{
    if (solver->coarse.meshed == NULL) {
        return false;
    }
    const double earlier = (double)dof_count(&solver->coarse.meshed->dofs);
    return fabs((double)dof_count(&solver->current.meshed->dofs) / earlier - 1) < SLIGHT_GROWTH;
}

/* In operations. It is 0 under the dense back end, whose models are small. */
static double cost_of(const pass *run)
{
    return (double)run->steps.count * run->work->contact.linear->tangent_cost;
}

static bool is_too_dear(const ecbem_solver *solver)
{
    const double cost = cost_of(&solver->current);
    return cost > DEAR_PASS && cost > STEEP_COST * cost_of(&solver->coarse);
}

/* The level of the next pass, or 0 if there is to be none. */
static double choose_level(ecbem_solver *solver, size_t *attempt)
{
    const double shortfall = solver->verdict.shortfall;
    const pass *run = &solver->current;
    verdict *found = &solver->verdict;
    const double coarse = coarse_level(&solver->given);
    const bool is_close = found->estimate <= solver->given.tolerance;
    const bool is_short = is_mesh_short(solver);
    *attempt = 1;
    if (run->attempt == 0 && (is_short || !comparison_has_witness(run, solver->given.tolerance))) {
        return coarse;
    }
    if (found->judged_steps > 0) {
        /* An earlier call was content with this mesh, and new steps may have outgrown it. */
        return is_short || (!is_close && !found->has_warned) ? coarse : 0;
    }
    if (!can_compare(solver)) {
        const bool is_futile =
            (run->attempt > 1 && fabs(shortfall / found->earlier_shortfall - 1) < 0.2) ||
            has_hardly_grown(solver);
        *attempt = is_short && !is_futile && run->attempt < MOST_ATTEMPTS ? run->attempt + 1 : 1;
        return *attempt > 1 ? run->level : fmin(run->level, coarse) / LEVEL_RATIO;
    }
    const bool has_stalled = !is_close &&
                             found->estimate > STALLED_SHARE * found->earlier_estimate &&
                             run->level < coarse / pow(LEVEL_RATIO, 2.5);
    if (is_settled(solver) || has_stalled ||
        run->level / LEVEL_RATIO < LOWEST_SHARE * solver->given.tolerance) {
        message_set(&found->obstacle, "finer meshes do not bring it down, as where several paths "
                                      "of the cracks are about as likely");
        return 0;
    }
    if (is_too_dear(solver)) {
        message_set(&found->obstacle, "a finer mesh would take several times as long; ask for a "
                                      "quarter of the tolerance to go on");
        return 0;
    }
    return run->level / (is_close ? 2 : LEVEL_RATIO);
}

static bool has_cracked(const pass *run)
{
    return pass_last(run)->quantities[ECBEM_ENERGY_DISSIPATED_DAMAGE] > 0 || run->runaway != NULL;
}

static ecbem_status prepare_halved(ecbem_solver *solver, bool everywhere)
{
    pass *halved = &solver->halved;
    halved->level = solver->current.level;
    return halved->meshed != NULL ? ECBEM_OK
                                  : coarsening_create(solver->current.meshed, everywhere,
                                                      &halved->meshed, &solver->why);
}

/* The error of a crack may only halve with the size, and any other falls by far more. */
static ecbem_status compare_with_halved(ecbem_solver *solver, const request *asked, fenv_t *host,
                                        bool everywhere)
{
    pass *halved = &solver->halved;
    double difference = 0;
    TRY(prepare_halved(solver, everywhere));
    TRY(compare_with(solver, halved, asked, host, &difference));
    difference /= has_cracked(&solver->current) ? 1 : 2;
    if (!(difference <= solver->verdict.estimate) &&
        count_given(solver->current.meshed, true) > 0) {
        message_set(&solver->verdict.obstacle,
                    "the sizes or counts of elements that are given keep it there; leave them out");
    }
    solver->verdict.estimate = fmax(solver->verdict.estimate, difference);
    return ECBEM_OK;
}

static ecbem_status conclude(ecbem_solver *solver, const request *asked, fenv_t *host,
                             double energy_error)
{
    pass *run = &solver->current;
    verdict *found = &solver->verdict;
    const bool is_unjudged = isnan(found->estimate);
    if (is_unjudged || count_given(run->meshed, true) > 0) {
        TRY(compare_with_halved(solver, asked, host, is_unjudged));
    }
    /* Two passes can agree by chance. A crack stops at the worst of all the places that it passes,
     * where the error was measured at up to four times the level of the first fine pass. */
    const double least = has_cracked(run) ? 2 * adaptation_final_level(&solver->given)
                                          : fmax(run->level / 2, fmin(energy_error, run->level));
    found->estimate = fmax(found->estimate, fmin(least, solver->given.tolerance));
    for (size_t index = found->judged_steps; index < run->steps.count; index++) {
        TRY(plausibility_review(run->meshed, run->work, history_at(&run->steps, index),
                                index + 1 == run->steps.count, &solver->why));
    }
    found->judged_steps = run->steps.count;
    if (found->estimate <= solver->given.tolerance || found->has_warned) {
        return ECBEM_OK;
    }
    message warning;
    message_set(&warning, "the estimated error is %.2g, above the tolerance of %g: %s",
                found->estimate, solver->given.tolerance, found->obstacle.text);
    TRY(review_warn(run->meshed, &warning, &solver->why));
    found->has_warned = true;
    return ECBEM_OK;
}

/* The pass before may have been the poor one, having met its cracks unprepared, or have agreed by
 * chance. This mesh with its elements merged in pairs is a fairer witness, and far cheaper than a
 * finer pass. */
static ecbem_status compare_with_both(ecbem_solver *solver, const request *asked, fenv_t *host)
{
    double *estimate = &solver->verdict.estimate;
    TRY(compare_with(solver, &solver->coarse, asked, host, estimate));
    *estimate *= ERROR_PER_DIFFERENCE;
    if (is_settled(solver) || count_given(solver->current.meshed, true) > 0) {
        return ECBEM_OK;
    }
    double difference = INFINITY;
    TRY(prepare_halved(solver, true));
    TRY(compare_with(solver, &solver->halved, asked, host, &difference));
    difference *= ERROR_PER_DIFFERENCE;
    solver->verdict.has_second_witness = fmax(*estimate, difference) <= solver->given.tolerance;
    *estimate = solver->verdict.has_second_witness ? fmax(*estimate, difference)
                                                   : fmin(*estimate, difference);
    return ECBEM_OK;
}

static refinement_goal goal_of(const request *asked, double level)
{
    return (refinement_goal){.level = level,
                             .lookahead = asked->is_one_of_many ? LOOKAHEAD_OF_A_STEP : LOOKAHEAD};
}

/* Judges the current pass, and either starts a finer one or concludes. */
static ecbem_status judge(ecbem_solver *solver, const request *asked, fenv_t *host, bool *is_done)
{
    double energy_error;
    size_t attempt = 0;
    solver->verdict.has_second_witness = false;
    TRY(judge_mesh(solver, &energy_error));
    TRY(can_compare(solver) ? compare_with_both(solver, asked, host) : ECBEM_OK);
    const bool is_fixed = solver->keeps_mesh || count_given(solver->current.meshed, false) == 0;
    const double level = is_fixed ? 0 : choose_level(solver, &attempt);
    if (solver->keeps_mesh) {
        message_set(&solver->verdict.obstacle,
                    "the mesh of the checkpoint is kept; run afresh to refine it");
    }
    *is_done = level == 0;
    TRY(*is_done ? ECBEM_OK : refine(solver, goal_of(asked, level), attempt, is_done));
    return *is_done ? conclude(solver, asked, host, energy_error) : ECBEM_OK;
}

/* A pass that an error has cut short gives way to the one before it, which is whole. */
static void fall_back(ecbem_solver *solver)
{
    if (reached_by(&solver->coarse) > reached_by(&solver->current)) {
        retire(solver, &solver->current);
        solver->current = solver->coarse;
        solver->coarse = (pass){0};
        solver->verdict = (verdict){.estimate = NAN, .earlier_estimate = NAN};
        solver_forget_readings(solver);
    }
}

static bool is_first_of_several(const ecbem_solver *solver)
{
    return solver->current.level > 0 && solver->current.attempt == 0 && !solver->keeps_mesh &&
           count_given(solver->current.meshed, false) > 0;
}

/* Where it can, this puts a second pass in place of the first before the host has seen any step. */
static ecbem_status survey_briefly(ecbem_solver *solver, const request *asked, fenv_t *host)
{
    pass *run = &solver->current;
    const request brief = without_rows(solver, run, *asked);
    if (!brief.is_brief || !is_first_of_several(solver) ||
        dof_count(&run->meshed->dofs) > MOST_DOFS_UNSEEN) {
        return ECBEM_OK;
    }
    double energy_error;
    size_t attempt;
    bool is_refused;
    ecbem_status status = run_pass(solver, run, brief, host, &solver->why);
    if (is_outcome(status) && run->steps.count > 0) {
        TRY(judge_mesh(solver, &energy_error));
        const refinement_goal goal = goal_of(asked, choose_level(solver, &attempt));
        status = refine(solver, goal, attempt, &is_refused);
    }
    return is_outcome(status) ? ECBEM_OK : status;
}

ecbem_status adaptation_run(ecbem_solver *solver, const request *asked, fenv_t *host)
{
    solver->coarse.has_arrived = solver->halved.has_arrived = false;
    TRY(survey_briefly(solver, asked, host));
    for (bool is_done = false;;) {
        message ending;
        solver->verdict.estimate = NAN;
        const ecbem_status outcome = run_pass(solver, &solver->current, *asked, host, &ending);
        ecbem_status status = outcome;
        if (!is_outcome(outcome) || solver->current.level == 0 ||
            solver->current.steps.count == 0) {
            is_done = true;
        } else {
            status = judge(solver, asked, host, &is_done);
            status = status == ECBEM_OK ? outcome : status;
        }
        if (!is_outcome(status) && status != ECBEM_CANCELLED) {
            fall_back(solver);
        }
        if (is_done || !is_outcome(status)) {
            return status == outcome && outcome != ECBEM_OK
                       ? FAIL(&solver->why, outcome, "%s", ending.text)
                       : status;
        }
    }
}
