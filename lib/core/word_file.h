/* Files of 64-bit words, least significant byte first, that end in a checksum of the rest. */
#ifndef CORE_WORD_FILE_H
#define CORE_WORD_FILE_H

#include "core/status.h"

#include <stdint.h>
#include <stdio.h>

enum {
    WORD_BUFFER = 1024
};

/* Zero-initialise it, with a stream or else with memory. */
typedef struct word_file {
    FILE *stream;
    unsigned char *target; /* what does not fit is only counted */
    const unsigned char *source;
    size_t size;   /* in bytes: of the target, or of what is read */
    size_t offset; /* in that memory */
    uint64_t checksum;
    size_t remaining; /* words to read, before the checksum */
    bool overran;     /* a read went past them, and gave zeros */
    size_t position;
    size_t filled;
    uint64_t buffer[WORD_BUFFER];
} word_file;

/* Errors stay in the stream. */
void word_put(word_file *file, uint64_t word);
void word_put_numbers(word_file *file, size_t count, const double *numbers);
/* Eight to a word, padded with zeros. */
void word_put_bytes(word_file *file, size_t count, const uint8_t *bytes);
void word_finish(word_file *file);

/* Starts to read from the beginning. False if the stream cannot go there. */
bool word_rewind(word_file *file);
/* Reads the rest, and says whether the file is whole. */
bool word_verify(word_file *file);
uint64_t word_get(word_file *file);
void word_get_numbers(word_file *file, size_t count, double *numbers);
void word_get_bytes(word_file *file, size_t count, uint8_t *bytes);

#endif
