#include "stepping/path_step.h"

#include "energy/equilibrium.h"
#include "energy/user_laws.h"
#include "fracture/nucleation.h"
#include "fracture/release_rate.h"
#include "fracture/zone_newton.h"
#include "fracture/zone_weights.h"
#include "stepping/ama.h"
#include "stepping/growth.h"

#include <string.h>

enum {
    MOST_TRIALS = 30
};

/* A share of the time, for the rate of the amplitudes. */
static const double TIME_DIFFERENCE = 1e-5;

typedef struct path_search {
    assembled_model *work;
    const path_goal *goal;
    const snapshot *before;
    snapshot *now;
    message *why;
    arena scratch;
    size_t count;
    read_tip *tips;
    double foremost; /* the largest excess among them */
} path_search;

static ecbem_status fail(const path_search *search)
{
    return FAIL(search->why, ECBEM_NO_CONVERGENCE, "no state nearby dissipates that much more");
}

static void set_time(const path_search *search, double time, double *amplitudes)
{
    load_schedule_amplitudes(search->goal->schedule, search->before, search->goal->row_time, time,
                             amplitudes);
}

static ecbem_status move_time(const path_search *search, double change)
{
    double *time = &search->now->quantities[ECBEM_TIME];
    if (!(fabs(change) < *time)) {
        return fail(search);
    }
    *time += change;
    set_time(search, *time, search->now->amplitudes);
    return ECBEM_OK;
}

static ecbem_status take_readings(path_search *search)
{
    const crack_paths *paths = search->work->paths;
    const interface_state *state = &search->now->state;
    search->count = 0;
    search->foremost = -INFINITY;
    for (crack_tip tip = {0, 0}; tip_find(paths, state, &tip); tip = tip_following(tip)) {
        if (tip_is_sharp(paths, tip)) {
            TRY_GROW(search->why, &search->scratch, search->tips, search->count + 1);
            read_tip *own = &search->tips[search->count++];
            own->tip = tip;
            TRY(release_rate_read(search->work, search->now, tip, &own->reading, search->why));
            search->foremost = fmax(search->foremost, own->reading.excess);
        }
    }
    return ECBEM_OK;
}

static bool is_critical(const path_search *search, size_t k)
{
    return search->tips[k].reading.excess >= search->foremost - search->goal->level;
}

/* False if none can. */
static bool advance_tips(const path_search *search)
{
    double toughness = 0;
    double travel = 0;
    for (size_t k = 0; k < search->count; k++) {
        const double *rates = search->tips[k].reading.rates;
        toughness += is_critical(search, k) ? rates[0] + rates[1] : 0;
    }
    for (size_t k = 0; k < search->count; k++) {
        read_tip *own = &search->tips[k];
        const double distance = is_critical(search, k) ? search->goal->dissipation / toughness : 0;
        own->reading.trace.margin = 0;
        own->reading.trace.is_pushed = true;
        travel += tip_move(search->work, search->before, &own->reading.trace, distance, &own->tip,
                           search->now);
    }
    return travel > 0;
}

/* By the secant method. The first slope is that of rates that go as the square of the time. */
static ecbem_status steer_by_tips(path_search *search)
{
    double slope = 2 / search->now->quantities[ECBEM_TIME];
    double change = 0;
    if (!advance_tips(search)) {
        return fail(search);
    }
    for (size_t trial = 0; trial < MOST_TRIALS; trial++) {
        const double earlier = search->foremost;
        TRY(ama_alternate(search->work, search->before, search->now, search->why));
        TRY(take_readings(search));
        if (fabs(search->foremost) <= search->work->front_tolerance) {
            return ECBEM_OK;
        }
        slope = trial == 0 ? slope : (search->foremost - earlier) / change;
        change = -search->foremost / slope;
        TRY(move_time(search, change));
    }
    return fail(search);
}

/* `later` is room for the amplitudes. */
static ecbem_status find_rates(const path_search *search, double *later, const zone_arc *arc)
{
    const dof_map *dofs = search->work->dofs;
    const snapshot *now = search->now;
    const double delay = TIME_DIFFERENCE * time_of(now);
    memcpy(later, now->amplitudes, dofs->load_count * sizeof *later);
    set_time(search, time_of(now) + delay, later);
    TRY(equilibrium_extrapolate(search->work, now, later, arc->x_rates, arc->f_rates, search->why));
    for (size_t i = 0; i < dof_count(dofs); i++) {
        arc->x_rates[i] = (arc->x_rates[i] - now->state.x[i]) / delay;
        arc->f_rates[i] = (arc->f_rates[i] - now->state.f[i]) / delay;
    }
    return ECBEM_OK;
}

/* Newton's method then starts with most points on the right branch of their law. */
static void extrapolate(const path_search *search, double *room, zone_arc *arc)
{
    const snapshot *before = search->before;
    const snapshot *older = search->goal->older;
    const double stride = search->goal->dissipation / before->notes[NOTE_LAST_STEP];
    for (size_t i = 0; i < dof_count(search->work->dofs); i++) {
        const double x = before->state.x[i];
        room[i] = x + stride * (x - older->state.x[i]) - search->now->state.x[i];
    }
    arc->guess = room;
    arc->time_change = stride * (time_of(before) - time_of(older));
}

/* The arc-length method, with the dissipation as the length. */
static ecbem_status steer_by_softening(path_search *search, zone_arc arc)
{
    assembled_model *work = search->work;
    const size_t size = dof_count(work->dofs);
    arc.x_rates = arc.weights + size;
    arc.f_rates = arc.x_rates + size;
    for (size_t trial = 0; trial < MOST_TRIALS; trial++) {
        TRY(find_rates(search, arc.f_rates + size, &arc));
        arc.guess = NULL;
        arc.time_change = 0;
        if (trial == 0 && search->goal->older != NULL) {
            extrapolate(search, arc.f_rates + size, &arc);
        }
        TRY(zone_follow_arc(work, search->before, search->now, &arc, search->why));
        TRY(move_time(search, arc.time_change));
        search->now->quantities[ECBEM_AMA_ITERATIONS]++;
        TRY(equilibrium_solve(work, search->before, search->now, search->why));
        if (zone_drift(work, search->before, search->now) <= work->damage_tolerance) {
            TRY(take_readings(search));
            return search->foremost > search->goal->level ? fail(search) : ECBEM_OK;
        }
    }
    return fail(search);
}

static ecbem_status solve(path_search *search)
{
    growth_begin(search->work, search->before, search->now);
    TRY(user_laws_update(search->work, search->before, search->before->state.point_integrity,
                         search->now, search->why));
    TRY(equilibrium_solve(search->work, search->before, search->now, search->why));
    TRY(take_readings(search));
    const dof_map *dofs = search->work->dofs;
    zone_arc arc = {.dissipation = search->goal->dissipation};
    TRY_ALLOCATE(search->why, &search->scratch, arc.weights,
                 4 * dof_count(dofs) + dofs->load_count);
    bool softens;
    /* Steps in time stop short of a peak by up to one least step, which is about the level. */
    TRY(zone_weights_find(search->work, search->before, 2 * search->goal->level, arc.weights,
                          &softens, search->why));
    TRY(softens && search->foremost <= -search->goal->level ? steer_by_softening(search, arc)
        : search->count > 0                                 ? steer_by_tips(search)
                                                            : fail(search));
    if (nucleation_drive(search->work, search->now, false) > 1 + search->goal->level) {
        return fail(search);
    }
    return growth_finish(search->work, search->before, search->now, search->why);
}

ecbem_status path_step_solve(assembled_model *work, const path_goal *goal, const snapshot *before,
                             snapshot *now, message *why)
{
    path_search search = {.work = work, .goal = goal, .before = before, .now = now, .why = why};
    const ecbem_status status = solve(&search);
    arena_free(&search.scratch);
    return status;
}
