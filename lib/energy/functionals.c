#include "energy/functionals.h"

#include "energy/locked.h"

static const double ENERGY_ROUNDING = 1e-8;

ecbem_status functionals_build(const condensed *bodies, arena *pool, functionals *energy,
                               message *why)
{
    const dof_map *dofs = bodies->dofs;
    *energy = (functionals){.bodies = bodies};
    TRY(matrix_create(pool, snapshot_readout_size(dofs), dofs->load_count, &energy->load_work,
                      why));
    TRY(matrix_create(pool, dofs->load_count, dofs->load_count, &energy->locked, why));
    for (size_t part = 0; part < dofs->part_count; part++) {
        matrix work;
        TRY(matrix_create(pool, m_operator_input_size(&bodies->operators[part]), dofs->load_count,
                          &work, why));
        TRY(m_operator_add_load_work(&bodies->operators[part], work, why));
        condensed_add_readouts(bodies, part, work, energy->load_work);
        arena_release(pool, work.entries);
    }
    return locked_hessian(bodies, energy->locked, why);
}

/* The energy is quadratic in the jumps and amplitudes together, so it is half of each times its
 * derivative. */
static void store_in_bodies(const functionals *energy, snapshot *now)
{
    const dof_map *dofs = energy->bodies->dofs;
    const size_t size = dof_count(dofs);
    double potential = 0;
    for (size_t load = 0; load < dofs->load_count; load++) {
        const double *response = matrix_at(energy->bodies->system.load_response, 0, load);
        double gradient = dense_dot(
            dofs->load_count, matrix_at(energy->bodies->load_energy, 0, load), now->amplitudes);
        for (size_t i = 0; i < size; i++) {
            gradient += response[i] * (now->state.f[i] - dofs->ground[i] * now->state.x[i]);
        }
        now->gradient[load] = gradient;
        potential -=
            now->amplitudes[load] *
            dense_dot(energy->load_work.rows, matrix_at(energy->load_work, 0, load), now->values);
    }
    const double doubled = dense_dot(dofs->load_count, now->gradient, now->amplitudes) -
                           dense_dot(size, now->state.f, now->state.x);
    now->quantities[ECBEM_ENERGY_LOAD_POTENTIAL] = potential;
    now->quantities[ECBEM_ENERGY_BULK] = doubled / 2 - potential;
}

static void store_in_adhesive(const interface *bond, snapshot *now)
{
    const adhesive *glue = &bond->glue;
    double normal = 0;
    double shear = 0;
    double slip = 0;
    for (size_t index = 0; index < bond->points.count; index++) {
        const law_state at = interface_state_at(bond, &now->state, index);
        const double weight = bond->points.at[index].weight / 2;
        normal += weight * at.integrity * at.opening * at.opening;
        shear += weight * at.integrity * (at.sliding - at.slip) * (at.sliding - at.slip);
        slip += weight * at.slip * at.slip;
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

static void dissipate(const interface *bond, const interface_state *before, const step_path *path,
                      snapshot *now)
{
    const interface_state *after = &now->state;
    for (size_t k = 0, i = bond->first_damage; k < bond->damage.count; k++, i++) {
        if (after->integrity[i] < before->integrity[i]) {
            now->quantities[ECBEM_ENERGY_DISSIPATED_DAMAGE] +=
                bond->damage.weights[k] *
                bond->glue.law->dissipation(&bond->glue, path->mode_ratio[i], before->integrity[i],
                                            after->integrity[i]);
        }
    }
    for (size_t k = 0, i = bond->first_slip; k < bond->slip.count; k++, i++) {
        const double travel = fabs(path->breaking_slip[i] - before->slip[i]) +
                              fabs(after->slip[i] - path->breaking_slip[i]);
        now->quantities[ECBEM_ENERGY_DISSIPATED_SLIP] +=
            bond->slip.weights[k] * bond->glue.yield_stress * travel;
    }
    for (size_t node = 0; bond->glue.friction > 0 && node < bond->surface.node_count; node++) {
        const size_t i = interface_node_dof(bond, node) + 1;
        if (after->integrity[bond->first_damage + node] == 0) {
            now->quantities[ECBEM_ENERGY_DISSIPATED_FRICTION] +=
                fabs(after->f[i] * (after->x[i] - before->x[i]));
        }
    }
}

/* Each side is Pi(t_k, x) - Pi(t_k-1, x): the upper for the old x, and the lower for the new. They
 * are shifted by the load potential, so that they bound the total. */
static void estimate(const functionals *energy, const snapshot *before, snapshot *now)
{
    double old_power = 0;
    double new_power = 0;
    double curvature = 0;
    for (size_t i = 0; i < energy->locked.rows; i++) {
        const double rise = now->amplitudes[i] - before->amplitudes[i];
        old_power += before->gradient[i] * rise;
        new_power += now->gradient[i] * rise;
        for (size_t j = 0; j < energy->locked.columns; j++) {
            curvature += rise * *matrix_at(energy->locked, i, j) *
                         (now->amplitudes[j] - before->amplitudes[j]) / 2;
        }
    }
    const double *old = before->quantities;
    double *values = now->quantities;
    const double shift = old[ECBEM_ENERGY_LOAD_POTENTIAL] - values[ECBEM_ENERGY_LOAD_POTENTIAL];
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
    const dof_map *dofs = energy->bodies->dofs;
    for (size_t kind = ECBEM_ENERGY_BULK; kind < ECBEM_ENERGY_TOTAL; kind++) {
        now->quantities[kind] =
            kind < ECBEM_ENERGY_DISSIPATED_DAMAGE ? 0 : before->quantities[kind];
    }
    store_in_bodies(energy, now);
    for (size_t index = 0; index < dofs->interface_count; index++) {
        store_in_adhesive(&dofs->interfaces[index], now);
        dissipate(&dofs->interfaces[index], &before->state, path, now);
    }
    now->quantities[ECBEM_ENERGY_TOTAL] = 0;
    for (size_t kind = ECBEM_ENERGY_BULK; kind < ECBEM_ENERGY_TOTAL; kind++) {
        now->quantities[ECBEM_ENERGY_TOTAL] += now->quantities[kind];
    }
    estimate(energy, before, now);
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
