/* Block principal pivoting: guess every branch, solve the linear system, and move all the dofs
 * whose guess the solution contradicts. That mostly takes a few solves, but it can cycle, and it
 * cannot move a loose body. Lemke's method then goes on from its best guess. */
#include "contact/branches.h"
#include "contact/lemke.h"

#include <math.h>
#include <string.h>

enum {
    PATIENCE = 30, /* solves in a row that leave no fewer dofs wrong, and none much less so */
    DOFS_PER_PATIENCE = 10, /* since Lemke's method may turn each dof several times */
    ROUNDING_PATIENCE = 3,  /* once the best guess would pass */
    MOST_ATTEMPTS = 6,
    DOFS_PER_NODE = 2,
    SHORT_ROW = 3
};

/* Shares of the magnitude by which a dof may pass a corner: at once, and when no pivot helps. */
static const double TOLERANCE = 1e-12;
static const double STALLED_TOLERANCE = 1e-10;
static const double LOOSEST_TOLERANCE = 1e-8;

/* Returns how far the dof has passed a corner of its branch, or 0, and the branch beyond it. */
static double overshoot(const contact_problem *contact, size_t index, branch *beyond)
{
    corner ends[MOST_CORNERS];
    double worst = 0;
    *beyond = contact->branches[index];
    if (contact->dof_laws[index].kind == DOF_SUPPORT) {
        return 0;
    }
    for (size_t k = branch_corners(contact, index, ends); k-- > 0;) {
        const double margin = corner_margin(contact, index, &ends[k]);
        if (-margin > worst) {
            worst = -margin;
            *beyond = ends[k].beyond;
        }
    }
    return worst;
}

static double worst_overshoot(const contact_problem *contact)
{
    double worst = 0;
    for (size_t i = 0; i < contact->system->size; i++) {
        branch beyond;
        const double own =
            contact->dof_laws[i].kind == DOF_SPRING ? 0 : overshoot(contact, i, &beyond);
        worst = own > worst ? own : worst;
    }
    return worst;
}

/* The partner comes earlier, and has moved already. */
static branch better_branch(const contact_problem *contact, size_t index, double tolerance)
{
    const dof_law *law = &contact->dof_laws[index];
    if (law->kind == DOF_FRICTION && contact->branches[law->partner] != BRANCH_HELD) {
        return BRANCH_FREE;
    }
    if (law->kind == DOF_FRICTION && contact->branches[index] == BRANCH_FREE) {
        /* Faces that close outside the cone slide on. To stick would drag them back. */
        const double travel = contact->x[index] - law->centre;
        const double cone =
            tolerance / contact->system->scales[index] - law->limit * contact->x[law->partner];
        return fabs(travel) <= cone ? BRANCH_HELD : travel > 0 ? BRANCH_FORWARD : BRANCH_BACKWARD;
    }
    branch beyond;
    return overshoot(contact, index, &beyond) > tolerance ? beyond : contact->branches[index];
}

/* How far the faces of a dof have passed through each other, or 0. Under a spring that is stiffer
 * than the bodies it is 0 too, since closing that changes little. */
static double penetration(const contact_problem *contact, size_t index, double tolerance)
{
    branch beyond;
    if (index >= contact->system->size || contact->dof_laws[index].kind != DOF_BOUND ||
        contact->branches[index] == BRANCH_HELD ||
        contact->dof_laws[index].stiffness >
            contact->system->scales[index] * contact->system->scales[index]) {
        return 0;
    }
    const double depth = overshoot(contact, index, &beyond);
    return depth > tolerance ? depth : 0;
}

/* A slender body that dips through another mostly comes to rest on a few points, and if all of its
 * nodes closed they would peel off again one by one. So a long row of them closes at its deepest
 * alone, and if `is_wary` only once no faces pull. This marks the others. */
static void mark_waiting(const contact_problem *contact, double tolerance, bool is_wary,
                         double *waits)
{
    bool opens = false;
    for (size_t i = 0; is_wary && !opens && i < contact->system->size; i++) {
        branch beyond;
        opens = contact->dof_laws[i].kind == DOF_BOUND && contact->branches[i] == BRANCH_HELD &&
                overshoot(contact, i, &beyond) > tolerance;
    }
    for (size_t first = 0; first < contact->system->size;) {
        size_t end = first;
        size_t deepest = first;
        for (; penetration(contact, end, tolerance) > 0; end += DOFS_PER_NODE) {
            deepest = contact->x[end] < contact->x[deepest] ? end : deepest;
        }
        for (size_t i = first; i <= end && i < contact->system->size; i++) {
            waits[i] = (end - first) / DOFS_PER_NODE > SHORT_ROW && i < end &&
                       (opens || i != deepest) && (i - first) % DOFS_PER_NODE == 0;
        }
        first = end + 1;
    }
}

/* Returns how many dofs were on a wrong branch. */
static size_t move_branches(contact_problem *contact, double tolerance, bool is_wary)
{
    size_t wrong = 0;
    double *waits = contact->scratch;
    mark_waiting(contact, tolerance, is_wary, waits);
    for (size_t i = 0; i < contact->system->size; i++) {
        const branch better = better_branch(contact, i, tolerance);
        wrong += better != contact->branches[i];
        if (better != contact->branches[i] && waits[i] == 0) {
            branch_enter(contact, i, better);
        }
    }
    return wrong;
}

static ecbem_status solve_on_branches(contact_problem *contact, const double *amplitudes,
                                      message *why)
{
    TRY(linear_solve(contact->linear, amplitudes, contact->x, contact->f, why));
    contact->iterations++;
    if (!isfinite(contact_magnitude(contact))) {
        linear_reset(contact->linear);
        return FAIL(why, ECBEM_NO_CONVERGENCE,
                    "the solution overflows; check the units of the loads");
    }
    return ECBEM_OK;
}

static bool is_within(const contact_problem *contact, double tolerance)
{
    return worst_overshoot(contact) <= tolerance * contact_magnitude(contact);
}

/* Leaves the solution of its best guess. Supports that go down stay down, or they would cycle with
 * the contacts. */
static ecbem_status pivot_in_blocks(contact_problem *contact, const double *amplitudes,
                                    bool *is_settled, message *why)
{
    double least_overshoot = INFINITY;
    size_t fewest_wrong = NONE;
    bool is_wary = false;
    branches_enter(contact, contact->branches);
    for (size_t in_vain = 0; in_vain < PATIENCE + contact->system->size / DOFS_PER_PATIENCE;) {
        TRY(contact_engage_supports(contact, fewest_wrong == NONE, why));
        TRY(solve_on_branches(contact, amplitudes, why));
        const double tolerance = TOLERANCE * contact_magnitude(contact);
        const double worst = worst_overshoot(contact);
        *is_settled = worst <= tolerance;
        if (*is_settled) {
            return ECBEM_OK;
        }
        const bool is_closer = worst < least_overshoot / 2;
        if (worst <= least_overshoot) {
            least_overshoot = worst;
            memcpy(contact->guess, contact->branches, contact->system->size * sizeof(branch));
        }
        const size_t wrong = move_branches(contact, tolerance, is_wary);
        in_vain = wrong < fewest_wrong || is_closer ? 0 : in_vain + 1;
        is_wary = is_wary || in_vain > 1;
        if (in_vain > ROUNDING_PATIENCE &&
            least_overshoot <= STALLED_TOLERANCE * contact_magnitude(contact)) {
            break;
        }
        fewest_wrong = smaller(fewest_wrong, wrong);
    }
    branches_enter(contact, contact->guess);
    contact->supports_are_stale = true;
    TRY(solve_on_branches(contact, amplitudes, why));
    *is_settled = is_within(contact, STALLED_TOLERANCE);
    return ECBEM_OK;
}

typedef enum outcome {
    UNSETTLED,
    SETTLED,
    MECHANISM
} outcome;

static ecbem_status settle(contact_problem *contact, const double *amplitudes, outcome *found,
                           message *why)
{
    *found = SETTLED;
    bool is_settled = true;
    /* The second round lifts the supports that contacts have relieved since. */
    for (size_t round = 0; round < 2 && is_settled; round++) {
        TRY(pivot_in_blocks(contact, amplitudes, &is_settled, why));
        if (is_settled && !contact_is_unbalanced(contact, 0)) {
            return ECBEM_OK;
        }
    }
    bool is_mechanism;
    TRY(lemke_find_branches(contact, amplitudes, &is_mechanism, why));
    TRY(contact_engage_supports(contact, true, why));
    TRY(solve_on_branches(contact, amplitudes, why));
    /* In a mechanism that displacements drive, every force is rounding. */
    if (contact_is_unbalanced(contact, contact->is_forced ? 0 : LOOSEST_TOLERANCE) ||
        !is_within(contact, LOOSEST_TOLERANCE)) {
        /* So large a motion hides the force on a support in its rounding, and no path starts. */
        is_mechanism =
            is_mechanism || dense_largest(contact->system->size, contact->x) > contact->reach;
        *found = is_mechanism && contact->is_forced ? MECHANISM : UNSETTLED;
    }
    return ECBEM_OK;
}

/* A loose body that hangs by two close points moves so far that their pull passes for rounding. */
static bool hangs_by_contact(const contact_problem *contact)
{
    const size_t size = contact->system->size;
    double pull = 0;
    for (size_t i = 0; i < size; i++) {
        const bool is_closed =
            contact->dof_laws[i].kind == DOF_BOUND && contact->branches[i] == BRANCH_HELD;
        pull = is_closed ? fmax(pull, contact->f[i] - contact->dof_laws[i].offset) : pull;
    }
    return pull > dense_largest(size, contact->f) / 8 && contact->is_forced &&
           dense_largest(size, contact->x) > contact->reach;
}

ecbem_status active_set_solve(contact_problem *contact, const double *amplitudes, message *why)
{
    for (size_t attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        outcome found;
        TRY(settle(contact, amplitudes, &found, why));
        if (found == UNSETTLED) {
            linear_reset(contact->linear);
        } else if (linear_verify(contact->linear, amplitudes, contact->x, contact->f)) {
            contact->largest = contact_magnitude(contact);
            return found == SETTLED && !hangs_by_contact(contact)
                       ? ECBEM_OK
                       : FAIL(why, ECBEM_NO_EQUILIBRIUM,
                              "nothing holds a body against its loads any more");
        }
    }
    return FAIL(why, ECBEM_NO_CONVERGENCE,
                "rounding kept contact and slip from settling; hold loose bodies by a pin");
}
