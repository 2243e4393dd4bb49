#include "stepping/descent.h"

#include "fracture/crack_front.h"
#include "stepping/ama.h"

#include <string.h>

/* Leaps are dear, so they are tried only when the energy has grown by this factor. Backtracking
 * carries one that is found late back to its step. */
static const double LEAP_INTERVAL = 1.1;

/* A guess under which nothing holds the loads is no candidate. */
static ecbem_status try_guess(assembled_model *work, const snapshot *before, snapshot *now,
                              bool *is_lower, message *why)
{
    message failure;
    const ecbem_status status = ama_solve(work, before, work->trial, &failure);
    if (status == ECBEM_ERROR_MEMORY) {
        return OUT_OF_MEMORY(why);
    }
    *is_lower = status == ECBEM_OK &&
                incremental_energy(work->trial) < incremental_energy(now) - energy_tolerance(now);
    if (*is_lower) {
        snapshot_copy(work->dofs, work->trial, now);
    }
    return ECBEM_OK;
}

static ecbem_status move_fronts(assembled_model *work, const snapshot *before, snapshot *now,
                                message *why)
{
    for (bool goes_on = true; goes_on;) {
        snapshot_copy(work->dofs, now, work->trial);
        TRY(crack_front_move(work, before, now, work->trial->state.integrity, &goes_on, why));
        if (goes_on) {
            TRY(try_guess(work, before, now, &goes_on, why));
        }
    }
    return ECBEM_OK;
}

/* Whether the model stores enough energy to pay for the damage that the trial adds. */
static bool can_afford_trial(const assembled_model *work, const interface *bond,
                             const snapshot *now)
{
    const double *values = now->quantities;
    const double stored = values[ECBEM_ENERGY_TOTAL] - values[ECBEM_ENERGY_DISSIPATED_DAMAGE] -
                          values[ECBEM_ENERGY_DISSIPATED_SLIP];
    double price = 0;
    for (size_t k = 0, i = bond->first_damage; k < bond->damage.count; k++, i++) {
        price += bond->damage.weights[k] *
                 bond->glue.law->dissipation(&bond->glue, 0, now->state.integrity[i],
                                             work->trial->state.integrity[i]);
    }
    return price > 0 && stored > price;
}

/* Cracks of two elements, then four, eight and so on, from one tip. */
static ecbem_status leap_from(assembled_model *work, const interface *bond, size_t tip,
                              bool forward, const snapshot *before, snapshot *now, message *why)
{
    size_t node = tip;
    for (size_t length = 2 * bond->surface.order; node != NONE && length < 2 * bond->damage.count;
         length *= 2) {
        snapshot_copy(work->dofs, now, work->trial);
        node = tip;
        for (size_t k = 0; k < length && node != NONE; k++) {
            work->trial->state.integrity[bond->first_damage + node] = 0;
            node = front_neighbour(bond, node, forward);
        }
        bool is_lower;
        TRY(can_afford_trial(work, bond, now) ? try_guess(work, before, now, &is_lower, why)
                                              : ECBEM_OK);
    }
    return ECBEM_OK;
}

/* A leap spares the plastic slip that creeping growth would dissipate, so no small move reveals it.
 */
static ecbem_status leap(assembled_model *work, const snapshot *before, snapshot *now, message *why)
{
    const dof_map *dofs = work->dofs;
    const double start = incremental_energy(now);
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t k = 0; interface_has_fronts(bond) && k < 2 * bond->damage.count; k++) {
            if (front_is_tip(bond, before->state.integrity + bond->first_damage, k / 2,
                             k % 2 == 0)) {
                TRY(leap_from(work, bond, k / 2, k % 2 == 0, before, now, why));
            }
        }
    }
    if (incremental_energy(now) == start) {
        return ECBEM_OK;
    }
    TRY(ama_solve(work, before, now, why));
    return move_fronts(work, before, now, why);
}

/* Counted from the energy that breaks every interface, so that units do not matter. */
static double energy_level(const assembled_model *work, const snapshot *step)
{
    const dof_map *dofs = work->dofs;
    double toughness = 0;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t k = 0; k < bond->damage.count; k++) {
            toughness += bond->damage.weights[k] * bond->glue.fracture_energy;
        }
    }
    return floor(log(fabs(step->quantities[ECBEM_ENERGY_TOTAL]) / toughness) / log(LEAP_INTERVAL));
}

ecbem_status descent_solve(assembled_model *work, const snapshot *before, snapshot *now,
                           message *why)
{
    const dof_map *dofs = work->dofs;
    TRY(ama_solve(work, before, now, why));
    if (dofs->problems[0].discretisation == ECBEM_DISCRETISATION_PAPER) {
        return ECBEM_OK;
    }
    TRY(move_fronts(work, before, now, why));
    TRY(energy_level(work, now) > energy_level(work, before) ? leap(work, before, now, why)
                                                             : ECBEM_OK);
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        if (!interface_can_break(bond)) {
            continue;
        }
        bool is_lower;
        snapshot_copy(dofs, now, work->trial);
        memset(work->trial->state.integrity + bond->first_damage, 0,
               bond->damage.count * sizeof(double));
        if (can_afford_trial(work, bond, now)) {
            TRY(try_guess(work, before, now, &is_lower, why));
        }
    }
    return ECBEM_OK;
}
