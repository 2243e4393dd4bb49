/* Memory that is freed all at once. When none is left, the program ends with a message. */
#ifndef BASE_POOL_H
#define BASE_POOL_H

#include <stddef.h>

typedef struct pool {
    struct pool_block *blocks;
} pool;

/* Room for `count` items, zeroed. */
#define POOL_NEW(memory, type, count) ((type *)pool_allocate(memory, count, sizeof(type)))

void *pool_allocate(pool *memory, size_t count, size_t size);
/* An array of `count` items with room for one more. `items` is NULL or came from this call. */
void *pool_extend(pool *memory, void *items, size_t count, size_t size);
char *pool_copy(pool *memory, const char *start, size_t length);
__attribute__((format(printf, 2, 3))) char *pool_print(pool *memory, const char *format, ...);
void pool_release(pool *memory);

_Noreturn void out_of_memory(void);

#endif
