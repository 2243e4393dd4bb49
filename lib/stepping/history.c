#include "stepping/history.h"

/* A jump dissipates this many times as fast as the steps beside it, and more than this share of the
 * energy. */
static const double JUMP_POWER = 3;
static const double SLIGHT_JUMP = 0.01;

typedef struct history_slot {
    snapshot *kept;
    snapshot *draft;
} history_slot;

ecbem_status history_open(history *steps, message *why)
{
    TRY_GROW(why, &steps->pool, steps->slots, steps->count + 1);
    TRY_GROW(why, &steps->pool, steps->rows, steps->row_count + 1);
    steps->slots[steps->count] = (history_slot){0};
    steps->first_draft = steps->count;
    steps->is_open = true;
    return ECBEM_OK;
}

snapshot *history_at(const history *steps, size_t index)
{
    const history_slot slot = steps->slots[index];
    return slot.draft != NULL ? slot.draft : slot.kept;
}

ecbem_status history_draft(history *steps, size_t index, const snapshot *guess, snapshot **draft,
                           message *why)
{
    history_slot *slot = &steps->slots[index];
    if (slot->draft == NULL) {
        TRY(snapshot_create(guess->meshed, &steps->pool, &slot->draft, why));
    }
    snapshot_copy(guess, slot->draft);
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
    steps->first_changed = steps->row_count;
    while (steps->first_changed > 0 &&
           steps->rows[steps->first_changed - 1] >= steps->first_draft) {
        steps->first_changed--;
    }
    if (steps->slots[steps->count].kept->notes[NOTE_KIND] != STEP_HIDDEN) {
        steps->rows[steps->row_count++] = steps->count;
    }
    steps->first_changed = smaller(steps->first_changed, steps->row_count - 1);
    steps->unchanged = smaller(steps->unchanged, steps->first_draft);
    steps->is_open = false;
    steps->count++;
    steps->revision++;
}

void history_abandon(history *steps)
{
    for (size_t index = steps->first_draft; steps->is_open && index <= steps->count; index++) {
        arena_release(&steps->pool, steps->slots[index].draft);
        steps->slots[index].draft = NULL;
    }
    steps->is_open = false;
}

void history_keep_rows(history *steps, size_t count)
{
    if (count > steps->row_count || count == 0) {
        return;
    }
    for (; steps->count > steps->rows[count - 1] + 1; steps->revision++) {
        arena_release(&steps->pool, steps->slots[--steps->count].kept);
    }
    steps->row_count = count;
    steps->first_changed = smaller(steps->first_changed, count - 1);
    steps->unchanged = smaller(steps->unchanged, steps->count);
}

const snapshot *history_last_asked(const history *steps)
{
    size_t row = steps->row_count - 1;
    while (history_row(steps, row)->notes[NOTE_KIND] != STEP_ASKED) {
        row--;
    }
    return history_row(steps, row);
}

static double rise_of(const history *steps, size_t index, ecbem_quantity quantity)
{
    return history_at(steps, index)->quantities[quantity] -
           history_at(steps, index - 1)->quantities[quantity];
}

static double power_of(const history *steps, size_t index)
{
    return index == 0 || index >= steps->count
               ? 0
               : rise_of(steps, index, ECBEM_ENERGY_DISSIPATED_DAMAGE) /
                     rise_of(steps, index, ECBEM_TIME);
}

bool energetic_step_jumps(const history *steps, size_t index)
{
    const double energy = history_at(steps, index)->quantities[ECBEM_ENERGY_TOTAL];
    return rise_of(steps, index, ECBEM_ENERGY_DISSIPATED_DAMAGE) > SLIGHT_JUMP * energy &&
           power_of(steps, index) >
               JUMP_POWER * fmax(power_of(steps, index - 1), power_of(steps, index + 1));
}
