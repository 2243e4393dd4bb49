/* Block principal pivoting: guess every branch, solve the linear system, and move all the channels
 * whose guess the solution contradicts. If that cycles, a random half of them move instead.
 * Friction can defeat even that, and then gets new guesses from convex problems. */
#include "optim/network.h"

#include <math.h>

enum {
    REMEMBERED_GUESSES = 32,
    PATIENCE = 40,
    PIVOTS_FOR_FRICTION = 120, /* before its first new guess */
    PIVOTS_FOR_A_GUESS = 12,
    MOST_GUESSES = 100,
    FEW_DRAGS = 4,
    MOST_DRAGS = 500
};

/* Shares of the magnitude. The tolerance rises only while pivoting makes no headway. */
static const double TIGHTEST_TOLERANCE = 1e-12;
static const double LOOSEST_TOLERANCE = 1e-8;

static const double LONG_STRIDE = 1e4;

typedef struct pivoting {
    double tolerance;
    uint64_t guesses[REMEMBERED_GUESSES];
    size_t fewest_wrong;
    size_t since_fewest;
    bool is_random;
    uint64_t seed;
} pivoting;

static uint64_t scramble(uint64_t value)
{
    value = (value ^ (value >> 31)) * 0x9e3779b97f4a7c15U;
    return value ^ (value >> 29);
}

/* A rigid or elastic channel starts to slide when `excess` passes the limit, and a sliding one is
 * held again when it has gone the wrong way. */
static branch slide_or_hold(branch on, double excess, double limit, double travel,
                            double force_margin, double margin)
{
    if (on == BRANCH_FORWARD || on == BRANCH_BACKWARD) {
        return (on == BRANCH_FORWARD ? travel : -travel) < -margin ? BRANCH_HELD : on;
    }
    if (fabs(excess) <= limit + force_margin) {
        return on;
    }
    return excess > 0 ? BRANCH_FORWARD : BRANCH_BACKWARD;
}

/* The partner comes earlier, and has moved already. */
static branch friction_branch(const network *net, size_t index, double force_margin, double margin)
{
    const channel *law = &net->channels[index];
    const double travel = net->x[index] - law->centre;
    if (net->branches[law->partner] != BRANCH_HELD) {
        return BRANCH_FREE;
    }
    if (net->branches[index] == BRANCH_FREE) {
        /* Faces that close outside the cone slide on. To stick would drag them back. */
        if (fabs(travel) > margin - law->limit * net->x[law->partner]) {
            return travel > 0 ? BRANCH_FORWARD : BRANCH_BACKWARD;
        }
        return BRANCH_HELD;
    }
    return slide_or_hold(net->branches[index], net->f[index],
                         law->limit * fmax(0, -net->f[law->partner]), travel, force_margin, margin);
}

static branch better_branch(const network *net, size_t index, double tolerance)
{
    const channel *law = &net->channels[index];
    const branch on = net->branches[index];
    const double margin = tolerance / net->system->scales[index];
    const double force_margin = tolerance * net->system->scales[index];
    switch (law->kind) {
    case CHANNEL_BOUND:
        if (on == BRANCH_HELD) {
            return net->f[index] > force_margin ? BRANCH_FREE : on;
        }
        return net->x[index] < -margin ? BRANCH_HELD : on;
    case CHANNEL_SLIDER:
        return slide_or_hold(on, net->f[index] - law->hardening * law->centre, law->limit,
                             network_slip(net, index) - law->centre, force_margin, margin);
    case CHANNEL_FRICTION:
        return friction_branch(net, index, force_margin, margin);
    default:
        return on;
    }
}

static void note_progress(pivoting *search, size_t iteration, size_t wrong, uint64_t guess)
{
    for (size_t i = 0; i < REMEMBERED_GUESSES; i++) {
        search->is_random = search->is_random || search->guesses[i] == guess;
    }
    search->guesses[iteration % REMEMBERED_GUESSES] = guess;
    search->since_fewest = wrong < search->fewest_wrong ? 0 : search->since_fewest + 1;
    search->fewest_wrong = smaller(search->fewest_wrong, wrong);
    if (search->since_fewest % PATIENCE == PATIENCE - 1) {
        search->tolerance =
            search->is_random ? fmin(10 * search->tolerance, LOOSEST_TOLERANCE) : search->tolerance;
        search->is_random = search->is_random || search->since_fewest > 4 * (size_t)PATIENCE;
    }
}

/* Returns how many channels were on a wrong branch. */
static size_t move_branches(network *net, pivoting *search, size_t iteration, double magnitude)
{
    size_t wrong = 0;
    uint64_t guess = 1;
    for (size_t i = 0; i < net->system->size; i++) {
        const branch better = better_branch(net, i, search->tolerance * magnitude);
        if (better == net->branches[i]) {
            continue;
        }
        wrong++;
        guess = scramble(guess + 4 * i + better);
        search->seed = scramble(search->seed + 1);
        const bool follows_partner = net->channels[i].kind == CHANNEL_FRICTION &&
                                     (better == BRANCH_FREE || net->branches[i] == BRANCH_FREE);
        if (!search->is_random || follows_partner || search->seed >> 63 == 0) {
            net->branches[i] = better;
            tableau_set(&net->table, i, network_line(net, i));
        }
    }
    note_progress(search, iteration, wrong, guess);
    return wrong;
}

/* Pivots until no branch is wrong, at most `budget` times. Anchors that go down stay down, or they
 * would cycle with the contacts. */
static ecbem_status pivot(network *net, const double *amplitudes, size_t budget, bool *is_settled,
                          message *why)
{
    pivoting search = {.tolerance = TIGHTEST_TOLERANCE, .fewest_wrong = NONE};
    for (size_t i = 0; i < net->system->size; i++) {
        tableau_set(&net->table, i, network_line(net, i));
    }
    *is_settled = false;
    for (size_t iteration = 0; !*is_settled && iteration < budget; iteration++) {
        network_drop_anchors(net, iteration == 0);
        TRY(tableau_solve(&net->table, amplitudes, net->x, net->f, why));
        net->iterations++;
        const double magnitude = network_magnitude(net);
        if (!isfinite(magnitude)) {
            net->table.is_filled = false;
            return FAIL(why, ECBEM_NO_CONVERGENCE,
                        "the solution overflows; check the units of the loads");
        }
        *is_settled = move_branches(net, &search, iteration, magnitude) == 0;
    }
    return ECBEM_OK;
}

static size_t most_pivots(const network *net)
{
    return 1000 + 10 * net->system->size;
}

/* Solves with a fixed limit on each force of friction, which is a convex problem, moves each limit
 * halfway to what its pressure then allows, and leaves the branches as a guess. */
static ecbem_status guess_friction(network *net, const double *amplitudes, const channel *laws,
                                   double *limits, message *why)
{
    const size_t size = net->system->size;
    for (size_t i = 0; i < size; i++) {
        if (laws[i].kind == CHANNEL_FRICTION) {
            const channel slider = {.kind = CHANNEL_SLIDER,
                                    .stiffness = INFINITY,
                                    .limit = limits[i],
                                    .centre = laws[i].centre};
            net->channels[i] = limits[i] > 0 ? slider : (channel){.kind = CHANNEL_SPRING};
        }
    }
    bool is_settled;
    const ecbem_status status = pivot(net, amplitudes, most_pivots(net), &is_settled, why);
    for (size_t i = 0; i < size; i++) {
        if (laws[i].kind != CHANNEL_FRICTION) {
            continue;
        }
        net->channels[i] = laws[i];
        if (net->branches[laws[i].partner] != BRANCH_HELD) {
            net->branches[i] = BRANCH_FREE;
        } else if (limits[i] == 0 || net->branches[i] == BRANCH_FREE) {
            net->branches[i] = net->x[i] > laws[i].centre ? BRANCH_FORWARD : BRANCH_BACKWARD;
        }
        limits[i] = (limits[i] + laws[i].limit * fmax(0, -net->f[laws[i].partner])) / 2;
    }
    return status;
}

static ecbem_status pivot_from_guesses(network *net, const double *amplitudes, arena *scratch,
                                       bool *is_settled, message *why)
{
    double *limits;
    TRY_ALLOCATE(why, scratch, limits, net->system->size);
    const channel *laws = arena_copy(scratch, net->channels, net->system->size, sizeof *laws);
    if (laws == NULL) {
        return OUT_OF_MEMORY(why);
    }
    for (size_t guess = 0; !*is_settled && guess < MOST_GUESSES; guess++) {
        TRY(guess_friction(net, amplitudes, laws, limits, why));
        TRY(pivot(net, amplitudes, PIVOTS_FOR_A_GUESS, is_settled, why));
    }
    return ECBEM_OK;
}

static ecbem_status settle(network *net, const double *amplitudes, message *why)
{
    const bool rubs = network_has_friction(net);
    bool is_settled;
    TRY(pivot(net, amplitudes, rubs ? PIVOTS_FOR_FRICTION : most_pivots(net), &is_settled, why));
    if (rubs && !is_settled) {
        arena scratch = {0};
        const ecbem_status status = pivot_from_guesses(net, amplitudes, &scratch, &is_settled, why);
        arena_free(&scratch);
        TRY(status);
        TRY(is_settled ? ECBEM_OK : pivot(net, amplitudes, most_pivots(net), &is_settled, why));
    }
    return is_settled ? ECBEM_OK
                      : FAIL(why, ECBEM_NO_CONVERGENCE,
                             "contact and slip did not settle; take shorter steps");
}

typedef struct dragging {
    double stride; /* the next move, over the stretch of the anchors */
    double last_move;
    double longest_move;
} dragging;

/* Lets a loaded free mode go further and further, until a channel stops it. If it turns back it
 * has overshot, and shorter moves close in. */
static void drag_anchors(network *net, dragging *drag)
{
    double agreement = 0;
    double stretch = 0;
    for (size_t i = 0; i < net->system->size; i++) {
        if (net->channels[i].kind == CHANNEL_ANCHOR) {
            agreement += net->drift[i] * net->f[i];
            net->drift[i] = net->f[i];
            stretch = fmax(stretch, fabs(net->f[i]) / net->system->ground[i]);
        }
    }
    if (agreement < 0 && drag->last_move > 0) {
        *drag = (dragging){.stride = 1, .longest_move = drag->last_move / 4};
    }
    if (drag->stride * stretch > drag->longest_move) {
        drag->stride = fmax(1, drag->longest_move / stretch);
        drag->longest_move = 1.2 * drag->stride * stretch;
    }
    for (size_t i = 0; i < net->system->size; i++) {
        channel *law = &net->channels[i];
        if (law->kind == CHANNEL_ANCHOR) {
            const double share = net->branches[i] == BRANCH_HELD ? drag->stride : 1;
            law->centre += share * (net->x[i] - law->centre);
        }
    }
    drag->last_move = drag->stride * stretch;
    drag->stride *= 4;
}

ecbem_status active_set_solve(network *net, const double *amplitudes, message *why)
{
    dragging drag = {.stride = 1, .longest_move = INFINITY};
    for (size_t drags = 0; drags < MOST_DRAGS; drags++) {
        TRY(settle(net, amplitudes, why));
        if (network_is_adrift(net, drags >= FEW_DRAGS)) {
            if (drag.stride > LONG_STRIDE &&
                dense_largest(net->system->size, net->x) > net->reach) {
                return FAIL(why, ECBEM_NO_EQUILIBRIUM,
                            "nothing holds a body against its loads any more");
            }
            drag_anchors(net, &drag);
        } else if (tableau_verify(&net->table, amplitudes, net->x, net->f)) {
            net->largest = network_magnitude(net);
            return ECBEM_OK;
        }
    }
    return FAIL(why, ECBEM_NO_CONVERGENCE,
                "a loose body did not come to rest; hold it by a pin, or take shorter steps");
}
