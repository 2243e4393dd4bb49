/* The laws are relaxed by an amount s: the corners of each first branch move apart along it, so
 * that for a large s the first branches are right. Closed faces thus adhere, open ones gain a gap,
 * and a support holds up to a force. Then s falls to 0, and the solution follows it along straight
 * pieces, with one dof turning a corner between two. Under friction s may rise on the way.
 *
 * Each set of branches holds one piece with two ends, so the path cannot return to it. Nor can s
 * grow for ever on other branches: there each law would do work f x >= 0, and the unloaded bodies
 * ask for a sum <= 0, so nothing moves, which only the first branches allow. That needs closed
 * faces to stick at first. So the path ends at s = 0, or in a rigid motion that nothing stops. */
#include "contact/lemke.h"

#include "contact/branches.h"

#include <math.h>
#include <string.h>

/* A rate below this share of the largest is rounding, as is an s below it of the magnitude. */
static const double ROUNDING = 1e-12;

typedef struct turning {
    size_t index; /* NONE if no corner is met */
    corner end;
    double distance;
} turning;

typedef struct path {
    contact_problem *contact;
    branch *first;
    double s;
    /* The direction of the present piece. */
    double ds;
    double *dx;
    double *df;
    double *work;
} path;

typedef struct velocity {
    double x;
    double f;
} velocity;

/* The rise of w at a corner for a unit of s. Multiples of the golden ratio differ from each other,
 * so that no two dofs of a symmetric model turn at once. The cone of friction widens with the
 * adhesion of its partner. */
static double corner_shift(const path *way, size_t index, double direction)
{
    const dof_law *law = &way->contact->dof_laws[index];
    const double first = branch_direction(law, way->first[index]);
    const double size = 1 + fmod(0.6180339887498949 * (double)index, 1);
    return law->kind == DOF_FRICTION ? 0 : size * (first == 0 ? direction : -first);
}

static velocity corner_velocity(const path *way, size_t index, double direction)
{
    const double scale = way->contact->system->scales[index];
    const double stiffness = branch_line(way->contact, index, way->first[index]).stiffness;
    const double shift = corner_shift(way, index, direction);
    const double x = shift / (scale + stiffness / scale);
    return (velocity){x, isinf(stiffness) ? shift * scale : stiffness * x};
}

static double push_per_s(const path *way, size_t index)
{
    const dof_law *law = &way->contact->dof_laws[index];
    return law->kind == DOF_FRICTION ? corner_velocity(way, law->partner, 1).f : 0;
}

static double margin_per_s(const path *way, size_t index, const corner *end)
{
    return -end->side *
           (corner_shift(way, index, end->direction) + end->w_per_push * push_per_s(way, index));
}

static double margin_rate(const path *way, size_t index, const corner *end)
{
    return corner_approach(way->contact, index, end, way->dx, way->df) +
           way->ds * margin_per_s(way, index, end);
}

/* A line goes with its corner. */
static double offset_per_s(const path *way, size_t index)
{
    const dof_law *law = &way->contact->dof_laws[index];
    const law_line line = way->contact->linear->lines[index];
    const double direction = branch_direction(law, way->contact->branches[index]);
    if (law->kind == DOF_FRICTION) {
        return -line.coupling * push_per_s(way, index);
    }
    if (law->kind == DOF_SPRING || direction == branch_direction(law, way->first[index])) {
        return 0;
    }
    const velocity moving = corner_velocity(way, index, direction);
    return isinf(line.stiffness) ? moving.x : moving.f - line.stiffness * moving.x;
}

/* Lowers s from infinity to the first corner. Until then the solution does not change. */
static turning find_first_turning(path *way)
{
    turning found = {.index = NONE};
    for (size_t i = 0; i < way->contact->system->size; i++) {
        corner ends[MOST_CORNERS];
        for (size_t k = branch_corners(way->contact, i, ends); k-- > 0;) {
            const double s =
                -corner_margin(way->contact, i, &ends[k]) / margin_per_s(way, i, &ends[k]);
            if (s > way->s) {
                way->s = s;
                found = (turning){.index = i, .end = ends[k]};
            }
        }
    }
    return found;
}

static turning find_next_turning(const path *way)
{
    const contact_problem *contact = way->contact;
    const double noise = ROUNDING * (fabs(way->ds) + contact_size_of(contact, way->dx, way->df));
    turning found = {.index = NONE, .distance = way->ds < 0 ? way->s / -way->ds : INFINITY};
    for (size_t i = 0; i < contact->system->size; i++) {
        corner ends[MOST_CORNERS];
        for (size_t k = branch_corners(contact, i, ends); k-- > 0;) {
            const double rate = margin_rate(way, i, &ends[k]);
            const double margin =
                corner_margin(contact, i, &ends[k]) + way->s * margin_per_s(way, i, &ends[k]);
            if (rate < -noise && fmax(0, margin) / -rate < found.distance) {
                found = (turning){i, ends[k], fmax(0, margin) / -rate};
            }
        }
    }
    return found;
}

/* Faces that close do so with no push, and so slide on the way that they have come. */
static void turn(contact_problem *contact, const turning *at)
{
    branch_enter(contact, at->index, at->end.beyond);
    for (size_t i = 0; i < contact->system->size; i++) {
        const dof_law *law = &contact->dof_laws[i];
        if (law->kind == DOF_FRICTION && law->partner == at->index) {
            const branch sliding = contact->x[i] > law->centre ? BRANCH_FORWARD : BRANCH_BACKWARD;
            branch_enter(contact, i, at->end.beyond == BRANCH_HELD ? sliding : BRANCH_FREE);
        }
    }
    contact->iterations++;
}

/* The rigid motion that the turning of dof `freed` has set free. No force changes in it. */
static void aim_along_mode(path *way, size_t mode_count, size_t freed)
{
    const free_modes *modes = &way->contact->modes;
    way->ds = 0;
    memset(way->dx, 0, modes->rows->count * sizeof *way->dx);
    memset(way->df, 0, modes->rows->count * sizeof *way->df);
    for (size_t mode = 0; mode < mode_count; mode++) {
        const double *motion = matrix_at(modes->basis, 0, mode);
        const double share = sparse_dot(modes->rows, freed, motion);
        for (size_t i = 0; i < modes->rows->count; i++) {
            way->dx[i] +=
                way->contact->restrained[i] ? 0 : share * sparse_dot(modes->rows, i, motion);
        }
    }
}

/* The path leads away from the corner that it has just turned. */
static void orient(path *way, const turning *last)
{
    corner behind = last->end;
    behind.side = -behind.side;
    if (margin_rate(way, last->index, &behind) < 0) {
        way->ds = -way->ds;
        for (size_t i = 0; i < way->contact->system->size; i++) {
            way->dx[i] = -way->dx[i];
            way->df[i] = -way->df[i];
        }
    }
}

static ecbem_status aim(path *way, const turning *last, message *why)
{
    contact_problem *contact = way->contact;
    for (size_t i = 0; i < contact->system->size; i++) {
        contact->restrained[i] = contact->linear->lines[i].stiffness > 0;
        way->work[i] = offset_per_s(way, i);
    }
    TRY(free_modes_search(&contact->modes, contact->restrained, why));
    const size_t mode_count = contact->modes.basis.columns;
    if (mode_count > 0 && way->ds == 0) {
        /* The dof that it met hardly moves in this motion, and does not stop it. */
        way->dx[last->index] = contact->restrained[last->index] ? 0 : way->dx[last->index];
        return ECBEM_OK;
    }
    if (mode_count > 0) {
        aim_along_mode(way, mode_count, last->index);
    } else {
        way->ds = 1;
        TRY(linear_shift(contact->linear, way->work, way->dx, way->df, why));
    }
    orient(way, last);
    return ECBEM_OK;
}

static ecbem_status follow(path *way, bool *is_mechanism, message *why)
{
    contact_problem *contact = way->contact;
    const size_t size = contact->system->size;
    /* Only rounding could make a path this long. */
    const size_t most_pivots = 1000 + 10 * size;
    turning at = find_first_turning(way);
    for (size_t pivots = 0;
         pivots < most_pivots && at.index != NONE && way->s > ROUNDING * contact_magnitude(contact);
         pivots++) {
        turn(contact, &at);
        TRY(aim(way, &at, why));
        at = find_next_turning(way);
        *is_mechanism =
            isinf(at.distance) ||
            (way->ds == 0 && at.distance * dense_largest(size, way->dx) > contact->reach);
        if (*is_mechanism) {
            break;
        }
        way->s += at.distance * way->ds;
        dense_add(size, at.distance, way->dx, contact->x);
        dense_add(size, at.distance, way->df, contact->f);
    }
    return ECBEM_OK;
}

static void leave_supports(contact_problem *contact)
{
    for (size_t i = 0; i < contact->system->size; i++) {
        if (contact->dof_laws[i].kind == DOF_SUPPORT) {
            contact->dof_laws[i].centre = contact->x[i];
            branch_enter(contact, i,
                         contact->branches[i] == BRANCH_FREE ? BRANCH_FREE : BRANCH_HELD);
        }
    }
    contact->supports_are_stale = true;
}

ecbem_status lemke_find_branches(contact_problem *contact, const double *amplitudes,
                                 bool *is_mechanism, message *why)
{
    const size_t size = contact->system->size;
    for (size_t i = 0; i < size; i++) {
        if (contact->dof_laws[i].kind == DOF_FRICTION && contact->branches[i] != BRANCH_FREE) {
            branch_enter(contact, i, BRANCH_HELD);
        }
    }
    TRY(contact_engage_supports(contact, true, why));
    TRY(linear_solve(contact->linear, amplitudes, contact->x, contact->f, why));
    memcpy(contact->guess, contact->branches, size * sizeof *contact->guess);
    path way = {.contact = contact,
                .first = contact->guess,
                .ds = -1,
                .dx = contact->scratch,
                .df = contact->scratch + size,
                .work = contact->scratch + 2 * size};
    *is_mechanism = false;
    const ecbem_status status = follow(&way, is_mechanism, why);
    leave_supports(contact);
    return status;
}
