#include "stepping/adapt/responses.h"

#include "stepping/solution.h"

#include <string.h>

/* A response that stays below this share of the largest of its kind is judged against that share.
 */
static const double SLIGHT_SHARE = 0.1;
/* Of the force that a displacement would cause in a compact body. The rounding of a body that is
 * free to follow it stays a hundred times below. */
static const double ROUNDING = 1e-9;

static ecbem_status watch_edge(responses *judged, const char *name, arena *pool, message *why)
{
    for (size_t k = 0; k < judged->edge_count; k++) {
        if (strcmp(judged->names[k], name) == 0) {
            return ECBEM_OK;
        }
    }
    TRY_GROW(why, pool, judged->names, judged->edge_count + 1);
    judged->names[judged->edge_count++] = name;
    return ECBEM_OK;
}

/* What a load adds to separations without any motion: a gap, or a mean strain over a period. */
static void add_noise_of_offsets(const dof_map *dofs, double *noises)
{
    const double modulus = material_modulus_along(dofs->problems->solid, (point){1, 0});
    const sparse_rows *offsets = &dofs->load_rows;
    for (size_t k = 0; dofs->first_link > 0 && k < offsets->starts[dofs->first_link]; k++) {
        const sparse_entry offset = offsets->entries[k];
        noises[offset.column] =
            fmax(noises[offset.column], ROUNDING * fabs(offset.value) * modulus);
    }
}

/* By the first step, so that a restored run has the same. */
static ecbem_status list_responses(solution *run, message *why)
{
    const model *meshed = history_at(&run->steps, 0)->meshed;
    const description *given = meshed->given;
    const dof_map *dofs = &meshed->dofs;
    responses *judged = &run->judged;
    for (const body *owner = given->bodies; owner < given->bodies + given->body_count; owner++) {
        for (size_t k = 0; k < owner->condition_count; k++) {
            TRY(watch_edge(judged, owner->conditions[k].edge, &run->pool, why));
        }
    }
    TRY_ALLOCATE(why, &run->pool, judged->noises, dofs->load_count);
    for (size_t load = 0; load < dofs->load_count; load++) {
        for (size_t part = 0; part < dofs->part_count; part++) {
            judged->noises[load] = fmax(judged->noises[load],
                                        ROUNDING * boundary_load_size(&dofs->problems[part], load));
        }
        for (size_t k = 0; k < dofs->link_count; k++) {
            const double scale = dofs->scales[dofs->first_link + k];
            judged->noises[load] =
                fmax(judged->noises[load],
                     ROUNDING * scale * scale * fabs(dofs->links[k].displacements[load]));
        }
    }
    judged->force_count =
        2 * judged->edge_count + given->linked_count + (given->period_count > 0 ? 3 : 0);
    add_noise_of_offsets(dofs, judged->noises);
    judged->count = judged->force_count + dofs->load_count;
    return ECBEM_OK;
}

static ecbem_status read_values(solution *run, const snapshot *step, double *values, message *why)
{
    const model *meshed = step->meshed;
    const dof_map *dofs = &meshed->dofs;
    for (size_t k = 0; k < run->judged.edge_count; k++) {
        edge_values read;
        TRY(edge_read(&run->judged.edges, run->work, step, run->judged.names[k], &read, why));
        *values++ = read.force[0];
        *values++ = read.force[1];
    }
    for (size_t k = 0; k < meshed->given->linked_count; k++) {
        *values++ = -step->state.f[dofs->first_link + k];
    }
    for (size_t k = 0; meshed->given->period_count > 0 && k < 3; k++) {
        *values++ = sqrt(meshed->cell_area) * step->cell_stress[k];
    }
    memcpy(values, step->gradient, dofs->load_count * sizeof *values);
    if (dofs->gap_load != NONE) {
        values[dofs->gap_load] = 0; /* it is no load of the host's */
    }
    return ECBEM_OK;
}

static void find_scales(const responses *judged, const snapshot *step, size_t index)
{
    const size_t forces = judged->force_count;
    double *extremes = response_extremes(judged, index);
    double *scales = response_scales(judged, index);
    for (size_t k = 0; k < judged->count; k++) {
        extremes[k] = fmax(fabs(response_values(judged, index)[k]),
                           index == 0 ? 0 : response_extremes(judged, index - 1)[k]);
    }
    double least = SLIGHT_SHARE * dense_largest(forces, extremes);
    double rounding = 0; /* of an energy */
    const double modulus =
        material_modulus_along(step->meshed->dofs.problems->solid, (point){1, 0});
    for (size_t load = 0; load < judged->count - forces; load++) {
        const double noise = judged->noises[load] * fabs(step->amplitudes[load]);
        least = fmax(least, noise);
        rounding = fmax(rounding, noise * noise / ROUNDING / modulus);
    }
    const double least_energy =
        fmax(rounding, SLIGHT_SHARE * fabs(step->quantities[ECBEM_ENERGY_WORK]));
    for (size_t k = 0; k < judged->count; k++) {
        const double floor = k < forces ? least : least_energy / fabs(step->amplitudes[k - forces]);
        /* A load that is 0 does no work, and its conjugate does not count. */
        scales[k] = fmax(extremes[k], isnan(floor) ? INFINITY : floor);
        scales[k] = index == 0 || k >= forces
                        ? scales[k]
                        : fmax(scales[k], response_scales(judged, index - 1)[k]);
    }
    judged->energies[index] =
        fmax(fmax(stored_energy(step), index == 0 ? 0 : judged->energies[index - 1]), rounding);
}

ecbem_status responses_read(solution *run, size_t index, message *why)
{
    responses *judged = &run->judged;
    TRY(judged->noises == NULL ? list_responses(run, why) : ECBEM_OK);
    TRY_GROW(why, &run->pool, judged->table, 3 * (index + 1) * judged->count + 1);
    TRY_GROW(why, &run->pool, judged->energies, index + 1);
    for (size_t k = smaller(run->steps.unchanged, index); k <= index; k++) {
        TRY(read_values(run, history_at(&run->steps, k), response_values(judged, k), why));
        find_scales(judged, history_at(&run->steps, k), k);
    }
    run->steps.unchanged = smaller(index + 1, run->steps.count);
    return ECBEM_OK;
}
