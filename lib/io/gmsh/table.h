/* A hash table from integers to indices, which keeps the Gmsh reader linear in a file's size. */
#ifndef IO_GMSH_TABLE_H
#define IO_GMSH_TABLE_H

#include "core/arena.h"

#include <stdint.h>

/* An index that refers to nothing. The reader's limits keep all others below it. */
#define GMSH_NONE UINT32_MAX

typedef struct gmsh_slot gmsh_slot;

/* Zero-initialise it. */
typedef struct gmsh_table {
    gmsh_slot *slots;
    size_t capacity;
    size_t count;
} gmsh_table;

static inline uint64_t gmsh_key(uint32_t high, uint32_t low)
{
    return (uint64_t)high << 32 | low;
}

/* The same key for either order. */
static inline uint64_t gmsh_pair_key(uint32_t a, uint32_t b)
{
    return a < b ? gmsh_key(a, b) : gmsh_key(b, a);
}

/* GMSH_NONE if the key is absent. */
uint32_t gmsh_table_find(const gmsh_table *table, uint64_t key);
/* Makes room for `count` keys in all. */
ecbem_status gmsh_table_reserve(gmsh_table *table, size_t count, arena *pool, message *why);
/* Stores `fresh` unless the key is present. `held` receives what the key then stands for. */
ecbem_status gmsh_table_add(gmsh_table *table, uint64_t key, size_t fresh, uint32_t *held,
                            arena *pool, message *why);

#endif
