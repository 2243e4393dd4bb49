#include "contact/branches.h"

#include <math.h>

static double stiffness_at(const contact_problem *contact, size_t index, double stiffness)
{
    const double scale = contact->system->scales[index];
    return isinf(stiffness) && contact->system->redundant[index]
               ? REDUNDANT_STIFFNESS * scale * scale
               : stiffness;
}

static law_line spring_at(const contact_problem *contact, size_t index, double wanted, double rest)
{
    const double stiffness = stiffness_at(contact, index, wanted);
    return (law_line){
        .stiffness = stiffness,
        .offset = isinf(stiffness) ? rest : contact->dof_laws[index].offset - stiffness * rest};
}

double branch_direction(const dof_law *law, branch on)
{
    if (law->kind == DOF_BOUND) {
        return on != BRANCH_HELD;
    }
    return on == BRANCH_FORWARD ? 1 : on == BRANCH_BACKWARD ? -1 : 0;
}

/* Friction grows with the push of the contact alone: this, less the force of the partner. */
static double adhesion_of(const contact_problem *contact, const dof_law *law)
{
    return contact->dof_laws[law->partner].offset;
}

law_line branch_line(const contact_problem *contact, size_t index, branch on)
{
    const dof_law *law = &contact->dof_laws[index];
    const double direction = branch_direction(law, on);
    switch (law->kind) {
    case DOF_BOUND:
        return spring_at(contact, index,
                         on != BRANCH_HELD  ? law->stiffness
                         : law->cushion > 0 ? law->stiffness + law->cushion
                                            : INFINITY,
                         0);
    case DOF_SLIDER: {
        if (direction == 0) {
            return spring_at(contact, index, law->stiffness, law->centre);
        }
        const double share =
            1 / (1 + law->hardening / stiffness_at(contact, index, law->stiffness));
        return (law_line){.stiffness = share * law->hardening,
                          .offset = share * direction * law->limit};
    }
    case DOF_FRICTION:
        if (on == BRANCH_HELD) {
            law_line stuck = spring_at(contact, index, INFINITY, law->centre);
            stuck.stiffness += law->stiffness;
            return stuck;
        }
        return (law_line){.stiffness = law->stiffness,
                          .offset =
                              law->offset + direction * law->limit * adhesion_of(contact, law),
                          .coupling = -direction * law->limit,
                          .partner = law->partner};
    case DOF_SUPPORT:
        return spring_at(contact, index, on == BRANCH_HELD ? contact->system->ground[index] : 0,
                         law->centre);
    default:
        return spring_at(contact, index, law->stiffness, 0);
    }
}

/* The corner in `direction`, as seen from the held branch. */
static corner corner_of(const contact_problem *contact, size_t index, double direction)
{
    const dof_law *law = &contact->dof_laws[index];
    const double scale = contact->system->scales[index];
    corner end = {.direction = direction,
                  .side = -direction,
                  .w = scale * law->centre,
                  .beyond = direction > 0 ? BRANCH_FORWARD : BRANCH_BACKWARD};
    if (law->kind == DOF_BOUND) {
        end.w = law->offset / scale;
        end.beyond = BRANCH_FREE;
    } else if (law->kind == DOF_SLIDER) {
        const double force = law->hardening * law->centre + direction * law->limit;
        end.w += force * (1 / scale + scale / stiffness_at(contact, index, law->stiffness));
    } else if (law->kind == DOF_FRICTION) {
        const double yielding =
            (scale + law->stiffness / scale) / stiffness_at(contact, index, INFINITY);
        end.w_per_push = direction * law->limit * (1 / scale + yielding);
        end.w += (law->stiffness * law->centre + law->offset) / scale +
                 end.w_per_push * adhesion_of(contact, law);
    }
    return end;
}

size_t branch_corners(const contact_problem *contact, size_t index, corner corners[MOST_CORNERS])
{
    const dof_law *law = &contact->dof_laws[index];
    const branch on = contact->branches[index];
    if (law->kind == DOF_SPRING ||
        (on == BRANCH_FREE && (law->kind == DOF_FRICTION || law->kind == DOF_SUPPORT))) {
        return 0;
    }
    const double direction = branch_direction(law, on);
    if (direction != 0) {
        corners[0] = corner_of(contact, index, direction);
        corners[0].side = direction;
        corners[0].beyond = BRANCH_HELD;
        return 1;
    }
    corners[0] = corner_of(contact, index, 1);
    corners[1] = corner_of(contact, index, -1);
    return law->kind == DOF_BOUND ? 1 : 2;
}

double corner_approach(const contact_problem *contact, size_t index, const corner *end,
                       const double *x, const double *f)
{
    const double scale = contact->system->scales[index];
    const double push = end->w_per_push == 0 ? 0 : -f[contact->dof_laws[index].partner];
    return end->side * (scale * x[index] + f[index] / scale - end->w_per_push * push);
}

double corner_margin(const contact_problem *contact, size_t index, const corner *end)
{
    return corner_approach(contact, index, end, contact->x, contact->f) - end->side * end->w;
}

void branch_enter(contact_problem *contact, size_t index, branch on)
{
    contact->branches[index] = on;
    linear_set(contact->linear, index, branch_line(contact, index, on));
}

void branches_enter(contact_problem *contact, const branch *branches)
{
    for (size_t i = 0; i < contact->system->size; i++) {
        const dof_law *law = &contact->dof_laws[i];
        branch on = branches[i];
        if (law->kind == DOF_FRICTION) {
            const bool is_closed = branches[law->partner] == BRANCH_HELD;
            on = !is_closed ? BRANCH_FREE : on == BRANCH_FREE ? BRANCH_HELD : on;
        }
        branch_enter(contact, i, on);
    }
}
