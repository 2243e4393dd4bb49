#include "solver/descent.h"

#include "solver/ama.h"
#include "solver/crack_front.h"

#include <string.h>

/* A guess under which nothing holds the loads is no candidate. */
static ecbem_status try_guess(engine *work, const snapshot *before, snapshot *now, bool *is_lower,
                              message *why)
{
    message failure;
    const ecbem_status status = ama_solve(work, before, work->trial, &failure);
    if (status == ECBEM_ERROR_MEMORY) {
        return OUT_OF_MEMORY(why);
    }
    *is_lower = status == ECBEM_OK &&
                incremental_energy(work->trial) < incremental_energy(now) - energy_tolerance(now);
    if (*is_lower) {
        snapshot_copy(work->wires, work->trial, now);
    }
    return ECBEM_OK;
}

static ecbem_status move_fronts(engine *work, const snapshot *before, snapshot *now, message *why)
{
    for (bool goes_on = true; goes_on;) {
        snapshot_copy(work->wires, now, work->trial);
        TRY(crack_front_move(work, before, now, work->trial->state.integrity, &goes_on, why));
        if (goes_on) {
            TRY(try_guess(work, before, now, &goes_on, why));
        }
    }
    return ECBEM_OK;
}

/* Whether the model stores enough energy to pay for all that is left of a joint. */
static bool can_afford(const joint *bond, const snapshot *now)
{
    const double *values = now->quantities;
    const double stored = values[ECBEM_ENERGY_TOTAL] - values[ECBEM_ENERGY_DISSIPATED_DAMAGE] -
                          values[ECBEM_ENERGY_DISSIPATED_SLIP];
    double price = 0;
    for (size_t k = 0; k < bond->damage.count; k++) {
        price += bond->damage.weights[k] *
                 bond->rules->dissipation(&bond->glue, 0,
                                          now->state.integrity[bond->first_damage + k], 0);
    }
    return price > 0 && stored > price;
}

ecbem_status descent_solve(engine *work, const snapshot *before, snapshot *now, message *why)
{
    const wiring *wires = work->wires;
    TRY(ama_solve(work, before, now, why));
    if (wires->problems[0].discretisation == ECBEM_DISCRETISATION_PAPER) {
        return ECBEM_OK;
    }
    TRY(move_fronts(work, before, now, why));
    for (const joint *bond = wires->joints; bond < wires->joints + wires->joint_count; bond++) {
        if (joint_can_break(bond) && can_afford(bond, now)) {
            bool is_lower;
            snapshot_copy(wires, now, work->trial);
            memset(work->trial->state.integrity + bond->first_damage, 0,
                   bond->damage.count * sizeof(double));
            TRY(try_guess(work, before, now, &is_lower, why));
        }
    }
    return ECBEM_OK;
}
