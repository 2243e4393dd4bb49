/* All allocation. An arena owns its blocks, so one call frees a half-built object. */
#ifndef CORE_ARENA_H
#define CORE_ARENA_H

#include "core/status.h"

typedef struct arena_block arena_block;

/* Zero-initialise it. */
typedef struct arena {
    arena_block *newest;
} arena;

/* Zeroed and aligned for any vector, or NULL. A count of 0 is fine. */
void *arena_allocate(arena *pool, size_t count, size_t size);
void *arena_copy(arena *pool, const void *items, size_t count, size_t size);
/* NULL gives NULL. */
const char *arena_copy_text(arena *pool, const char *text);
/* Returns `items`, which may be NULL, or a larger copy with room for `count`. On failure it returns
 * NULL and `items` stays valid. */
void *arena_grow(arena *pool, void *items, size_t count, size_t size);
/* For a block that holds what another library has allocated: `finish` gets it before it is freed.
 */
typedef void (*arena_finisher)(void *items);
void arena_finish_with(void *items, arena_finisher finish);
/* Frees one block early. NULL is fine. */
void arena_release(arena *pool, void *items);
void arena_free(arena *pool);
/* Moves every block of `from` into `pool`. */
void arena_adopt(arena *pool, arena *from);

/* Allocates into `pointer`, or returns from the caller. */
#define TRY_ALLOCATE(why, pool, pointer, count)                         \
    do {                                                                \
        (pointer) = arena_allocate((pool), (count), sizeof *(pointer)); \
        if ((pointer) == NULL) {                                        \
            return OUT_OF_MEMORY(why);                                  \
        }                                                               \
    } while (0)

/* Makes room for `count` items in `pointer`, or returns from the caller. */
#define TRY_GROW(why, pool, pointer, count)                                       \
    do {                                                                          \
        void *grown_ = arena_grow((pool), (pointer), (count), sizeof *(pointer)); \
        if (grown_ == NULL) {                                                     \
            return OUT_OF_MEMORY(why);                                            \
        }                                                                         \
        (pointer) = grown_;                                                       \
    } while (0)

/* Copies `text`, which may be NULL, into `pointer`, or returns from the caller. */
#define TRY_COPY_TEXT(why, pool, pointer, text)         \
    do {                                                \
        const char *original_ = (text);                 \
        (pointer) = arena_copy_text((pool), original_); \
        if (original_ != NULL && (pointer) == NULL) {   \
            return OUT_OF_MEMORY(why);                  \
        }                                               \
    } while (0)

#endif
