/* A hash table from integers to indices, which keeps a reader linear in a file's size. */
#ifndef IMPORT_CELLS_TABLE_H
#define IMPORT_CELLS_TABLE_H

#include "core/arena.h"

#include <stdint.h>

/* An index that refers to nothing. The reader's limits keep all others below it. */
#define NO_INDEX UINT32_MAX

typedef struct index_slot index_slot;

/* Zero-initialise it. */
typedef struct index_table {
    index_slot *slots;
    size_t capacity;
    size_t count;
} index_table;

static inline uint64_t index_key(uint32_t high, uint32_t low)
{
    return (uint64_t)high << 32 | low;
}

/* The same key for either order. */
static inline uint64_t index_pair_key(uint32_t a, uint32_t b)
{
    return a < b ? index_key(a, b) : index_key(b, a);
}

/* NO_INDEX if the key is absent. */
uint32_t index_table_find(const index_table *table, uint64_t key);
/* Makes room for `count` keys in all. */
ecbem_status index_table_reserve(index_table *table, size_t count, arena *pool, message *why);
/* Stores `fresh` unless the key is present. `held` receives what the key then stands for. */
ecbem_status index_table_add(index_table *table, uint64_t key, size_t fresh, uint32_t *held,
                             arena *pool, message *why);

#endif
