/*
 * Why the program will end without success. The first failure is kept and later ones are dropped,
 * so a run of calls needs one test at its end.
 */
#ifndef BASE_FAILURE_H
#define BASE_FAILURE_H

#include "base/lists.h"

#include <ecbem/ecbem.h>

#include <stdio.h>

typedef enum exit_status {
    EXIT_SOLVED = 0,
    EXIT_OTHER = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_UNSOLVED = 3
} exit_status;

enum {
    MESSAGE_SIZE = 2048
};

typedef struct failure {
    exit_status status;
    char message[MESSAGE_SIZE];
} failure;

static inline bool failed(const failure *why)
{
    return why->status != EXIT_SOLVED;
}

__attribute__((format(printf, 3, 4))) void fail(failure *why, exit_status status,
                                                const char *format, ...);
/* The exit status for what the library said about the user's input. */
exit_status exit_status_of(ecbem_status status);

/* Prints one line, without the control characters that a user's text could send to a terminal. */
__attribute__((format(printf, 2, 3))) void print_line(FILE *stream, const char *format, ...);

#endif
