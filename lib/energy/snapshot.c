#include "energy/snapshot.h"

#include <string.h>

size_t snapshot_readout_size(const wiring *wires)
{
    return 2 * wiring_channel_count(wires) + wires->load_count;
}

size_t snapshot_value_count(const wiring *wires)
{
    return snapshot_readout_size(wires) + wires->load_count + wires->damage_count +
           wires->slip_count + QUANTITY_COUNT;
}

size_t snapshot_bytes(const wiring *wires)
{
    return sizeof(snapshot) + snapshot_value_count(wires) * sizeof(double) +
           wiring_channel_count(wires);
}

ecbem_status snapshot_create(const wiring *wires, arena *pool, snapshot **made, message *why)
{
    snapshot *step = arena_allocate(pool, 1, snapshot_bytes(wires));
    if (step == NULL) {
        return OUT_OF_MEMORY(why);
    }
    step->state.x = step->values;
    step->state.f = step->state.x + wiring_channel_count(wires);
    step->amplitudes = step->state.f + wiring_channel_count(wires);
    step->gradient = step->amplitudes + wires->load_count;
    step->state.integrity = step->gradient + wires->load_count;
    step->state.slip = step->state.integrity + wires->damage_count;
    step->quantities = step->state.slip + wires->slip_count;
    step->branches = (uint8_t *)(step->quantities + QUANTITY_COUNT);
    *made = step;
    return ECBEM_OK;
}

void snapshot_copy(const wiring *wires, const snapshot *from, snapshot *to)
{
    memcpy(to->values, from->values, snapshot_bytes(wires) - sizeof(snapshot));
}
