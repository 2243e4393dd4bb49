#include "stepping/history.h"

typedef struct history_slot {
    snapshot *kept;
    snapshot *draft;
} history_slot;

ecbem_status history_open(history *steps, message *why)
{
    TRY_GROW(why, &steps->pool, steps->slots, steps->count + 1);
    steps->slots[steps->count] = (history_slot){0};
    steps->first_draft = steps->count;
    return ECBEM_OK;
}

snapshot *history_at(const history *steps, size_t index)
{
    const history_slot slot = steps->slots[index];
    return slot.draft != NULL ? slot.draft : slot.kept;
}

ecbem_status history_draft(history *steps, const dof_map *dofs, size_t index, const snapshot *guess,
                           snapshot **draft, message *why)
{
    history_slot *slot = &steps->slots[index];
    if (slot->draft == NULL) {
        TRY(snapshot_create(dofs, &steps->pool, &slot->draft, why));
    }
    snapshot_copy(dofs, guess, slot->draft);
    steps->first_draft = smaller(steps->first_draft, index);
    *draft = slot->draft;
    return ECBEM_OK;
}

void history_commit(history *steps)
{
    for (size_t index = steps->first_draft; index <= steps->count; index++) {
        arena_release(&steps->pool, steps->slots[index].kept);
        steps->slots[index] = (history_slot){.kept = steps->slots[index].draft};
    }
    steps->first_changed = steps->first_draft;
    steps->count++;
    steps->revision++;
}

void history_abandon(history *steps)
{
    for (size_t index = steps->first_draft; index <= steps->count; index++) {
        arena_release(&steps->pool, steps->slots[index].draft);
        steps->slots[index].draft = NULL;
    }
}

void history_remove_last(history *steps)
{
    arena_release(&steps->pool, steps->slots[--steps->count].kept);
    steps->first_changed = smaller(steps->first_changed, steps->count - 1);
    steps->revision++;
}
