#include "stepping/path_step.h"

#include "energy/equilibrium.h"
#include "fracture/cohesive_tip.h"
#include "fracture/nucleation.h"
#include "fracture/release_rate.h"
#include "fracture/softening.h"
#include "stepping/ama.h"
#include "stepping/growth.h"

#include <string.h>

enum {
    MOST_TRIALS = 30
};

/* A share of the time, for the rate of the amplitudes. */
static const double TIME_DIFFERENCE = 1e-5;
static const double SOFTENING_TOLERANCE = 1e-9;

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
    itinerary_amplitudes(search->goal->route, search->before, search->goal->row_time, time,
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
        if (tip_is_driven(paths, state, tip)) {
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

static void advance_tips(const path_search *search)
{
    double toughness = 0;
    for (size_t k = 0; k < search->count; k++) {
        const double *rates = search->tips[k].reading.rates;
        toughness += is_critical(search, k) ? rates[0] + rates[1] : 0;
    }
    for (size_t k = 0; k < search->count; k++) {
        read_tip *own = &search->tips[k];
        const double distance = is_critical(search, k) ? search->goal->dissipation / toughness : 0;
        own->reading.trace.margin = 0;
        (void)tip_move(search->work, search->before, &own->reading.trace, distance, &own->tip,
                       search->now);
    }
    cohesive_tips_hold_back(search->work, search->before, &search->now->state);
}

/* By the secant method. The first slope is that of rates that go as the square of the time. */
static ecbem_status steer_by_tips(path_search *search)
{
    double slope = 2 / search->now->quantities[ECBEM_TIME];
    double change = 0;
    advance_tips(search);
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

static ecbem_status steer_by_softening(path_search *search)
{
    assembled_model *work = search->work;
    const dof_map *dofs = work->dofs;
    snapshot *now = search->now;
    softening_goal goal = {.before = search->before, .dissipation = search->goal->dissipation};
    TRY_ALLOCATE(search->why, &search->scratch, goal.weights, dof_count(dofs));
    TRY_ALLOCATE(search->why, &search->scratch, goal.later_amplitudes, dofs->load_count);
    memcpy(work->ceiling, search->before->state.integrity, dofs->damage_count * sizeof(double));
    if (!softening_weigh(work, now, goal.weights)) {
        return fail(search);
    }
    for (size_t trial = 0; trial < MOST_TRIALS; trial++) {
        const double time = now->quantities[ECBEM_TIME];
        double change;
        goal.delay = TIME_DIFFERENCE * time;
        memcpy(goal.later_amplitudes, now->amplitudes, dofs->load_count * sizeof(double));
        set_time(search, time + goal.delay, goal.later_amplitudes);
        memcpy(work->proposal, now->state.integrity, dofs->damage_count * sizeof(double));
        TRY(softening_steer(work, &goal, now, &change, search->why));
        memcpy(now->state.integrity, work->proposal, dofs->damage_count * sizeof(double));
        TRY(move_time(search, change));
        now->quantities[ECBEM_AMA_ITERATIONS]++;
        TRY(equilibrium_solve(work, search->before, now, search->why));
        if (softening_error(work, now) < SOFTENING_TOLERANCE) {
            TRY(take_readings(search));
            return search->foremost > search->goal->level ? fail(search) : ECBEM_OK;
        }
    }
    return fail(search);
}

static ecbem_status solve(path_search *search)
{
    growth_begin(search->work, search->before, search->now);
    TRY(equilibrium_solve(search->work, search->before, search->now, search->why));
    TRY(take_readings(search));
    TRY(search->foremost > -search->goal->level ? steer_by_tips(search)
                                                : steer_by_softening(search));
    if (nucleation_drive(search->work, search->now) > 1 + search->goal->level) {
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
