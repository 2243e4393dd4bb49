#include "energy/equilibrium.h"

#include "energy/free_loads.h"
#include "energy/rotations/turned_newton.h"

#include <string.h>

/* A share of the jumps that the loads cause in free faces. Redundant dofs yield far less. */
static const double OVERRULED_SHARE = 1e-3;
/* A share of earlier solutions, whose rounding is all that is left when the loads return to 0. */
static const double EARLIER_SHARE = 1e-7;
/* A share of the yield stress. */
static const double OVERLOAD_SHARE = 1e-4;

static ecbem_status minimise(assembled_model *work, const double *amplitudes, message *why)
{
    switch (work->given->minimiser) {
    case ECBEM_MINIMISER_MPRGP:
        return contact_minimise(&work->contact, mprgp_minimise, amplitudes, why);
    case ECBEM_MINIMISER_GRADIENT_PROJECTION:
        return contact_minimise(&work->contact, gradient_projection_minimise, amplitudes, why);
    case ECBEM_MINIMISER_LBFGSB:
        return contact_minimise(&work->contact, lbfgsb_minimise, amplitudes, why);
    default:
        return active_set_solve(&work->contact, amplitudes, why);
    }
}

/* The slip of a broken point carries no traction, and falls back as its hardening drives it. */
static void read_slip(const assembled_model *work, const interface *bond, const snapshot *before,
                      snapshot *now)
{
    for (size_t k = 0; k < bond->slip.count; k++) {
        const size_t i = bond->points.are_nodes ? interface_node_dof(bond, k) + 1
                                                : interface_slider_dof(bond, k);
        now->state.slip[bond->first_slip + k] =
            work->contact.dof_laws[i].kind == DOF_SLIDER
                ? contact_slip(&work->contact, i)
                : bond->glue.law->slip_under(&bond->glue,
                                             released_slip(bond, k, before, &work->path, 0), 0);
    }
}

/* Where an interface ends against another at a slight angle, their two bounds make a wedge, which
 * friction would lock with any force at all. */
static void smooth_wedges(const dof_map *dofs, const interface *bond, dof_law *dof_laws)
{
    for (size_t node = 0; bond->glue.friction > 0 && node < bond->surface.node_count; node++) {
        const face_node *at = &bond->surface.nodes[node];
        const size_t i = interface_node_dof(bond, node) + 1;
        if (dof_laws[i].kind == DOF_FRICTION && dofs->redundant[i] &&
            (at->previous == NONE || at->next == NONE)) {
            dof_laws[i].kind = DOF_SPRING;
        }
    }
}

/* Sliders with dofs of their own always harden a little, which must not carry a load. */
static ecbem_status check_limit_load(const interface *bond, const snapshot *now, message *why)
{
    const double slip =
        dense_largest(interface_slider_count(bond), now->state.slip + bond->first_slip);
    if ((interface_slider_hardening(bond) - bond->glue.hardening) * slip >
        OVERLOAD_SHARE * bond->glue.yield_stress) {
        return FAIL(why, ECBEM_NO_EQUILIBRIUM,
                    "interface '%s' has no hardening, and slips without end under its loads",
                    bond->name);
    }
    return ECBEM_OK;
}

void equilibrium_take_solution(const assembled_model *work, const snapshot *before, snapshot *now)
{
    const contact_problem *contact = &work->contact;
    const size_t size = dof_count(work->dofs);
    memcpy(now->state.x, contact->x, size * sizeof *contact->x);
    memcpy(now->state.f, contact->f, size * sizeof *contact->f);
    for (size_t i = 0; i < size; i++) {
        now->branches[i] = (uint8_t)contact->branches[i];
    }
    for (size_t index = 0; index < work->dofs->interface_count; index++) {
        read_slip(work, &work->dofs->interfaces[index], before, now);
    }
}

ecbem_status equilibrium_solve(assembled_model *work, const snapshot *before, snapshot *now,
                               message *why)
{
    const dof_map *dofs = work->dofs;
    const size_t size = dof_count(dofs);
    contact_problem *contact = &work->contact;
    for (size_t index = 0; index < dofs->interface_count; index++) {
        interface_set_dof_laws(&dofs->interfaces[index], &before->state, &now->state,
                               contact->dof_laws);
        smooth_wedges(dofs, &dofs->interfaces[index], contact->dof_laws);
    }
    /* A body that nothing holds stays where it was. */
    for (size_t i = dofs->first_support; i < size; i++) {
        contact->dof_laws[i].centre = now->state.x[i];
        contact->supports_are_stale =
            contact->supports_are_stale || contact->branches[i] != now->branches[i];
    }
    for (size_t i = 0; i < size; i++) {
        contact->branches[i] = now->branches[i];
    }
    contact->is_forced = false;
    contact->load_size = 0;
    for (size_t load = 0; load < dofs->load_count; load++) {
        contact->load_size += dofs->load_sizes[load] * fabs(now->amplitudes[load]);
        contact->is_forced |= dofs->exerts_force[load] && now->amplitudes[load] != 0;
    }
    contact_recall(contact, before->state.x, before->state.f);
    const ecbem_status status = work->turned != NULL
                                    ? turned_newton_solve(work, minimise, now, why)
                                    : free_loads_solve(work, minimise, now->amplitudes, why);
    if (status != ECBEM_OK) {
        contact_forget(contact);
        return status;
    }
    equilibrium_take_solution(work, before, now);
    for (size_t index = 0; contact->is_forced && index < dofs->interface_count; index++) {
        TRY(check_limit_load(&dofs->interfaces[index], now, why));
    }
    return ECBEM_OK;
}

ecbem_status equilibrium_extrapolate(const assembled_model *work, const snapshot *now,
                                     const double *amplitudes, double *x, double *f, message *why)
{
    return work->turned != NULL ? turned_newton_extrapolate(work, now, amplitudes, x, f, why)
                                : linear_solve(work->contact.linear, amplitudes, x, f, why);
}

static double largest_free_jump(const assembled_model *work, const snapshot *now)
{
    if (work->turned != NULL) {
        return dense_largest(work->turned->nodal_count, now->pose.displacements);
    }
    const matrix response = work->bodies.system.load_response;
    double largest = dense_largest(response.rows, now->state.x);
    for (size_t load = 0; load < response.columns; load++) {
        largest = fmax(largest, fabs(now->amplitudes[load]) *
                                    dense_largest(response.rows, matrix_at(response, 0, load)));
    }
    return largest;
}

ecbem_status equilibrium_check_faces(const assembled_model *work, const snapshot *now, message *why)
{
    const dof_map *dofs = work->dofs;
    const double allowed = OVERRULED_SHARE * largest_free_jump(work, now);
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        const bool is_tied = bond->glue.law->bond == BOND_PERFECT;
        for (size_t node = 0; node < bond->surface.node_count; node++) {
            const size_t i = interface_node_dof(bond, node);
            const double *jump = now->state.x + i;
            const double noise = EARLIER_SHARE * work->contact.largest / dofs->scales[i];
            if ((dofs->redundant[i] || dofs->redundant[i + 1]) && !bond->glue.is_compressible &&
                (is_tied ? fabs(jump[0]) + fabs(jump[1]) : -jump[0]) > allowed + noise) {
                const point where = bond->surface.nodes[node].position;
                return FAIL(why, ECBEM_NO_EQUILIBRIUM,
                            "prescribed displacements %s the faces of interface '%s' at (%g, %g); "
                            "change the conditions on the edges that meet there",
                            is_tied ? "part" : "press through", bond->name, where.x, where.y);
            }
        }
    }
    return ECBEM_OK;
}
