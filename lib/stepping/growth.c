#include "stepping/growth.h"

#include "energy/equilibrium.h"
#include "energy/means.h"
#include "energy/rotations/turned_loads.h"
#include "energy/rotations/turned_results.h"
#include "energy/user_laws.h"
#include "fracture/release_rate.h"

#include "stepping/ama.h"
#include "stepping/front_search.h"

#include <string.h>

void growth_begin(assembled_model *work, const snapshot *before, snapshot *now)
{
    const dof_map *dofs = work->dofs;
    work->first_iteration = work->contact.iterations;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t k = 0; k < bond->slip.count; k++) {
            work->path.breaking_slip[bond->first_slip + k] =
                interface_has_fronts(bond) ? interface_mean_slip(bond, &before->state, k)
                                           : before->state.slip[bond->first_slip + k];
        }
    }
    for (size_t i = 0; i < dofs->damage_count; i++) {
        work->most_bonded[i] = before->state.integrity[i] == 0 ? 0 : before->state.bonded[i];
        now->fronts.rate_error[i] = now->fronts.margin[i] = 0;
    }
}

/* A tip that has not moved keeps its place, and one that has never falls back. */
static double settled_lead(const crack_paths *paths, const snapshot *before, const snapshot *now,
                           crack_tip tip, double lead)
{
    const path_element *piece = &paths->elements[tip.element];
    const size_t i = tip_unknown(paths, tip);
    if (piece->bond->glue.is_solid || !tip_exists(paths, &before->state, tip)) {
        return piece->bond->glue.is_solid ? 0 : lead;
    }
    const double released = piece->bond->damage.weights[piece->nodes[tip.local]] *
                            (before->state.bonded[i] - now->state.bonded[i]);
    return released == 0 && tip_is_sharp(paths, tip)
               ? before->fronts.lead[i]
               : fmax(lead, before->fronts.lead[i] - released);
}

/* The toughness times the leads of the fronts: what the nodes do not show as dissipated. */
static double energy_in_leads(const assembled_model *work, const snapshot *step)
{
    const crack_paths *paths = work->paths;
    double energy = 0;
    for (crack_tip tip = {0, 0}; tip_find(paths, &step->state, &tip); tip = tip_following(tip)) {
        const path_element *piece = &paths->elements[tip.element];
        const interface *bond = piece->bond;
        const size_t i = tip_unknown(paths, tip);
        if (tip_is_sharp(paths, tip) && step->fronts.lead[i] != 0) {
            energy +=
                step->fronts.lead[i] *
                bond->glue.law->dissipation(&bond->glue, work->path.mode_ratio[i],
                                            bond->initial_integrity[piece->nodes[tip.local]], 0);
        }
    }
    return energy;
}

static ecbem_status find_reading(assembled_model *work, const snapshot *now, read_tips known,
                                 crack_tip tip, tip_reading *reading, message *why)
{
    for (size_t k = 0; k < known.count; k++) {
        if (tip_is_same(known.at[k].tip, tip)) {
            *reading = known.at[k].reading;
            return ECBEM_OK;
        }
    }
    return release_rate_read(work, now, tip, reading, why);
}

static ecbem_status record_tips(assembled_model *work, const snapshot *before, read_tips known,
                                bool keeps_leads, snapshot *now, message *why)
{
    const crack_paths *paths = work->paths;
    const size_t bytes = work->dofs->damage_count * sizeof(double);
    memset(now->fronts.rates[0], 0, bytes);
    memset(now->fronts.rates[1], 0, bytes);
    memset(now->fronts.travel, 0, bytes);
    for (size_t i = 0; i < work->dofs->damage_count; i++) {
        now->fronts.lead[i] = keeps_leads && now->state.integrity[i] > 0 ? now->fronts.lead[i] : 0;
    }
    for (crack_tip tip = {0, 0}; tip_find(paths, &now->state, &tip); tip = tip_following(tip)) {
        const size_t i = tip_unknown(paths, tip);
        tip_reading reading;
        TRY(find_reading(work, now, known, tip, &reading, why));
        if (tip_is_sharp(paths, tip)) {
            tip_mark(work, before, &reading.trace, tip, now);
        }
        now->fronts.rates[0][i] = reading.rates[0];
        now->fronts.rates[1][i] = reading.rates[1];

        if (!keeps_leads) {
            now->fronts.lead[i] = settled_lead(paths, before, now, tip, reading.lead);
        }
        now->fronts.travel[i] = tip_travel(paths, before, now, tip);
    }
    return ECBEM_OK;
}

static ecbem_status place_bodies(assembled_model *work, const snapshot *before, snapshot *now,
                                 message *why)
{
    if (work->turned == NULL) {
        means_recentre(work, now);
        return ECBEM_OK;
    }
    turned_results_recentre(work->turned, now);
    work->path.pressure_work = turned_path_work(work->turned, before->pose, now->pose);
    return turned_results_find(work->turned, now, why);
}

static ecbem_status finish(assembled_model *work, const snapshot *before, read_tips known,
                           bool keeps_leads, snapshot *now, message *why)
{
    double *values = now->quantities;
    TRY(equilibrium_check_faces(work, now, why));
    /* Their states must be those of the separations that the next step starts from. */
    TRY(user_laws_update(work, before, now->state.point_integrity, now, why));
    TRY(record_tips(work, before, known, keeps_leads, now, why));
    TRY(place_bodies(work, before, now, why));
    work->path.lead_dissipation = energy_in_leads(work, now) - energy_in_leads(work, before);
    functionals_evaluate(&work->energy, before, &work->path, now);
    if (!isfinite(values[ECBEM_ENERGY_LOST] + values[ECBEM_ENERGY_UPPER_ESTIMATE])) {
        return FAIL(why, ECBEM_NO_CONVERGENCE,
                    "the energy overflows; check the units of the loads");
    }
    values[ECBEM_MINIMISER_ITERATIONS] +=
        (double)(work->contact.iterations - work->first_iteration);
    values[ECBEM_RESIDUAL] =
        isnan(work->contact.linear->residual) ? 0 : work->contact.linear->residual;
    return ECBEM_OK;
}

ecbem_status growth_finish(assembled_model *work, const snapshot *before, snapshot *now,
                           message *why)
{
    return finish(work, before, (read_tips){0}, false, now, why);
}

ecbem_status growth_solve(assembled_model *work, const snapshot *before, snapshot *now,
                          message *why)
{
    growth_begin(work, before, now);
    arena scratch = {0};
    read_tips rested = {0};
    ecbem_status status = work->paths->count > 0
                              ? front_search_run(work, before, now, &scratch, &rested, why)
                              : ama_alternate(work, before, now, why);
    status = status == ECBEM_OK ? finish(work, before, rested, false, now, why) : status;
    arena_free(&scratch);
    return status;
}

ecbem_status growth_solve_frozen(assembled_model *work, const snapshot *before, snapshot *now,
                                 message *why)
{
    growth_begin(work, before, now);
    TRY(ama_equilibrate(work, before, now, true, why));
    return finish(work, before, (read_tips){0}, true, now, why);
}
