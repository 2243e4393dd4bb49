#include "energy/means.h"

#include "bem/readouts.h"

enum {
    COMPONENTS = 3
};

typedef ecbem_status (*readout_maker)(const m_operator *condensed, matrix functionals,
                                      message *why);

static ecbem_status sum_over_parts(assembled_model *work, readout_maker add, matrix *readouts,
                                   message *why)
{
    TRY(matrix_create(&work->pool, snapshot_readout_size(work->dofs), COMPONENTS, readouts, why));
    for (size_t part = 0; part < work->dofs->part_count; part++) {
        matrix own;
        TRY(matrix_create(&work->pool, m_operator_input_size(&work->operators[part]), COMPONENTS,
                          &own, why));
        TRY(add(&work->operators[part], own, why));
        condensed_add_readouts(&work->bodies, part, own, *readouts);
        arena_release(&work->pool, own.entries);
    }
    return ECBEM_OK;
}

ecbem_status means_prepare(assembled_model *work, message *why)
{
    TRY(work->meshed->drift.count > 0
            ? sum_over_parts(work, readouts_add_motion, &work->motion, why)
            : ECBEM_OK);
    return work->given->period_count > 0
               ? sum_over_parts(work, readouts_add_stress, &work->stress, why)
               : ECBEM_OK;
}

/* The supports say where each part is, so only they need move. */
void means_recentre(const assembled_model *work, snapshot *now)
{
    const floating *drift = &work->meshed->drift;
    double mean[RIGID_MOTIONS];
    if (drift->count == 0) {
        return;
    }
    dense_apply(1 / drift->area, work->motion, TRANSPOSED, now->values, 0, mean);
    mean[2] *= drift->radius;
    for (size_t k = 0; k < drift->count; k++) {
        dense_add(drift->at_supports.rows, -dense_dot(RIGID_MOTIONS, mean, drift->motions[k]),
                  matrix_at(drift->at_supports, 0, k), now->state.x + work->dofs->first_support);
    }
}

void means_keep_stress(const assembled_model *work, snapshot *step)
{
    if (work->given->period_count > 0) {
        dense_apply(1 / work->meshed->cell_area, work->stress, TRANSPOSED, step->values, 0,
                    step->cell_stress);
    }
}

double mean_strain_of(const snapshot *step, size_t component)
{
    const dof_map *dofs = &step->meshed->dofs;
    double strain = 0;
    for (size_t k = 0; k < dofs->strain_count; k++) {
        strain += dofs->strains[k].strain[component] * step->amplitudes[dofs->strains[k].load];
    }
    return strain;
}
