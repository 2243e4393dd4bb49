#include "base/pool.h"

#include "base/failure.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each allocation is a block of its own, so that sanitizers see its bounds. */
struct pool_block {
    struct pool_block *next;
    max_align_t data[];
};

void out_of_memory(void)
{
    (void)fputs("ecbem: out of memory\n", stderr);
    exit(EXIT_OTHER);
}

void *pool_allocate(pool *memory, size_t count, size_t size)
{
    if (count > SIZE_MAX / 2 / size) {
        out_of_memory();
    }
    struct pool_block *block = calloc(1, sizeof *block + count * size);
    if (block == NULL) {
        out_of_memory();
    }
    block->next = memory->blocks;
    memory->blocks = block;
    return block->data;
}

void *pool_extend(pool *memory, void *items, size_t count, size_t size)
{
    /* Capacities are powers of two, so the count alone tells when the array is full. */
    if ((count & (count - 1)) != 0) {
        return items;
    }
    void *larger = pool_allocate(memory, count == 0 ? 1 : 2 * count, size);
    return count == 0 ? larger : memcpy(larger, items, count * size);
}

char *pool_copy(pool *memory, const char *start, size_t length)
{
    return memcpy(POOL_NEW(memory, char, length + 1), start, length);
}

char *pool_print(pool *memory, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *printed = POOL_NEW(memory, char, size);
    va_start(arguments, format);
    (void)vsnprintf(printed, size, format, arguments);
    va_end(arguments);
    return printed;
}

void pool_release(pool *memory)
{
    while (memory->blocks != NULL) {
        struct pool_block *block = memory->blocks;
        memory->blocks = block->next;
        free(block);
    }
}
