#include "import/cells/table.h"

struct index_slot {
    uint64_t key;
    uint32_t value;
    bool taken;
};

/* The slot that holds the key, or the free one where it belongs. */
static index_slot *slot_for(const index_table *table, uint64_t key)
{
    /* Tags come in arithmetic runs, so every bit has to be stirred into the low ones. */
    const uint64_t golden = 0x9e3779b97f4a7c15U;
    uint64_t hash = key * golden;
    hash = (hash ^ (hash >> 32)) * golden;
    size_t index = (size_t)(((hash >> 32) * table->capacity) >> 32);
    while (table->slots[index].taken && table->slots[index].key != key) {
        index = index + 1 < table->capacity ? index + 1 : 0;
    }
    return &table->slots[index];
}

uint32_t index_table_find(const index_table *table, uint64_t key)
{
    if (table->count == 0) {
        return NO_INDEX;
    }
    const index_slot *slot = slot_for(table, key);
    return slot->taken ? slot->value : NO_INDEX;
}

ecbem_status index_table_reserve(index_table *table, size_t count, arena *pool, message *why)
{
    const size_t needed = count + count / 2 + 8;
    if (needed <= table->capacity) {
        return ECBEM_OK;
    }
    index_table larger = {.count = table->count};
    larger.capacity = needed > 2 * table->capacity ? needed : 2 * table->capacity;
    TRY_ALLOCATE(why, pool, larger.slots, larger.capacity);
    for (size_t i = 0; i < table->capacity; i++) {
        if (table->slots[i].taken) {
            *slot_for(&larger, table->slots[i].key) = table->slots[i];
        }
    }
    arena_release(pool, table->slots);
    *table = larger;
    return ECBEM_OK;
}

ecbem_status index_table_add(index_table *table, uint64_t key, size_t fresh, uint32_t *held,
                             arena *pool, message *why)
{
    TRY(index_table_reserve(table, table->count + 1, pool, why));
    index_slot *slot = slot_for(table, key);
    if (!slot->taken) {
        *slot = (index_slot){key, (uint32_t)fresh, true};
        table->count++;
    }
    *held = slot->value;
    return ECBEM_OK;
}
