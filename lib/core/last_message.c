#include "core/last_message.h"

#include "core/utf8.h"

enum {
    ROOM = 2048
};

static _Thread_local char last[ROOM];

void last_message_set(const char *text)
{
    size_t length = 0;
    while (*text != '\0' && length + UTF8_MOST_BYTES < ROOM) {
        length += utf8_take_printable(&text, last + length);
    }
    last[length] = '\0';
}

const char *ecbem_last_message(void)
{
    return last;
}
