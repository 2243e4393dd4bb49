#include "stepping/pass.h"

#include "energy/means.h"

#include <string.h>

/* A response that stays below this share of the largest of its kind is judged against that share.
 */
static const double SLIGHT_SHARE = 0.1;
/* Of the force that a displacement would cause in a compact body. The rounding of a body that is
 * free to follow it stays a hundred times below. */
static const double ROUNDING = 1e-9;

static ecbem_status watch_edge(pass *run, const char *name, message *why)
{
    const size_t count = run->force_count / 2;
    for (size_t k = 0; k < count; k++) {
        if (strcmp(run->edges[k].name, name) == 0) {
            return ECBEM_OK;
        }
    }
    TRY_GROW(why, &run->pool, run->edges, count + 1);
    TRY(edge_readout_find(run->work, name, &run->edges[count], why));
    run->force_count += 2;
    return ECBEM_OK;
}

static double force_of_load(const boundary_problem *problem, size_t load)
{
    const double moved =
        dense_largest(problem->displacements.rows, matrix_at(problem->displacements, 0, load)) +
        fabs(problem->volume[load].heating) * dense_largest(3, problem->solid->thermal_strain) *
            problem->radius;
    return moved * material_modulus_along(problem->solid, (point){1, 0}) +
           problem->moments.area * point_norm(problem->volume[load].force) +
           problem->radius *
               dense_largest(problem->tractions.rows, matrix_at(problem->tractions, 0, load));
}

static ecbem_status list_responses(pass *run, message *why)
{
    const description *given = run->meshed->given;
    const dof_map *dofs = &run->meshed->dofs;
    run->force_count = 0;
    for (const body *owner = given->bodies; owner < given->bodies + given->body_count; owner++) {
        for (size_t k = 0; k < owner->condition_count; k++) {
            TRY(watch_edge(run, owner->conditions[k].edge, why));
        }
    }
    TRY_ALLOCATE(why, &run->pool, run->noises, dofs->load_count);
    for (size_t load = 0; load < dofs->load_count; load++) {
        for (size_t part = 0; part < dofs->part_count; part++) {
            run->noises[load] =
                fmax(run->noises[load], ROUNDING * force_of_load(&dofs->problems[part], load));
        }
        for (size_t k = 0; k < dofs->link_count; k++) {
            const double scale = dofs->scales[dofs->first_link + k];
            run->noises[load] =
                fmax(run->noises[load],
                     ROUNDING * scale * scale * fabs(dofs->links[k].displacements[load]));
        }
    }
    run->edge_count = run->force_count / 2;
    run->force_count += given->linked_count + (given->period_count > 0 ? 3 : 0);
    for (size_t k = 0; k < given->strain_count; k++) {
        double *noise = &run->noises[given->strains[k].load];
        *noise = fmax(*noise, ROUNDING * dense_largest(3, given->strains[k].strain) *
                                  sqrt(run->meshed->cell_area) *
                                  material_modulus_along(dofs->problems->solid, (point){1, 0}));
    }
    run->response_count = run->force_count + dofs->load_count;
    return ECBEM_OK;
}

ecbem_status pass_assemble(pass *run, message *why)
{
    return run->work != NULL ? ECBEM_OK : assembled_model_create(run->meshed, &run->work, why);
}

void pass_destroy(pass *run)
{
    arena_free(&run->pool);
    arena_free(&run->steps.pool);
    assembled_model_destroy(run->work);
    model_destroy(run->meshed);
    *run = (pass){0};
}

static void read_values(const pass *run, const snapshot *step, double *values)
{
    const dof_map *dofs = run->work->dofs;
    for (size_t k = 0; k < 2 * run->edge_count; k++) {
        *values++ = edge_force(&run->edges[k / 2], step, k % 2);
    }
    for (size_t k = 0; k < run->meshed->given->linked_count; k++) {
        *values++ = -step->state.f[dofs->first_link + k];
    }
    for (size_t k = 0; run->meshed->given->period_count > 0 && k < 3; k++) {
        *values++ = sqrt(run->meshed->cell_area) * mean_stress_of(run->work, step, k);
    }
    memcpy(values, step->gradient, dofs->load_count * sizeof *values);
    if (dofs->gap_load != NONE) {
        values[dofs->gap_load] = 0; /* it is no load of the host's */
    }
}

static void read_step(const pass *run, size_t index)
{
    const snapshot *step = history_at(&run->steps, index);
    const size_t count = run->response_count;
    double *values = run->responses + 3 * index * count;
    double *extremes = values + count;
    double *scales = extremes + count;
    read_values(run, step, values);
    for (size_t k = 0; k < count; k++) {
        extremes[k] = fmax(fabs(values[k]), index == 0 ? 0 : pass_extremes(run, index - 1)[k]);
    }
    double least = SLIGHT_SHARE * dense_largest(run->force_count, extremes);
    double least_energy = SLIGHT_SHARE * fabs(step->quantities[ECBEM_ENERGY_WORK]);
    for (size_t load = 0; load < count - run->force_count; load++) {
        const double noise = run->noises[load] * fabs(step->amplitudes[load]);
        const material *solid = run->work->dofs->problems[0].solid;
        least = fmax(least, noise);
        least_energy = fmax(least_energy, noise * noise / ROUNDING /
                                              material_modulus_along(solid, (point){1, 0}));
    }
    for (size_t k = 0; k < count; k++) {
        const double floor = k < run->force_count
                                 ? least
                                 : least_energy / fabs(step->amplitudes[k - run->force_count]);
        /* A load that is 0 does no work, and its conjugate does not count. */
        scales[k] = fmax(extremes[k], isnan(floor) ? INFINITY : floor);
        scales[k] = index == 0 || isinf(pass_scales(run, index - 1)[k]) || k >= run->force_count
                        ? scales[k]
                        : fmax(scales[k], pass_scales(run, index - 1)[k]);
    }
}

ecbem_status pass_read_responses(pass *run, size_t index, message *why)
{
    TRY(pass_assemble(run, why));
    TRY(run->noises == NULL ? list_responses(run, why) : ECBEM_OK);
    TRY_GROW(why, &run->pool, run->responses, 3 * (index + 1) * run->response_count + 1);
    for (size_t k = smaller(run->steps.unchanged, index); k <= index; k++) {
        read_step(run, k);
    }
    run->steps.unchanged = smaller(index + 1, run->steps.count);
    return ECBEM_OK;
}
