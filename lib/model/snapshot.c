#include "model/snapshot.h"

#include <string.h>

size_t snapshot_readout_size(const dof_map *dofs)
{
    return 2 * dof_count(dofs) + dofs->load_count;
}

size_t snapshot_basic_count(const dof_map *dofs)
{
    return snapshot_readout_size(dofs) + dofs->load_count + dofs->damage_count + dofs->slip_count +
           QUANTITY_COUNT;
}

size_t snapshot_nodal_count(const dof_map *dofs)
{
    return snapshot_basic_count(dofs) + 6 * dofs->damage_count + dofs->slip_count + NOTE_EVENT + 1;
}

size_t snapshot_value_count(const dof_map *dofs)
{
    return snapshot_nodal_count(dofs) + (NOTE_COUNT - NOTE_EVENT - 1) + dofs->damage_count +
           dofs->point_count + dofs->record_count + pose_value_count(dofs);
}

/* With the branches, which fill whole numbers. */
static size_t copied_count(const dof_map *dofs)
{
    return snapshot_value_count(dofs) + dof_count(dofs) / sizeof(double) + 1;
}

static bool keeps_boundaries(const model *meshed)
{
    return model_may_be_replaced(meshed) || description_turns(meshed->given);
}

size_t snapshot_bytes(const model *meshed)
{
    const dof_map *dofs = &meshed->dofs;
    size_t bytes = sizeof(snapshot) + copied_count(dofs) * sizeof(double);
    for (size_t part = 0; keeps_boundaries(meshed) && part < dofs->part_count; part++) {
        const boundary_problem *problem = &dofs->problems[part];
        bytes +=
            sizeof(boundary_state) +
            (boundary_unknown_count(problem) + boundary_traction_count(problem)) * sizeof(double);
    }
    return bytes;
}

static void place_boundaries(const dof_map *dofs, snapshot *step)
{
    step->boundaries = (boundary_state *)(step->values + copied_count(dofs));
    double *next = (double *)(step->boundaries + dofs->part_count);
    for (size_t part = 0; part < dofs->part_count; part++) {
        step->boundaries[part].displacements = next;
        step->boundaries[part].tractions = next + boundary_unknown_count(&dofs->problems[part]);
        next = step->boundaries[part].tractions + boundary_traction_count(&dofs->problems[part]);
    }
}

ecbem_status snapshot_create(const model *meshed, arena *pool, snapshot **made, message *why)
{
    const dof_map *dofs = &meshed->dofs;
    snapshot *step = arena_allocate(pool, 1, snapshot_bytes(meshed));
    if (step == NULL) {
        return OUT_OF_MEMORY(why);
    }
    step->meshed = meshed;
    step->state.x = step->values;
    step->state.f = step->state.x + dof_count(dofs);
    step->amplitudes = step->state.f + dof_count(dofs);
    step->gradient = step->amplitudes + dofs->load_count;
    step->state.integrity = step->gradient + dofs->load_count;
    step->state.slip = step->state.integrity + dofs->damage_count;
    step->quantities = step->state.slip + dofs->slip_count;
    const size_t count = dofs->damage_count;
    step->state.bonded = step->quantities + QUANTITY_COUNT;
    double *next = step->state.bonded + count;
    step->released_slip = next + 5 * count;
    step->notes = step->released_slip + dofs->slip_count;
    step->fronts = (front_record){.rates = {next, next + count},
                                  .lead = next + 2 * count,
                                  .rate_error = next + 3 * count,
                                  .margin = next + 4 * count,
                                  .travel = step->notes + NOTE_COUNT};
    step->state.point_integrity = step->fronts.travel + count;
    step->state.records = step->state.point_integrity + dofs->point_count;
    step->pose = pose_within(dofs, step->state.records + dofs->record_count);
    step->branches = (uint8_t *)(step->values + snapshot_value_count(dofs));
    if (keeps_boundaries(meshed)) {
        place_boundaries(dofs, step);
    }
    for (size_t i = 0; i < count; i++) {
        step->state.bonded[i] = 1;
    }
    *made = step;
    return ECBEM_OK;
}

void snapshot_copy(const snapshot *from, snapshot *to)
{
    memcpy(to->values, from->values, copied_count(&from->meshed->dofs) * sizeof(double));
}
