/* Block principal pivoting: guess every branch, solve the linear system, and move all the dofs
 * whose guess the solution contradicts. If that cycles, a random half of them move instead.
 * Friction can defeat even that, and then gets new guesses from convex problems. */
#include "contact/contact_problem.h"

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

/* A rigid or elastic dof starts to slide when `excess` passes the limit, and a sliding one is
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
static branch friction_branch(const contact_problem *contact, size_t index, double force_margin,
                              double margin)
{
    const dof_law *law = &contact->dof_laws[index];
    const double travel = contact->x[index] - law->centre;
    if (contact->branches[law->partner] != BRANCH_HELD) {
        return BRANCH_FREE;
    }
    if (contact->branches[index] == BRANCH_FREE) {
        /* Faces that close outside the cone slide on. To stick would drag them back. */
        if (fabs(travel) > margin - law->limit * contact->x[law->partner]) {
            return travel > 0 ? BRANCH_FORWARD : BRANCH_BACKWARD;
        }
        return BRANCH_HELD;
    }
    return slide_or_hold(contact->branches[index],
                         contact->f[index] - law->stiffness * contact->x[index],
                         law->limit * fmax(0, -contact->f[law->partner]), travel, force_margin,
                         margin);
}

static branch better_branch(const contact_problem *contact, size_t index, double tolerance)
{
    const dof_law *law = &contact->dof_laws[index];
    const branch on = contact->branches[index];
    const double margin = tolerance / contact->system->scales[index];
    const double force_margin = tolerance * contact->system->scales[index];
    switch (law->kind) {
    case DOF_BOUND:
        if (on == BRANCH_HELD) {
            return contact->f[index] > force_margin ? BRANCH_FREE : on;
        }
        return contact->x[index] < -margin ? BRANCH_HELD : on;
    case DOF_SLIDER:
        return slide_or_hold(on, contact->f[index] - law->hardening * law->centre, law->limit,
                             contact_slip(contact, index) - law->centre, force_margin, margin);
    case DOF_FRICTION:
        return friction_branch(contact, index, force_margin, margin);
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

/* Returns how many dofs were on a wrong branch. */
static size_t move_branches(contact_problem *contact, pivoting *search, size_t iteration,
                            double magnitude)
{
    size_t wrong = 0;
    uint64_t guess = 1;
    for (size_t i = 0; i < contact->system->size; i++) {
        const branch better = better_branch(contact, i, search->tolerance * magnitude);
        if (better == contact->branches[i]) {
            continue;
        }
        wrong++;
        guess = scramble(guess + 4 * i + better);
        search->seed = scramble(search->seed + 1);
        const bool follows_partner = contact->dof_laws[i].kind == DOF_FRICTION &&
                                     (better == BRANCH_FREE || contact->branches[i] == BRANCH_FREE);
        if (!search->is_random || follows_partner || search->seed >> 63 == 0) {
            contact->branches[i] = better;
            linear_set(contact->linear, i, contact_line(contact, i));
        }
    }
    note_progress(search, iteration, wrong, guess);
    return wrong;
}

/* Pivots until no branch is wrong, at most `budget` times. Supports that go down stay down, or they
 * would cycle with the contacts. */
static ecbem_status pivot(contact_problem *contact, const double *amplitudes, size_t budget,
                          bool *is_settled, message *why)
{
    pivoting search = {.tolerance = TIGHTEST_TOLERANCE, .fewest_wrong = NONE};
    for (size_t i = 0; i < contact->system->size; i++) {
        linear_set(contact->linear, i, contact_line(contact, i));
    }
    *is_settled = false;
    for (size_t iteration = 0; !*is_settled && iteration < budget; iteration++) {
        contact_engage_supports(contact, iteration == 0);
        TRY(linear_solve(contact->linear, amplitudes, contact->x, contact->f, why));
        contact->iterations++;
        const double magnitude = contact_magnitude(contact);
        if (!isfinite(magnitude)) {
            linear_reset(contact->linear);
            return FAIL(why, ECBEM_NO_CONVERGENCE,
                        "the solution overflows; check the units of the loads");
        }
        *is_settled = move_branches(contact, &search, iteration, magnitude) == 0;
    }
    return ECBEM_OK;
}

static size_t most_pivots(const contact_problem *contact)
{
    return 1000 + 10 * contact->system->size;
}

/* Solves with a fixed limit on each force of friction, which is a convex problem, moves each limit
 * halfway to what its pressure then allows, and leaves the branches as a guess. */
static ecbem_status guess_friction(contact_problem *contact, const double *amplitudes,
                                   const dof_law *laws, double *limits, message *why)
{
    const size_t size = contact->system->size;
    for (size_t i = 0; i < size; i++) {
        if (laws[i].kind == DOF_FRICTION) {
            const dof_law slider = {.kind = DOF_SLIDER,
                                    .stiffness = INFINITY,
                                    .hardening = laws[i].stiffness,
                                    .limit = limits[i],
                                    .centre = laws[i].centre};
            const dof_law spring = {.kind = DOF_SPRING, .stiffness = laws[i].stiffness};
            contact->dof_laws[i] = limits[i] > 0 ? slider : spring;
        }
    }
    bool is_settled;
    const ecbem_status status = pivot(contact, amplitudes, most_pivots(contact), &is_settled, why);
    for (size_t i = 0; i < size; i++) {
        if (laws[i].kind != DOF_FRICTION) {
            continue;
        }
        contact->dof_laws[i] = laws[i];
        if (contact->branches[laws[i].partner] != BRANCH_HELD) {
            contact->branches[i] = BRANCH_FREE;
        } else if (limits[i] == 0 || contact->branches[i] == BRANCH_FREE) {
            contact->branches[i] =
                contact->x[i] > laws[i].centre ? BRANCH_FORWARD : BRANCH_BACKWARD;
        }
        limits[i] = (limits[i] + laws[i].limit * fmax(0, -contact->f[laws[i].partner])) / 2;
    }
    return status;
}

static ecbem_status pivot_from_guesses(contact_problem *contact, const double *amplitudes,
                                       arena *scratch, bool *is_settled, message *why)
{
    double *limits;
    TRY_ALLOCATE(why, scratch, limits, contact->system->size);
    const dof_law *laws =
        arena_copy(scratch, contact->dof_laws, contact->system->size, sizeof *laws);
    if (laws == NULL) {
        return OUT_OF_MEMORY(why);
    }
    for (size_t guess = 0; !*is_settled && guess < MOST_GUESSES; guess++) {
        TRY(guess_friction(contact, amplitudes, laws, limits, why));
        TRY(pivot(contact, amplitudes, PIVOTS_FOR_A_GUESS, is_settled, why));
    }
    return ECBEM_OK;
}

static ecbem_status settle(contact_problem *contact, const double *amplitudes, message *why)
{
    const bool rubs = contact_has_friction(contact);
    bool is_settled;
    TRY(pivot(contact, amplitudes, rubs ? PIVOTS_FOR_FRICTION : most_pivots(contact), &is_settled,
              why));
    if (rubs && !is_settled) {
        arena scratch = {0};
        const ecbem_status status =
            pivot_from_guesses(contact, amplitudes, &scratch, &is_settled, why);
        arena_free(&scratch);
        TRY(status);
        TRY(is_settled ? ECBEM_OK
                       : pivot(contact, amplitudes, most_pivots(contact), &is_settled, why));
    }
    return is_settled ? ECBEM_OK
                      : FAIL(why, ECBEM_NO_CONVERGENCE,
                             "contact and slip did not settle; take shorter steps");
}

typedef struct dragging {
    double stride; /* the next move, over the stretch of the supports */
    double last_move;
    double longest_move;
} dragging;

/* Lets a loaded free mode go further and further, until a dof stops it. If it turns back it
 * has overshot, and shorter moves close in. */
static void move_supports(contact_problem *contact, dragging *drag)
{
    double agreement = 0;
    double stretch = 0;
    for (size_t i = 0; i < contact->system->size; i++) {
        if (contact->dof_laws[i].kind == DOF_SUPPORT) {
            agreement += contact->drift[i] * contact->f[i];
            contact->drift[i] = contact->f[i];
            stretch = fmax(stretch, fabs(contact->f[i]) / contact->system->ground[i]);
        }
    }
    if (agreement < 0 && drag->last_move > 0) {
        *drag = (dragging){.stride = 1, .longest_move = drag->last_move / 4};
    }
    if (drag->stride * stretch > drag->longest_move) {
        drag->stride = fmax(1, drag->longest_move / stretch);
        drag->longest_move = 1.2 * drag->stride * stretch;
    }
    for (size_t i = 0; i < contact->system->size; i++) {
        dof_law *law = &contact->dof_laws[i];
        if (law->kind == DOF_SUPPORT) {
            const double share = contact->branches[i] == BRANCH_HELD ? drag->stride : 1;
            law->centre += share * (contact->x[i] - law->centre);
        }
    }
    drag->last_move = drag->stride * stretch;
    drag->stride *= 4;
}

ecbem_status active_set_solve(contact_problem *contact, const double *amplitudes, message *why)
{
    dragging drag = {.stride = 1, .longest_move = INFINITY};
    for (size_t drags = 0; drags < MOST_DRAGS; drags++) {
        TRY(settle(contact, amplitudes, why));
        if (contact_is_unbalanced(contact, drags >= FEW_DRAGS)) {
            if (drag.stride > LONG_STRIDE &&
                dense_largest(contact->system->size, contact->x) > contact->reach) {
                return FAIL(why, ECBEM_NO_EQUILIBRIUM,
                            "nothing holds a body against its loads any more");
            }
            move_supports(contact, &drag);
        } else if (linear_verify(contact->linear, amplitudes, contact->x, contact->f)) {
            contact->largest = contact_magnitude(contact);
            return ECBEM_OK;
        }
    }
    return FAIL(why, ECBEM_NO_CONVERGENCE,
                "a loose body did not come to rest; hold it by a pin, or take shorter steps");
}
