#include "energy/rotations/turned_newton.h"

#include "energy/rotations/linearisation.h"
#include "energy/rotations/separations.h"
#include "energy/rotations/stability.h"
#include "energy/rotations/turned_loads.h"
#include "linear/tangent_loads.h"

#include <string.h>

enum {
    MOST_ITERATIONS = 200,
    /* At a bifurcation one mode has no stiffness, and never settles. So after so many iterations,
     * springs of the tolerance times the resultants hold it. A state that is calm on those is an
     * equilibrium, and stable, under loads that differ by less than that share. */
    PATIENCE = 40,
    CALM_ITERATIONS = 8
};

/* In one iteration, in radians. The tangent to a circle then leaves it by an eighth. */
static const double MOST_TURN = 0.5;
/* An old tangent converges by the angle that has passed, and by the share that the stiffness has
 * changed. At these it gains a digit in about one iteration, and in two. */
static const double MOST_AGE = 0.1;
static const double SLOWEST = 0.3;
/* Springs of the resultants themselves cancel any loss of stiffness. Less is tried first, since the
 * iteration leaves a saddle the faster the less they are. */
static const double LEAST_DAMPING = 1.0 / 4096;
static const double MOST_DAMPING = 16;
/* In radians: the first push away from an unstable equilibrium. It doubles until that is left. */
static const double FIRST_PUSH = 1e-3;
/* A relative change below this that no longer falls is rounding. */
static const double ROUNDING = 1e-5;
/* The strain that rounding leaves in a turn of one radian, or in a shift by the size of the body,
 * over that. */
static const double STRAIN_OF_A_MOTION = 1e-6;
/* An unloaded body would otherwise converge until it underflows. */
static const double LEAST_STRAIN = 1e-15;

typedef struct turning_search {
    assembled_model *work;
    turned_model *own;
    snapshot *now;
    message *why;
    arena scratch;
    double *elastic; /* the resultants of the strains of the pose */
    double *motion;
    double *turns;        /* of the frames in that */
    double *last_turns;   /* and in the last one that was taken */
    double *change;       /* of the resultants */
    branch *branches;     /* of the last solution */
    double sizes[2];      /* the largest strain and angle so far */
    double damping;       /* of the last tangent that needed any */
    double least_damping; /* of the next */
    double holding;       /* the damping that counts as none */
    size_t calm_count;
    double push;  /* or 0 before the first */
    double trust; /* the most that the next move may turn */
    double last_error;
    double idle_error; /* of the last move, if turns count only by the strain of their square */
    bool is_fresh;     /* the tangent is that of the iterate */
    bool is_probed;
} turning_search;

static ecbem_status begin(turning_search *search)
{
    const turned_model *own = search->own;
    const size_t samples = turned_sample_count(own);
    const size_t size = dof_count(own->dofs);
    TRY_ALLOCATE(search->why, &search->scratch, search->elastic, 4 * samples);
    TRY_ALLOCATE(search->why, &search->scratch, search->motion, own->nodal_count);
    TRY_ALLOCATE(search->why, &search->scratch, search->turns, 2 * turned_frame_count(own));
    TRY_ALLOCATE(search->why, &search->scratch, search->branches, size);
    search->change = search->elastic + 2 * samples;
    search->last_turns = search->turns + turned_frame_count(own);
    search->last_error = INFINITY;
    search->trust = MOST_TURN;
    memcpy(search->branches, search->work->contact.branches, size * sizeof(branch));
    memcpy(own->pair_forces, search->now->state.f, size * sizeof(double));
    /* For a pose from another mesh, those of the last solve are the best guess. */
    if (*search->now->pose.is_interpolated == 0) {
        turned_model_load(own, search->now->pose);
    }
    return ECBEM_OK;
}

/* Without damping if that is definite, and otherwise with about the least that makes it so. */
static ecbem_status linearise(turning_search *search)
{
    contact_problem *contact = &search->work->contact;
    if (search->push == 0) {
        stability_open_contacts(search->own, contact);
    }
    search->is_fresh = search->is_probed = true;
    double damping = fmax(search->least_damping, search->holding);
    while (damping <= MOST_DAMPING) {
        bool is_definite;
        TRY(linearisation_renew(search->own, search->now->pose, damping, contact, &is_definite,
                                search->why));
        if (is_definite) {
            search->damping = damping;
            return ECBEM_OK;
        }
        damping = damping == 0 ? fmax(search->damping / 4, LEAST_DAMPING) : 4 * damping;
    }
    return FAIL(search->why, ECBEM_NO_CONVERGENCE, "the tangent of the bodies is singular");
}

static ecbem_status review_tangent(turning_search *search)
{
    turned_model *own = search->own;
    double change = 0;
    search->is_fresh = false;
    own->has_tangent = own->has_tangent && linearisation_age(own) <= MOST_AGE;
    if (own->has_tangent && !search->is_probed) {
        stability_open_contacts(own, &search->work->contact);
        TRY(stability_find_change(own, &search->work->contact, &change, search->why));
        search->is_probed = true;
    }
    return own->has_tangent && change <= SLOWEST ? ECBEM_OK : linearise(search);
}

/* The resultants of the iterate act in the present attitude, and what the strains differ from them
 * by in that of the tangent. Likewise the forces of the dofs. */
static ecbem_status set_imbalance(const turning_search *search, arena *scratch)
{
    const turned_model *own = search->own;
    const dof_map *dofs = own->dofs;
    const pose at = search->now->pose;
    const size_t column = dofs->load_count + COLUMN_IMBALANCE;
    const size_t count = 2 * turned_sample_count(own);
    sparse_rows rows;
    TRY(separations_find(own, at, scratch, &rows, matrix_at(own->system.load_response, 0, column),
                         search->why));
    turned_find_strains(own, at.amplitudes, own->by_sample[0]);
    turned_resist(own, own->by_sample[0], search->elastic);
    double *misfit = memcpy(own->by_sample[0], search->elastic, count * sizeof(double));
    dense_add(count, -1, own->resultants, misfit);

    double *excess = own->nodal[0];
    turned_find_excess(own, at, &rows, own->pair_forces, excess);
    turned_push(own, true, misfit, own->by_frame[0], excess);
    for (size_t i = 0; i < dof_count(dofs); i++) {
        sparse_scatter(&own->rows, i, -own->pair_forces[i], excess);
    }
    double *forces = memset(own->nodal[1], 0, own->nodal_count * sizeof(double));
    dense_add(own->nodal_count, -1, excess, forces);
    linearisation_set_forces(own, column, forces);
    tangent_loads_renew(search->work->contact.linear, column);
    return ECBEM_OK;
}

/* An iteration that all but stands still on a damped tangent is at a saddle. */
static ecbem_status set_push(turning_search *search)
{
    const turned_model *own = search->own;
    double *push = &own->rises[own->dofs->load_count + COLUMN_PROBE];
    const double next = fmin(fmax(2 * search->push, FIRST_PUSH), search->trust / 2);
    const double turn = dense_largest(turned_frame_count(own), search->last_turns);
    *push = 0;
    if (own->has_tangent || search->damping <= search->holding || isinf(search->last_error) ||
        turn > 4 * next) {
        search->push = fmin(search->push, FIRST_PUSH / 2);
        return ECBEM_OK;
    }
    const bool has_way = search->push > 0 || turn > ROUNDING * FIRST_PUSH;
    *push = search->push = next;
    return stability_find_mode(own, &search->work->contact, has_way ? search->last_turns : NULL,
                               search->why);
}

static ecbem_status solve_tangent(turning_search *search, contact_solver solve)
{
    const turned_model *own = search->own;
    const snapshot *now = search->now;
    const size_t loads = own->dofs->load_count;
    /* Without resultants the tangent knows no stiffening, and would overshoot. */
    const bool waits = *now->pose.is_interpolated != 0 && search->is_fresh;
    for (size_t load = 0; load < loads; load++) {
        own->rises[load] = waits ? 0 : now->amplitudes[load] - now->pose.amplitudes[load];
    }
    own->rises[loads + COLUMN_IMBALANCE] = 1;
    TRY(set_push(search));
    arena scratch = {0};
    const ecbem_status status = set_imbalance(search, &scratch);
    arena_free(&scratch);
    TRY(status);
    search->work->iterations++;
    return solve(search->work, own->rises, search->why);
}

/* Returns the size of the move, relative to that of the strains and of the angles. */
static double find_move(turning_search *search)
{
    const turned_model *own = search->own;
    const contact_problem *contact = &search->work->contact;
    const size_t count = 2 * turned_sample_count(own);
    linearisation_recover(own, contact->linear, own->rises, contact->x, contact->f, search->motion,
                          search->turns);
    double *gradients = memset(own->by_sample[0], 0, count * sizeof(double));
    double angle = search->sizes[1];
    double shift = 0;
    for (size_t index = 0; index < own->dofs->part_count; index++) {
        const turned_part *part = &own->parts[index];
        attitude_vary(&part->linearised, search->motion + 2 * own->dofs->first_node[index],
                      search->turns + part->first_frame, gradients + 2 * part->first_sample);
        angle = fmax(angle, dense_largest(part->frames->frame_count, part->present.angles));
        shift = fmax(shift, dense_largest(2 * part->frames->node_count,
                                          search->now->pose.displacements +
                                              2 * own->dofs->first_node[index]) /
                                part->frames->problem->radius);
    }
    turned_add_expansion(own, own->rises, -1, gradients);
    turned_resist(own, gradients, search->change);
    dense_add(count, 1, search->elastic, search->change);
    dense_add(count, -1, own->resultants, search->change);

    const double strain = turned_strain(own, search->change);
    const double turn = dense_largest(turned_frame_count(own), search->turns);
    search->sizes[0] = fmax(search->sizes[0], turned_strain(own, own->resultants));
    search->sizes[1] = angle;
    const double size =
        fmax(search->sizes[0], STRAIN_OF_A_MOTION * fmax(angle, shift)) + LEAST_STRAIN;
    search->idle_error = fmax(strain, turn * turn) / size;
    return fmax(strain / fmax(strain, size), turn / fmax(turn, fmax(angle, size)));
}

/* Long moves to and fro straddle the equilibrium, as they do where a column has barely buckled. */
static double trusted_share(turning_search *search)
{
    const size_t frames = turned_frame_count(search->own);
    const double turn = dense_largest(frames, search->turns);
    if (dense_dot(frames, search->turns, search->last_turns) < 0 && turn > search->trust / 2) {
        search->trust /= 2;
    } else if (turn > search->trust) {
        search->trust = fmin(1.25 * search->trust, MOST_TURN);
    }
    return fmin(1, search->trust / turn);
}

/* Returns whether the loads are reached. */
static bool take_move(turning_search *search)
{
    const turned_model *own = search->own;
    const dof_map *dofs = own->dofs;
    const contact_problem *contact = &search->work->contact;
    const pose at = search->now->pose;
    const size_t frames = turned_frame_count(own);
    const double share = trusted_share(search);
    bool has_arrived = share == 1;
    dense_add(own->nodal_count, share, search->motion, at.displacements);
    dense_add(2 * turned_sample_count(own), share, search->change, own->resultants);
    for (size_t load = 0; load < dofs->load_count; load++) {
        const double target = search->now->amplitudes[load];
        const bool arrives = share == 1 && own->rises[load] == target - at.amplitudes[load];
        at.amplitudes[load] = arrives ? target : at.amplitudes[load] + share * own->rises[load];
        has_arrived = has_arrived && arrives;
    }
    for (size_t i = 0; i < dof_count(dofs); i++) {
        own->pair_forces[i] += share * (contact->f[i] - own->pair_forces[i]);
        search->branches[i] = contact->branches[i];
    }
    memcpy(search->last_turns, search->turns, frames * sizeof(double));
    turned_model_place(own, at);
    *at.is_interpolated = 0;
    return has_arrived;
}

/* What is left after a move is its size times the rate of convergence. Rounding may turn a loose
 * body to and fro for ever. */
static bool has_converged(const turning_search *search, double error)
{
    const double rate = isinf(search->last_error) ? 1 : error / search->last_error;
    const double tolerance = fmin(search->work->front_tolerance, search->work->damage_tolerance);
    return error * fmin(1, 2 * rate) <= tolerance ||
           (fmin(error, search->idle_error) <= ROUNDING && rate > SLOWEST && search->is_fresh);
}

static ecbem_status iterate(turning_search *search, contact_solver solve, bool *is_done)
{
    turned_model *own = search->own;
    contact_problem *contact = &search->work->contact;
    TRY(review_tangent(search));
    const bool is_damped = !own->has_tangent;
    const ecbem_status status = solve_tangent(search, solve);
    const bool has_failed = status == ECBEM_NO_CONVERGENCE || status == ECBEM_NO_EQUILIBRIUM;
    /* Contacts that open may leave even a fresh tangent indefinite. */
    search->least_damping = status == ECBEM_NO_CONVERGENCE && search->is_fresh
                                ? fmax(4 * search->damping, LEAST_DAMPING)
                                : 0;
    TRY(has_failed && (!search->is_fresh || search->least_damping > 0) ? ECBEM_OK : status);
    const double error = has_failed ? INFINITY : find_move(search);
    if (has_failed || (!search->is_fresh && error > fmax(search->last_error, ROUNDING))) {
        own->has_tangent = false;
        memcpy(contact->branches, search->branches, contact->system->size * sizeof(branch));
        return ECBEM_OK;
    }
    const bool loads = dense_largest(own->dofs->load_count, own->rises) > 0 ||
                       *search->now->pose.is_interpolated != 0;
    const bool has_arrived = take_move(search);
    /* New loads may have passed a bifurcation, which no residual shows. */
    search->is_probed = !loads;
    const bool is_calm = is_damped && search->damping <= search->holding && error < SLOWEST;
    search->calm_count = is_calm ? search->calm_count + 1 : 0;
    *is_done = has_arrived && search->is_probed &&
               (is_damped ? search->calm_count >= CALM_ITERATIONS : has_converged(search, error));
    own->has_tangent = own->has_tangent && (*is_done || error <= SLOWEST * search->last_error);
    search->last_error = error;
    return ECBEM_OK;
}

static ecbem_status descend(turning_search *search, contact_solver solve)
{
    contact_problem *contact = &search->work->contact;
    const double magnitude = contact->largest;
    TRY(begin(search));
    turned_model_place(search->own, search->now->pose);
    search->is_probed = true;
    for (size_t iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        bool is_done = false;
        contact->largest = magnitude;
        search->holding = iteration < PATIENCE ? 0 : search->work->meshed->given->tolerance / 2;
        TRY(iterate(search, solve, &is_done));
        if (is_done) {
            turned_model_store(search->own, search->now->pose);
            return ECBEM_OK;
        }
    }
    return FAIL(search->why, ECBEM_NO_CONVERGENCE,
                "the bodies found no stable equilibrium in %d iterations; look for a load that "
                "spins a body",
                MOST_ITERATIONS);
}

ecbem_status turned_newton_solve(assembled_model *work, contact_solver solve, snapshot *now,
                                 message *why)
{
    turning_search search = {.work = work, .own = work->turned, .now = now, .why = why};
    const ecbem_status status = descend(&search, solve);
    arena_free(&search.scratch);
    return status;
}

ecbem_status turned_newton_extrapolate(const assembled_model *work, const snapshot *now,
                                       const double *amplitudes, double *x, double *f, message *why)
{
    double *rises = work->turned->rises;
    for (size_t load = 0; load < work->dofs->load_count; load++) {
        rises[load] = amplitudes[load] - now->amplitudes[load];
    }
    return linear_solve(work->contact.linear, rises, x, f, why);
}

void turned_newton_forget(const assembled_model *work)
{
    if (work->turned != NULL) {
        work->turned->has_tangent = false;
    }
}
