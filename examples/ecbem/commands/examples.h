/* The files of examples/cases, which embed.py puts into the program. */
#ifndef COMMANDS_EXAMPLES_H
#define COMMANDS_EXAMPLES_H

#include <stddef.h>

typedef struct example {
    const char *file;
    const char *title;
    const unsigned char *bytes;
    size_t count;
} example;

/* The last has no file. */
extern const example EXAMPLES[];

#endif
