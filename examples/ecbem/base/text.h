/* A growing string of UTF-8, with the quoting rules of the formats that the program writes. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as {0}. The bytes have no terminator. */
typedef struct text {
    char *bytes;
    size_t length;
    size_t capacity;
} text;

enum {
    FULL_DIGITS = 12
};

void text_release(text *out);
/* Adds `count` bytes, for the caller to fill. */
char *text_extend(text *out, size_t count);
void text_add_bytes(text *out, const void *bytes, size_t count);
void text_add(text *out, const char *string);
void text_add_char(text *out, char character);
/* As printf's %g with `digits` up to FULL_DIGITS, but many times faster, and without -0. */
void text_add_number(text *out, double value, int digits);

/* Control characters become spaces, and bytes that are not UTF-8 are taken as Latin-1. */
void text_add_printable(text *out, const char *string);
/* A cell that a spreadsheet shows as text, never as a formula. */
void text_add_csv(text *out, const char *string);
/* A quoted string that is also safe inside an HTML script element. */
void text_add_json(text *out, const char *string);

/* The bytes in the UTF-8 character that `string` starts with, or 0 if it is malformed. */
size_t utf8_decode(const char *string, uint32_t *code);
bool is_control_code(uint32_t code);

#endif
