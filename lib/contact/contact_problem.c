#include "contact/contact_problem.h"

#include "contact/branches.h"

#include <math.h>

/* A support's force counts as none below this share of the other forces, or of the magnitude. */
static const double SUPPORT_FORCE_SHARE = 1e-5;
static const double SUPPORT_NOISE = 1e-10;

ecbem_status contact_problem_create(linear_solver *linear, mode_groups groups,
                                    const sparse_rows *mode_rows, double reach, arena *pool,
                                    contact_problem *contact, message *why)
{
    const linear_system *system = linear->system;
    *contact = (contact_problem){.system = system,
                                 .linear = linear,
                                 .reach = reach,
                                 .is_forced = true,
                                 .supports_are_stale = true};
    TRY_ALLOCATE(why, pool, contact->dof_laws, system->size);
    TRY_ALLOCATE(why, pool, contact->branches, system->size);
    TRY_ALLOCATE(why, pool, contact->x, system->size);
    TRY_ALLOCATE(why, pool, contact->f, system->size);
    TRY_ALLOCATE(why, pool, contact->restrained, system->size);
    TRY_ALLOCATE(why, pool, contact->guess, system->size);
    TRY_ALLOCATE(why, pool, contact->scratch, 3 * system->size);
    return free_modes_create(groups, mode_rows, pool, &contact->modes, why);
}

double contact_slip(const contact_problem *contact, size_t index)
{
    const dof_law *law = &contact->dof_laws[index];
    const bool slides =
        contact->branches[index] == BRANCH_FORWARD || contact->branches[index] == BRANCH_BACKWARD;
    return slides ? contact->x[index] - contact->f[index] / law->stiffness : law->centre;
}

ecbem_status contact_engage_supports(contact_problem *contact, bool may_lift, message *why)
{
    const size_t size = contact->system->size;
    for (size_t i = 0; contact->modes.count > 0 && i < size; i++) {
        const bool restrains = (contact->dof_laws[i].kind != DOF_SUPPORT || !may_lift) &&
                               contact->linear->lines[i].stiffness > 0;
        contact->supports_are_stale =
            contact->supports_are_stale || restrains != contact->restrained[i];
        contact->restrained[i] = restrains;
    }
    if (!contact->supports_are_stale) {
        return ECBEM_OK;
    }
    double *preference = contact->scratch;
    for (size_t i = 0; i < size; i++) {
        preference[i] = 0;
        if (contact->dof_laws[i].kind == DOF_SUPPORT && !contact->restrained[i]) {
            /* A support that is down stays down while it serves. */
            preference[i] = contact->branches[i] == BRANCH_HELD ? 10 : 1;
            contact->branches[i] = BRANCH_FREE;
        }
    }
    TRY(free_modes_search(&contact->modes, contact->restrained, why));
    for (size_t remaining = contact->modes.basis.columns; remaining > 0; remaining--) {
        const size_t support = free_modes_stop_one(&contact->modes, remaining, preference);
        if (support != NONE) {
            contact->branches[support] = BRANCH_HELD;
        }
    }
    for (size_t i = 0; i < size; i++) {
        if (contact->dof_laws[i].kind == DOF_SUPPORT) {
            branch_enter(contact, i, contact->branches[i]);
        }
    }
    contact->supports_are_stale = false;
    return ECBEM_OK;
}

double contact_size_of(const contact_problem *contact, const double *x, const double *f)
{
    double largest = 0;
    for (size_t i = 0; i < contact->system->size; i++) {
        const double scale = contact->system->scales[i];
        const double size = fabs(x[i]) * scale + fabs(f[i]) / scale;
        /* Written so that a NaN is passed on. */
        largest = size <= largest || isnan(largest) ? largest : size;
    }
    return largest;
}

double contact_magnitude(const contact_problem *contact)
{
    const double size = contact_size_of(contact, contact->x, contact->f);
    return size < contact->largest ? contact->largest : size;
}

void contact_recall(contact_problem *contact, const double *x, const double *f)
{
    contact->largest = contact->largest == 0 ? contact_size_of(contact, x, f) : contact->largest;
}

bool contact_is_unbalanced(const contact_problem *contact, double noise)
{
    double on_supports = 0;
    double on_others = 0;
    for (size_t i = 0; contact->modes.count > 0 && i < contact->system->size; i++) {
        double *largest = contact->dof_laws[i].kind == DOF_SUPPORT ? &on_supports : &on_others;
        const double force = fabs(contact->f[i]) / contact->system->scales[i];
        *largest = force > *largest ? force : *largest;
    }
    return on_supports > SUPPORT_FORCE_SHARE * on_others +
                             SUPPORT_NOISE * fmax(contact->largest, contact->load_size) &&
           on_supports > fmax(noise, 1e-4 * SUPPORT_NOISE) * contact_magnitude(contact);
}

void contact_forget(contact_problem *contact)
{
    contact->largest = 0;
    contact->supports_are_stale = true;
}
