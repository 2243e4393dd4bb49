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

size_t snapshot_value_count(const dof_map *dofs)
{
    return snapshot_basic_count(dofs) + 6 * dofs->damage_count + dofs->slip_count + NOTE_COUNT;
}

size_t snapshot_bytes(const dof_map *dofs)
{
    return sizeof(snapshot) + snapshot_value_count(dofs) * sizeof(double) + dof_count(dofs);
}

ecbem_status snapshot_create(const dof_map *dofs, arena *pool, snapshot **made, message *why)
{
    snapshot *step = arena_allocate(pool, 1, snapshot_bytes(dofs));
    if (step == NULL) {
        return OUT_OF_MEMORY(why);
    }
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
    step->fronts =
        (front_record){{next, next + count}, next + 2 * count, next + 3 * count, next + 4 * count};
    step->released_slip = next + 5 * count;
    step->notes = step->released_slip + dofs->slip_count;
    step->branches = (uint8_t *)(step->notes + NOTE_COUNT);
    for (size_t i = 0; i < count; i++) {
        step->state.bonded[i] = 1;
    }
    *made = step;
    return ECBEM_OK;
}

void snapshot_copy(const dof_map *dofs, const snapshot *from, snapshot *to)
{
    memcpy(to->values, from->values, snapshot_bytes(dofs) - sizeof(snapshot));
}
