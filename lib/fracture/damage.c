#include "fracture/damage.h"

#include <string.h>

/* The derivative of stored plus dissipated energy by each unknown of integrity. */
static void find_costs(assembled_model *work, const interface *bond, const snapshot *now)
{
    double *cost = work->cost + bond->first_damage;
    memset(cost, 0, bond->damage.count * sizeof *cost);
    for (size_t index = 0; index < bond->points.count; index++) {
        const double stored =
            law_driving_energy(&bond->glue, interface_state_at(bond, &now->state, index));
        sparse_scatter(&bond->damage.shapes, index,
                       bond->points.at[index].weight * (stored - bond->glue.fracture_energy), cost);
    }
}

static ecbem_status minimise(assembled_model *work, const interface *bond, const double *ceiling,
                             message *why)
{
    const chain_problem problem = {
        .count = bond->damage.count,
        .cost = work->cost + bond->first_damage,
        .upper = ceiling + bond->first_damage,
        .link_count = bond->damage.link_count,
        .links = bond->damage.links,
        .exponent = bond->glue.gradient_exponent,
    };
    double *integrity = work->proposal + bond->first_damage;
    if (problem.link_count > 0 && problem.exponent > 1) {
        return chain_minimise_smooth(&problem, integrity, why);
    }
    if (problem.link_count > 0 || work->given->damage_minimiser == ECBEM_DAMAGE_GLPK) {
        return chain_minimise_linear(&problem, integrity, why);
    }
    for (size_t k = 0; k < problem.count; k++) {
        integrity[k] = problem.cost[k] > 0 ? 0 : problem.upper[k];
    }
    return ECBEM_OK;
}

ecbem_status damage_propose(assembled_model *work, const snapshot *before, const snapshot *now,
                            message *why)
{
    const interface *end = work->dofs->interfaces + work->dofs->interface_count;
    for (const interface *bond = work->dofs->interfaces; bond < end; bond++) {
        if (interface_can_break(bond) && !interface_has_fronts(bond)) {
            find_costs(work, bond, now);
            TRY(minimise(work, bond, before->state.integrity, why));
        }
    }
    return ECBEM_OK;
}
