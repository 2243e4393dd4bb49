#include "core/word_file.h"

#include "core/hash.h"

#include <endian.h>

static void flush(word_file *file)
{
    const size_t bytes = file->position * sizeof *file->buffer;
    if (file->stream != NULL) {
        (void)fwrite(file->buffer, 1, bytes, file->stream);
    } else if (file->target != NULL && file->offset + bytes <= file->size) {
        memcpy(file->target + file->offset, file->buffer, bytes);
    }
    file->offset += bytes;
    file->position = 0;
}

static void refill(word_file *file)
{
    const size_t left = (file->size - file->offset) / sizeof *file->buffer;
    file->filled = left < WORD_BUFFER ? left : WORD_BUFFER;
    if (file->stream != NULL) {
        file->filled = fread(file->buffer, sizeof *file->buffer, file->filled, file->stream);
    } else {
        memcpy(file->buffer, file->source + file->offset, file->filled * sizeof *file->buffer);
    }
    file->offset += file->filled * sizeof *file->buffer;
    file->position = 0;
}

void word_put(word_file *file, uint64_t word)
{
    file->checksum = hash_word(file->checksum, word);
    file->buffer[file->position++] = htole64(word);
    if (file->position == WORD_BUFFER) {
        flush(file);
    }
}

void word_put_numbers(word_file *file, size_t count, const double *numbers)
{
    for (size_t k = 0; k < count; k++) {
        uint64_t word;
        memcpy(&word, &numbers[k], sizeof word);
        word_put(file, word);
    }
}

void word_put_bytes(word_file *file, size_t count, const uint8_t *bytes)
{
    for (size_t first = 0; first < count; first += 8) {
        uint64_t word = 0;
        memcpy(&word, bytes + first, count - first < 8 ? count - first : 8);
        word_put(file, le64toh(word));
    }
}

void word_finish(word_file *file)
{
    word_put(file, file->checksum);
    flush(file);
}

bool word_rewind(word_file *file)
{
    const size_t size = file->size;
    FILE *stream = file->stream;
    if (stream != NULL && fseek(stream, 0, SEEK_SET) != 0) {
        return false;
    }
    const size_t words = size / sizeof(uint64_t);
    *file = (word_file){.stream = stream,
                        .source = file->source,
                        .size = size,
                        .remaining = words > 0 ? words - 1 : 0,
                        .overran = size % sizeof(uint64_t) != 0};
    return true;
}

uint64_t word_get(word_file *file)
{
    if (file->position == file->filled) {
        refill(file);
    }
    if (file->remaining == 0 || file->filled == 0) {
        file->remaining = 0;
        file->overran = true;
        return 0;
    }
    const uint64_t word = le64toh(file->buffer[file->position++]);
    file->remaining--;
    file->checksum = hash_word(file->checksum, word);
    return word;
}

bool word_verify(word_file *file)
{
    while (file->remaining > 0) {
        (void)word_get(file);
    }
    const uint64_t expected = file->checksum;
    file->remaining = 1;
    return word_get(file) == expected && !file->overran;
}

void word_get_numbers(word_file *file, size_t count, double *numbers)
{
    for (size_t k = 0; k < count; k++) {
        const uint64_t word = word_get(file);
        memcpy(&numbers[k], &word, sizeof word);
    }
}

void word_get_bytes(word_file *file, size_t count, uint8_t *bytes)
{
    for (size_t first = 0; first < count; first += 8) {
        const uint64_t word = htole64(word_get(file));
        memcpy(bytes + first, &word, count - first < 8 ? count - first : 8);
    }
}
