#include "energy/functionals.h"

#include "bem/readouts.h"
#include "energy/cohesive_energy.h"
#include "energy/locked.h"

static const double ENERGY_ROUNDING = 1e-8;

static ecbem_status build_load_work(functionals *energy, arena *pool, message *why)
{
    const dof_map *dofs = energy->bodies->dofs;
    const size_t loads = dofs->load_count;
    size_t columns = 0;
    for (size_t part = 0; part < dofs->part_count && columns < loads; part++) {
        columns = smaller(loads, columns + readouts_count_patterns(&dofs->problems[part]));
    }
    const bool by_patterns = columns < loads;
    TRY(matrix_create(pool, snapshot_readout_size(dofs), columns, &energy->load_work, why));
    TRY(matrix_create(pool, by_patterns ? loads : 0, columns, &energy->shares, why));
    for (size_t part = 0, first = 0; part < dofs->part_count; part++) {
        const m_operator *own = &energy->bodies->operators[part];
        const size_t count = by_patterns ? readouts_count_patterns(own->problem) : loads;
        matrix work;
        TRY(matrix_create(pool, m_operator_input_size(own), count, &work, why));
        TRY(by_patterns ? readouts_add_pattern_work(
                              own, work, matrix_block(energy->shares, 0, first, loads, count), why)
                        : readouts_add_load_work(own, work, why));
        condensed_add_readouts(
            energy->bodies, part, work,
            matrix_block(energy->load_work, 0, first, energy->load_work.rows, count));
        arena_release(pool, work.entries);
        first += by_patterns ? count : 0;
    }
    return ECBEM_OK;
}

ecbem_status functionals_build_without_bodies(const dof_map *dofs, arena *pool, functionals *energy,
                                              message *why)
{
    *energy = (functionals){.locked.order = dofs->load_count};
    TRY_ALLOCATE(why, pool, energy->scratch, 2 * dofs->load_count);
    return ECBEM_OK;
}

ecbem_status functionals_build(const condensed *bodies, arena *pool, functionals *energy,
                               message *why)
{
    TRY(functionals_build_without_bodies(bodies->dofs, pool, energy, why));
    energy->bodies = bodies;
    TRY(build_load_work(energy, pool, why));
    return locked_hessian(bodies, pool, &energy->locked, why);
}

/* The energy is quadratic in the jumps and amplitudes together, so it is half of each times its
 * derivative. */
static void store_in_bodies(const functionals *energy, snapshot *now)
{
    const dof_map *dofs = energy->bodies->dofs;
    const size_t size = dof_count(dofs);
    double potential = 0;
    condensed_gradient(energy->bodies, 0, dofs->load_count, now->state.x, now->state.f,
                       now->amplitudes, now->gradient);
    for (size_t k = 0; k < energy->load_work.columns; k++) {
        const double amplitude =
            energy->shares.rows == 0
                ? now->amplitudes[k]
                : dense_dot(dofs->load_count, matrix_at(energy->shares, 0, k), now->amplitudes);
        potential -= amplitude * dense_dot(energy->load_work.rows,
                                           matrix_at(energy->load_work, 0, k), now->values);
    }
    const double doubled = dense_dot(dofs->load_count, now->gradient, now->amplitudes) -
                           dense_dot(size, now->state.f, now->state.x);
    now->quantities[ECBEM_ENERGY_LOAD_POTENTIAL] = potential;
    now->quantities[ECBEM_ENERGY_BULK] = doubled / 2 - potential;
}

double released_slip(const interface *bond, size_t node, const snapshot *before,
                     const step_path *path, double bonded)
{
    const double breaking = path->breaking_slip[bond->first_slip + node];
    const size_t i = bond->first_damage + node;
    if (!interface_has_fronts(bond) || before->state.integrity[i] == 0 || bonded == 1) {
        return breaking;
    }
    const double old = before->released_slip[bond->first_slip + node];
    const double earlier = (1 - before->state.bonded[i]) / (1 - bonded);
    return copysign(sqrt(fmax(0, earlier * old * old + (1 - earlier) * breaking * breaking)),
                    earlier * old + (1 - earlier) * breaking);
}

static void release_slip(const interface *bond, const snapshot *before, const step_path *path,
                         snapshot *now)
{
    for (size_t k = 0; interface_has_fronts(bond) && k < bond->slip.count; k++) {
        now->released_slip[bond->first_slip + k] =
            released_slip(bond, k, before, path, now->state.bonded[bond->first_damage + k]);
    }
}

static void store_in_adhesive(const interface *bond, snapshot *now)
{
    const adhesive *glue = &bond->glue;
    double normal = 0;
    double shear = 0;
    double slip = 0;
    for (size_t index = 0; index < bond->points.count; index++) {
        const law_state at = interface_state_at(bond, &now->state, index);
        const double weight = interface_glued_length(bond, index) / 2;
        const double stretch = at.sliding - at.slip;
        const bool is_pressed = glue->is_compressible && at.opening < 0;
        normal +=
            at.opening * at.opening *
            (is_pressed ? bond->points.at[index].weight / 2 : weight * at.integrity * at.shares[0]);
        shear += weight * at.integrity * at.shares[1] * stretch * stretch;
        slip += weight * at.shares[1] * at.slip * at.slip;
        if (at.bonded < 1 && bond->slip.count > 0) {
            const double left = now->released_slip[bond->first_slip + index];
            slip += weight * (1 - at.bonded) * left * left;
        }
    }
    now->quantities[ECBEM_ENERGY_ADHESIVE_NORMAL] += glue->normal_stiffness * normal;
    now->quantities[ECBEM_ENERGY_ADHESIVE_TANGENTIAL] += glue->tangential_stiffness * shear;
    now->quantities[ECBEM_ENERGY_HARDENING] += glue->hardening * slip;
    /* Slip with dofs of its own was condensed as if it were a body. */
    now->quantities[ECBEM_ENERGY_BULK] -=
        interface_slider_count(bond) > 0 ? interface_slider_hardening(bond) * slip : 0;
    const double *integrity = now->state.integrity + bond->first_damage;
    for (size_t k = 0; k < bond->damage.link_count; k++) {
        const chain_link link = bond->damage.links[k];
        now->quantities[ECBEM_ENERGY_GRADIENT] +=
            link.factor / glue->gradient_exponent *
            pow(fabs(integrity[link.first] - integrity[link.second]), glue->gradient_exponent);
    }
}

static double node_dissipation(const interface *bond, size_t node, const interface_state *before,
                               const step_path *path, const interface_state *after)
{
    const adhesive *glue = &bond->glue;
    const size_t i = bond->first_damage + node;
    const double ratio = path->mode_ratio[i];
    const double left = after->integrity[i];
    double energy = 0;
    if (left < before->integrity[i]) {
        energy +=
            before->bonded[i] * glue->law->dissipation(glue, ratio, before->integrity[i], left);
    }
    if (left > 0 && after->bonded[i] < before->bonded[i]) {
        energy +=
            (before->bonded[i] - after->bonded[i]) * glue->law->dissipation(glue, ratio, left, 0);
    }
    return bond->damage.weights[node] * energy;
}

double damage_dissipation(const dof_map *dofs, const interface_state *before, const step_path *path,
                          const interface_state *after)
{
    double energy = 0;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        energy += bond->is_cohesive ? cohesive_dissipation(bond, before, after) : 0;
        for (size_t node = 0; !bond->is_cohesive && node < bond->damage.count; node++) {
            energy += node_dissipation(bond, node, before, path, after);
        }
    }
    return energy;
}

/* The part of a node that a front releases slips on to where it breaks, and the rest with the node.
 */
static double slip_travel(const interface *bond, const interface_state *before,
                          const step_path *path, const snapshot *now, size_t k)
{
    const interface_state *after = &now->state;
    const size_t i = bond->first_slip + k;
    const double breaking = path->breaking_slip[i];
    if (!interface_has_fronts(bond) || before->integrity[bond->first_damage + k] == 0) {
        return fabs(after->slip[i] - before->slip[i]);
    }
    const law_state from = interface_state_at(bond, before, k);
    const law_state to = interface_state_at(bond, after, k);
    const double to_break = fabs(breaking - interface_mean_slip(bond, before, k));
    return to.integrity == 0
               ? from.bonded * to_break + fabs(to.slip - now->released_slip[i])
               : (from.bonded - to.bonded) * to_break + to.shares[1] * fabs(to.slip - from.slip);
}

/* The shear force at a node, less that of its adhesive. */
static double friction_force(const interface *bond, const interface_state *state, size_t node)
{
    const law_state at = interface_state_at(bond, state, node);
    const double spring =
        bond->damage.weights[node] * at.integrity * at.shares[1] * bond->glue.tangential_stiffness;
    return at.integrity > 0 && at.bonded == 1
               ? 0
               : state->f[interface_node_dof(bond, node) + 1] - spring * (at.sliding - at.slip);
}

static void dissipate(const interface *bond, const interface_state *before, const step_path *path,
                      snapshot *now)
{
    const interface_state *after = &now->state;
    for (size_t k = 0; k < bond->slip.count; k++) {
        const double weight =
            bond->points.are_nodes ? bond->damage.weights[k] : bond->slip.weights[k];
        now->quantities[ECBEM_ENERGY_DISSIPATED_SLIP] +=
            weight * bond->glue.yield_stress * slip_travel(bond, before, path, now, k);
    }
    /* By the trapezoidal rule, as the work of the loads is. Bare faces begin to slide at the limit
     * of friction, whatever force they had. */
    for (size_t node = 0; bond->glue.friction > 0 && node < bond->surface.node_count; node++) {
        const size_t i = interface_node_dof(bond, node) + 1;
        const double travel = after->x[i] - before->x[i];
        const double first =
            interface_state_at(bond, before, node).integrity == 0
                ? copysign(bond->glue.friction * fmax(0, -before->f[i - 1]), travel)
                : friction_force(bond, before, node);
        now->quantities[ECBEM_ENERGY_DISSIPATED_FRICTION] +=
            fmax(0, (first + friction_force(bond, after, node)) / 2 * travel);
    }
}

/* Each side is Pi(t_k, x) - Pi(t_k-1, x): the upper for the old x, and the lower for the new. They
 * are shifted by the load potential, so that they bound the total. */
static void estimate(const functionals *energy, const snapshot *before, const step_path *path,
                     snapshot *now)
{
    const size_t loads = energy->locked.order;
    double *rises = energy->scratch;
    for (size_t i = 0; i < loads; i++) {
        rises[i] = now->amplitudes[i] - before->amplitudes[i];
    }
    form_apply(&energy->locked, rises, 0, loads, rises + loads);
    const double old_power = dense_dot(loads, before->gradient, rises);
    const double new_power = dense_dot(loads, now->gradient, rises);
    const double curvature = dense_dot(loads, rises, rises + loads) / 2;
    const double *old = before->quantities;
    double *values = now->quantities;
    const double shift = old[ECBEM_ENERGY_LOAD_POTENTIAL] - values[ECBEM_ENERGY_LOAD_POTENTIAL] +
                         path->pressure_work;
    values[ECBEM_ENERGY_LOWER_ESTIMATE] =
        old[ECBEM_ENERGY_LOWER_ESTIMATE] + shift + new_power - curvature;
    values[ECBEM_ENERGY_UPPER_ESTIMATE] =
        old[ECBEM_ENERGY_UPPER_ESTIMATE] + shift + old_power + curvature;
    values[ECBEM_ENERGY_WORK] = old[ECBEM_ENERGY_WORK] + shift + (old_power + new_power) / 2;
    values[ECBEM_ENERGY_LOST] = values[ECBEM_ENERGY_WORK] - values[ECBEM_ENERGY_TOTAL];
}

void functionals_evaluate(const functionals *energy, const snapshot *before, const step_path *path,
                          snapshot *now)
{
    const dof_map *dofs = &now->meshed->dofs;
    for (size_t kind = ECBEM_ENERGY_BULK + 1; kind < ECBEM_ENERGY_TOTAL; kind++) {
        now->quantities[kind] =
            kind < ECBEM_ENERGY_DISSIPATED_DAMAGE ? 0 : before->quantities[kind];
    }
    if (energy->bodies != NULL) {
        store_in_bodies(energy, now);
    }
    /* A user law that does not say what it stores may seem to give some back. */
    now->quantities[ECBEM_ENERGY_DISSIPATED_DAMAGE] +=
        fmax(dofs->record_count > 0 ? -INFINITY : 0,
             damage_dissipation(dofs, &before->state, path, &now->state) + path->lead_dissipation);
    for (size_t index = 0; index < dofs->interface_count; index++) {
        release_slip(&dofs->interfaces[index], before, path, now);
        if (dofs->interfaces[index].is_cohesive) {
            cohesive_store(&dofs->interfaces[index], &before->state, now);
        } else {
            store_in_adhesive(&dofs->interfaces[index], now);
        }
        dissipate(&dofs->interfaces[index], &before->state, path, now);
    }
    now->quantities[ECBEM_ENERGY_TOTAL] = 0;
    for (size_t kind = ECBEM_ENERGY_BULK; kind < ECBEM_ENERGY_TOTAL; kind++) {
        now->quantities[ECBEM_ENERGY_TOTAL] += now->quantities[kind];
    }
    estimate(energy, before, path, now);
}

double energy_tolerance(const snapshot *step)
{
    const double *values = step->quantities;
    return ENERGY_ROUNDING *
           (fabs(values[ECBEM_ENERGY_TOTAL]) + fabs(values[ECBEM_ENERGY_LOAD_POTENTIAL]) +
            fabs(values[ECBEM_ENERGY_UPPER_ESTIMATE]));
}

static double excess_over(ecbem_quantity side, const snapshot *before, const snapshot *now)
{
    const double *old = before->quantities;
    return now->quantities[ECBEM_ENERGY_TOTAL] - old[ECBEM_ENERGY_TOTAL] -
           (now->quantities[side] - old[side]);
}

bool lower_estimate_holds(const snapshot *before, const snapshot *now)
{
    return excess_over(ECBEM_ENERGY_LOWER_ESTIMATE, before, now) >=
           -energy_tolerance(before) - energy_tolerance(now);
}

bool upper_estimate_holds(const snapshot *before, const snapshot *now)
{
    return excess_over(ECBEM_ENERGY_UPPER_ESTIMATE, before, now) <=
           energy_tolerance(before) + energy_tolerance(now);
}
