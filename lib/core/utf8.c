#include "core/utf8.h"

#include <string.h>

size_t utf8_decode(const char *string, uint32_t *code)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)string;
    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4) {
        return 0;
    }
    const size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < smallest[length] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000)) {
        return 0;
    }
    *code = value;
    return length;
}

bool is_control_code(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0);
}

size_t utf8_take_printable(const char **string, char shown[UTF8_MOST_BYTES])
{
    const char *start = *string;
    uint32_t code = 0;
    const size_t length = utf8_decode(start, &code);
    *string += length == 0 ? 1 : length;
    if (is_control_code(code)) {
        shown[0] = ' ';
        return 1;
    }
    if (length == 0) {
        shown[0] = (char)(0xC0 | code >> 6);
        shown[1] = (char)(0x80 | (code & 0x3F));
        return 2;
    }
    memcpy(shown, start, length);
    return length;
}
