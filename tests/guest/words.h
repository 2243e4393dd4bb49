/* A checkpoint as words, written from the layout in doc/compatibility.md alone. */
#ifndef TESTS_GUEST_WORDS_H
#define TESTS_GUEST_WORDS_H

#include <endian.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum {
    MOST_WORDS = 1 << 14,
    WORD_VERSION = 1,
    WORD_MESH_SETTINGS = 3,
    WORD_MESH_COUNT = 11,
    WORD_PRESENT_MESH = 12,
    WORD_PART_COUNT = 14
};

typedef struct words {
    size_t bytes;
    uint64_t at[MOST_WORDS]; /* as in the file */
} words;

static inline bool words_read(words *file, const char *path)
{
    FILE *stream = fopen(path, "rb");
    if (stream == NULL) {
        return false;
    }
    file->bytes = fread(file->at, 1, sizeof file->at, stream);
    return fclose(stream) == 0 && file->bytes < sizeof file->at;
}

static inline bool words_write(const words *file, const char *path)
{
    FILE *stream = fopen(path, "wb");
    if (stream == NULL) {
        return false;
    }
    const size_t written = fwrite(file->at, 1, file->bytes, stream);
    return fclose(stream) == 0 && written == file->bytes;
}

/* Makes the last word the checksum of the others. */
static inline void words_seal(words *file)
{
    const size_t count = file->bytes / sizeof *file->at;
    uint64_t hash = 0;
    for (size_t k = 0; k + 1 < count; k++) {
        hash = (hash ^ le64toh(file->at[k])) * 0x9e3779b97f4a7c15U + 1;
        hash ^= hash >> 32;
    }
    if (count > 0) {
        file->at[count - 1] = htole64(hash);
    }
}

#endif
