/* A contact problem as a quadratic programme in v: the x of each bound and the slip of each slider.
 * With every v held, the rest is linear, and the energy has the gradient (parallel stiffness) v -
 * f. */
#include "contact/branches.h"

#include <math.h>

typedef struct held_problem {
    arena pool;
    size_t count;
    size_t *list;
    double *v;
    double *linear;
    double *lower;
    double *weight;
    double *centre;
    matrix hessian;
} held_problem;

static bool has_unknown(const dof_law *law)
{
    return law->kind == DOF_BOUND || law->kind == DOF_SLIDER;
}

static ecbem_status list_unknowns(contact_problem *contact, held_problem *held, message *why)
{
    const size_t size = contact->system->size;
    TRY_ALLOCATE(why, &held->pool, held->list, size);
    TRY_ALLOCATE(why, &held->pool, held->v, 5 * size);
    held->linear = held->v + size;
    held->lower = held->v + 2 * size;
    held->weight = held->v + 3 * size;
    held->centre = held->v + 4 * size;
    for (size_t i = 0; i < size; i++) {
        const dof_law *law = &contact->dof_laws[i];
        const bool is_bound = law->kind == DOF_BOUND;
        /* A redundant bound repeats another, which then holds for both. */
        if (has_unknown(law) && !(is_bound && contact->system->redundant[i])) {
            const size_t k = held->count++;
            held->list[k] = i;
            held->v[k] = is_bound ? fmax(0, contact->x[i]) : contact_slip(contact, i);
            held->lower[k] = is_bound ? 0 : -INFINITY;
            held->weight[k] = is_bound ? 0 : law->limit;
            held->centre[k] = is_bound ? 0 : law->centre;
        } else {
            branch_enter(contact, i, contact->branches[i]);
        }
    }
    return matrix_create(&held->pool, held->count, held->count, &held->hessian, why);
}

/* The offset of the line that holds an unknown, per unit of it. */
static law_line holding_line(const dof_law *law)
{
    const bool is_rigid = law->kind == DOF_BOUND || isinf(law->stiffness);
    return is_rigid ? (law_line){.stiffness = INFINITY, .offset = 1}
                    : (law_line){.stiffness = law->stiffness, .offset = -law->stiffness};
}

static ecbem_status solve_held(contact_problem *contact, const held_problem *held,
                               const double *amplitudes, message *why)
{
    for (size_t k = 0; k < held->count; k++) {
        law_line line = holding_line(&contact->dof_laws[held->list[k]]);
        line.offset *= held->v[k];
        linear_set(contact->linear, held->list[k], line);
    }
    TRY(contact_engage_supports(contact, true, why));
    do {
        TRY(linear_solve(contact->linear, amplitudes, contact->x, contact->f, why));
    } while (!linear_verify(contact->linear, amplitudes, contact->x, contact->f));
    return ECBEM_OK;
}

static ecbem_status form_programme(contact_problem *contact, held_problem *held, message *why)
{
    matrix unused;
    TRY(matrix_create(&held->pool, held->count, held->count, &unused, why));
    TRY(linear_respond(contact->linear, held->count, held->list, unused, held->hessian, why));
    for (size_t j = 0; j < held->count; j++) {
        const dof_law *law = &contact->dof_laws[held->list[j]];
        const double parallel = law->kind == DOF_BOUND ? law->stiffness : law->hardening;
        const double offset = holding_line(law).offset;
        for (size_t i = 0; i < held->count; i++) {
            *matrix_at(held->hessian, i, j) *= -offset;
        }
        *matrix_at(held->hessian, j, j) += parallel;
        held->linear[j] = contact->f[held->list[j]] - parallel * held->v[j] - law->offset;
    }
    matrix_symmetrise(held->hessian);
    dense_apply(1, held->hessian, AS_IS, held->v, 1, held->linear);
    return ECBEM_OK;
}

/* Leaves the linear solver on the branches of the solution, for those who ask for its response. */
static ecbem_status release_held(contact_problem *contact, held_problem *held,
                                 const double *amplitudes, message *why)
{
    for (size_t k = 0; k < held->count; k++) {
        branch_enter(contact, held->list[k], contact->branches[held->list[k]]);
    }
    TRY(contact_engage_supports(contact, true, why));
    return linear_solve(contact->linear, amplitudes, held->linear, held->lower, why);
}

static ecbem_status minimise_held(contact_problem *contact, held_problem *held,
                                  quadratic_minimiser minimise, const double *amplitudes,
                                  message *why)
{
    TRY(list_unknowns(contact, held, why));
    TRY(solve_held(contact, held, amplitudes, why));
    if (held->count > 0) {
        TRY(form_programme(contact, held, why));
        const quadratic_programme programme = {held->hessian, held->linear, held->lower,
                                               held->weight, held->centre};
        size_t iterations = 0;
        TRY(minimise(&programme, held->v, &iterations, why));
        contact->iterations += iterations;
        TRY(solve_held(contact, held, amplitudes, why));
    }
    if (contact_is_unbalanced(contact, 0)) {
        return FAIL(why, ECBEM_NO_EQUILIBRIUM, "nothing holds a body against its loads any more");
    }
    for (size_t k = 0; k < held->count; k++) {
        const double travel = held->v[k] - held->centre[k];
        const bool is_bound = contact->dof_laws[held->list[k]].kind == DOF_BOUND;
        const branch moving = is_bound     ? BRANCH_FREE
                              : travel > 0 ? BRANCH_FORWARD
                                           : BRANCH_BACKWARD;
        contact->branches[held->list[k]] = travel == 0 ? BRANCH_HELD : moving;
    }
    return release_held(contact, held, amplitudes, why);
}

static bool has_loose_body(const contact_problem *contact)
{
    for (size_t i = 0; i < contact->system->size; i++) {
        if (contact->dof_laws[i].kind == DOF_SUPPORT && contact->branches[i] == BRANCH_HELD) {
            return true;
        }
    }
    return false;
}

ecbem_status contact_minimise(contact_problem *contact, quadratic_minimiser minimise,
                              const double *amplitudes, message *why)
{
    held_problem held = {0};
    const ecbem_status status = minimise_held(contact, &held, minimise, amplitudes, why);
    arena_free(&held.pool);
    /* Rounding tilts the flat valley of a loose body, and descent follows it far or for ever. */
    if (status == ECBEM_NO_EQUILIBRIUM || status == ECBEM_NO_CONVERGENCE ||
        (status == ECBEM_OK && has_loose_body(contact))) {
        contact->supports_are_stale = true;
        return active_set_solve(contact, amplitudes, why);
    }
    TRY(status);
    contact->largest = contact_magnitude(contact);
    return ECBEM_OK;
}
