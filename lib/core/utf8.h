/* Characters of UTF-8, and text that is safe to show. */
#ifndef CORE_UTF8_H
#define CORE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    UTF8_MOST_BYTES = 4
};

/* The bytes in the character that `string` starts with, or 0 if it is malformed. */
size_t utf8_decode(const char *string, uint32_t *code);
bool is_control_code(uint32_t code);
/* Moves `*string` past one character, copies that to `shown`, and returns the length of the copy.
 * A control character becomes a space, and a byte that is not UTF-8 is taken as Latin-1. */
size_t utf8_take_printable(const char **string, char shown[UTF8_MOST_BYTES]);

#endif
