#include "commands/heap.h"

#include <stdint.h>
#include <stdlib.h>

#ifdef __GLIBC__

#include <malloc.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE_BYTES = 2 << 20,
    RESERVED_BYTES = 28 << 20,
    LARGEST_ON_HEAP = 32 << 20 /* the most that glibc allows */
};

void prepare_heap(void)
{
    /* Large blocks then come from the heap too, and what is freed is not given back at once. */
    (void)mallopt(M_MMAP_THRESHOLD, LARGEST_ON_HEAP);
    (void)mallopt(M_TRIM_THRESHOLD, 2 * LARGEST_ON_HEAP);
    char *reserved = malloc(RESERVED_BYTES);
    if (reserved != NULL) {
        const size_t to_boundary = -(uintptr_t)reserved % HUGE_PAGE_BYTES;
        (void)madvise(reserved + to_boundary, RESERVED_BYTES - HUGE_PAGE_BYTES, MADV_HUGEPAGE);
    }
    free(reserved);
}

#else

void prepare_heap(void)
{
}

#endif
