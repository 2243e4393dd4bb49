#include "stepping/descent.h"

#include "fracture/tip.h"
#include "fracture/zone_size.h"
#include "stepping/growth.h"

#include <string.h>

/* Leaps are costly, so they are tried only when the energy has grown by this factor. Backtracking
 * carries one that is found late back to its step. */
static const double LEAP_INTERVAL = 1.1;

typedef ecbem_status (*step_solver)(assembled_model *work, const snapshot *before, snapshot *now,
                                    message *why);

/* A guess under which nothing holds the loads is no candidate. */
static ecbem_status try_guess(assembled_model *work, step_solver solve, const snapshot *before,
                              snapshot *now, message *why)
{
    message failure;
    const ecbem_status status = solve(work, before, work->trial, &failure);
    if (status == ECBEM_ERROR_MEMORY || status == ECBEM_CANCELLED) {
        return FAIL(why, status, "%s", failure.text);
    }
    if (status == ECBEM_OK &&
        incremental_energy(work->trial) < incremental_energy(now) - energy_tolerance(now)) {
        snapshot_copy(work->trial, now);
    }
    return ECBEM_OK;
}

/* Whether the model stores enough energy to pay for the damage that the trial adds. */
static bool can_afford_trial(const assembled_model *work, const snapshot *now)
{
    const double *values = now->quantities;
    const double stored = values[ECBEM_ENERGY_TOTAL] - values[ECBEM_ENERGY_DISSIPATED_DAMAGE] -
                          values[ECBEM_ENERGY_DISSIPATED_SLIP];
    const double price =
        damage_dissipation(work->dofs, &now->state, &work->path, &work->trial->state);
    return price > 0 && stored > price;
}

/* Cracks of one element, then two, four and so on, from one tip. A leap spares the plastic slip
 * that creeping growth would dissipate, so no small move reveals it. */
static ecbem_status leap_from(assembled_model *work, crack_tip tip, const snapshot *before,
                              snapshot *now, message *why)
{
    const crack_paths *paths = work->paths;
    interface_state *guess = &work->trial->state;
    size_t index = tip.element;
    for (size_t length = 1; index != NONE && length < paths->count; length *= 2) {
        snapshot_copy(now, work->trial);
        index = tip.element;
        for (size_t k = 0; k < length && index != NONE; k++, index = paths->elements[index].next) {
            const size_t last = tip_last_local(paths, (crack_tip){index, paths->order - 1});
            for (size_t local = 0; local <= last; local++) {
                const size_t i = path_unknown(&paths->elements[index], local);
                guess->integrity[i] = guess->bonded[i] = 0;
            }
            for (size_t q = 0; paths->elements[index].bond->is_cohesive && q < COHESIVE_POINTS;
                 q++) {
                guess->point_integrity[zone_point(paths, index, q)] = 0;
            }
        }
        TRY(can_afford_trial(work, now) ? try_guess(work, growth_solve_frozen, before, now, why)
                                        : ECBEM_OK);
    }
    return ECBEM_OK;
}

/* The best leap is then let find its own length. */
static ecbem_status leap(assembled_model *work, const snapshot *before, snapshot *now, message *why)
{
    const double energy = incremental_energy(now);
    for (crack_tip tip = {0, 0}; tip_find(work->paths, &before->state, &tip);
         tip = tip_following(tip)) {
        TRY(leap_from(work, tip, before, now, why));
    }
    snapshot_copy(now, work->trial);
    return incremental_energy(now) < energy ? try_guess(work, growth_solve, before, now, why)
                                            : ECBEM_OK;
}

/* Counted from the energy that breaks every interface, so that units do not matter. */
static double energy_level(const assembled_model *work, const snapshot *step)
{
    const dof_map *dofs = work->dofs;
    double toughness = 0;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t k = 0; !bond->glue.is_solid && k < bond->damage.count; k++) {
            toughness += bond->damage.weights[k] * bond->glue.fracture_energy;
        }
    }
    return floor(log(fabs(step->quantities[ECBEM_ENERGY_TOTAL]) / toughness) / log(LEAP_INTERVAL));
}

ecbem_status descent_solve(assembled_model *work, const snapshot *before, snapshot *now,
                           message *why)
{
    const dof_map *dofs = work->dofs;
    snapshot_copy(now, work->trial);
    TRY(growth_solve(work, before, now, why));
    /* A front follows an interpolated rate, and so may end a rounding above its guess. Backtracking
     * ends only if no step ever does. */
    TRY(work->paths->count > 0 ? try_guess(work, growth_solve_frozen, before, now, why) : ECBEM_OK);
    if (dofs->problems[0].discretisation == ECBEM_DISCRETISATION_PAPER) {
        return ECBEM_OK;
    }
    TRY(energy_level(work, now) > energy_level(work, before) ? leap(work, before, now, why)
                                                             : ECBEM_OK);
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        if (!interface_can_break(bond)) {
            continue;
        }
        snapshot_copy(now, work->trial);
        for (size_t i = bond->first_damage; i < bond->first_damage + bond->damage.count; i++) {
            work->trial->state.integrity[i] = 0;
            work->trial->state.bonded[i] = interface_has_fronts(bond) ? 0 : 1;
        }
        memset(work->trial->state.point_integrity + bond->first_point, 0,
               bond->gauss.count * sizeof(double));
        TRY(can_afford_trial(work, now) ? try_guess(work, growth_solve, before, now, why)
                                        : ECBEM_OK);
    }
    return ECBEM_OK;
}
