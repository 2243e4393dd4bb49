#include "fracture/damage.h"

#include "fracture/crack_front.h"

#include <string.h>

/* Points break in the order in which a rising load would reach them, so that the length of a step
 * does not decide between two cracks. Those this close to the foremost go with it. */
static const double TIE = 0.999;

static bool is_minimised(const interface *bond)
{
    return interface_can_break(bond) && bond->glue.law->soften == NULL;
}

/* Under the local scheme, what a front has broken stays broken. */
static bool breaks_in_order(const assembled_model *work, const interface *bond)
{
    return work->given->scheme == ECBEM_SCHEME_LOCAL && interface_has_fronts(bond);
}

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

/* The slip that a point had when it met its toughness, which the last solution has passed. */
static double slip_at_breaking(const interface *bond, const snapshot *before, const snapshot *now,
                               size_t node)
{
    const adhesive *glue = &bond->glue;
    const law_state at = interface_state_at(bond, &now->state, node);
    const double stored = law_driving_energy(glue, at);
    if (glue->hardening == 0 || stored == 0) {
        return at.slip;
    }
    const double traction = at.integrity * glue->tangential_stiffness * (at.sliding - at.slip);
    return glue->law->slip_under(glue, before->state.slip[bond->first_slip + node],
                                 traction * sqrt(glue->fracture_energy / stored));
}

static ecbem_status break_foremost(assembled_model *work, const interface *bond, double foremost,
                                   const snapshot *before, const snapshot *now, message *why)
{
    for (size_t node = 0; node < bond->damage.count; node++) {
        const double driving = work->driving[bond->first_damage + node];
        const double excess = driving < TIE * foremost ? -1 : driving - 1;
        work->cost[bond->first_damage + node] =
            bond->damage.weights[node] * bond->glue.fracture_energy * excess;
        work->ceiling[bond->first_damage + node] *= excess > 0 ? 0 : 1;
        if (excess > 0 && bond->slip.count > 0) {
            work->path.breaking_slip[bond->first_slip + node] =
                slip_at_breaking(bond, before, now, node);
        }
    }
    return minimise(work, bond, now->state.integrity, why);
}

ecbem_status damage_propose(assembled_model *work, const snapshot *before, const snapshot *now,
                            message *why)
{
    const interface *end = work->dofs->interfaces + work->dofs->interface_count;
    double foremost = 0;
    for (const interface *bond = work->dofs->interfaces; bond < end; bond++) {
        if (breaks_in_order(work, bond)) {
            TRY(crack_front_drive(work, bond, before, now, why));
            foremost = fmax(foremost,
                            dense_largest(bond->damage.count, work->driving + bond->first_damage));
        } else if (is_minimised(bond)) {
            find_costs(work, bond, now);
            TRY(minimise(work, bond, before->state.integrity, why));
        }
    }
    for (const interface *bond = work->dofs->interfaces; foremost > 1 && bond < end; bond++) {
        if (breaks_in_order(work, bond)) {
            TRY(break_foremost(work, bond, foremost, before, now, why));
        }
    }
    return ECBEM_OK;
}
