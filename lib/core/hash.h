/* A 64-bit hash that is the same on every machine. It finds accidents, not forgeries. Checkpoints
 * store its values, so it must not change. */
#ifndef CORE_HASH_H
#define CORE_HASH_H

#include <stdint.h>
#include <string.h>

/* One to one in each argument, so a change of a single word always shows. */
static inline uint64_t hash_word(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U + 1;
    return hash ^ (hash >> 32);
}

static inline uint64_t hash_number(uint64_t hash, double number)
{
    uint64_t bits = 0;
    if (number != 0) {
        memcpy(&bits, &number, sizeof bits);
    }
    return hash_word(hash, bits);
}

/* NULL is like "". */
static inline uint64_t hash_text(uint64_t hash, const char *text)
{
    for (; text != NULL && *text != '\0'; text++) {
        hash = hash_word(hash, (unsigned char)*text);
    }
    return hash_word(hash, 0);
}

#endif
