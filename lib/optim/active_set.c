/* Block principal pivoting: guess every branch, solve the linear system, and move all the channels
 * whose guess the solution contradicts. If that cycles, a random half of them move instead. */
#include "optim/network.h"

#include <math.h>

enum {
    REMEMBERED_GUESSES = 32,
    PATIENCE = 40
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
    double stride; /* by which anchors are dragged */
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

/* Lets a loaded free mode go further and further, until a channel stops it. */
static void drag_anchors(network *net, pivoting *search)
{
    for (size_t i = 0; i < net->system->size; i++) {
        channel *law = &net->channels[i];
        if (law->kind == CHANNEL_ANCHOR && net->branches[i] == BRANCH_HELD) {
            law->centre += search->stride * (net->x[i] - law->centre);
            tableau_set(&net->table, i, network_line(net, i));
        }
    }
    search->stride *= 4;
}

ecbem_status active_set_solve(network *net, const double *amplitudes, message *why)
{
    const size_t size = net->system->size;
    const size_t most_iterations = 1000 + 10 * size;
    pivoting search = {.tolerance = TIGHTEST_TOLERANCE, .fewest_wrong = NONE, .stride = 1};
    for (size_t i = 0; i < size; i++) {
        tableau_set(&net->table, i, network_line(net, i));
    }
    for (size_t iteration = 0; iteration < most_iterations; iteration++) {
        network_drop_anchors(net);
        TRY(tableau_solve(&net->table, amplitudes, net->x, net->f, why));
        net->iterations++;
        const double magnitude = network_magnitude(net);
        if (!isfinite(magnitude)) {
            net->table.is_filled = false;
            return FAIL(why, ECBEM_NO_CONVERGENCE,
                        "the solution overflows; check the units of the loads");
        }
        if (move_branches(net, &search, iteration, magnitude) > 0) {
            continue;
        }
        if (network_is_adrift(net)) {
            if (search.stride > LONG_STRIDE && dense_largest(size, net->x) > net->reach) {
                return FAIL(why, ECBEM_NO_EQUILIBRIUM,
                            "nothing holds a body against its loads any more");
            }
            drag_anchors(net, &search);
        } else if (tableau_verify(&net->table, amplitudes, net->x, net->f)) {
            net->largest = magnitude;
            return ECBEM_OK;
        }
    }
    return FAIL(why, ECBEM_NO_CONVERGENCE,
                "contact and slip did not settle in %zu iterations; take shorter steps",
                most_iterations);
}
