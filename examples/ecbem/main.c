/* The ecbem program: a host of libecbem like any other, on its public API alone. */
#include "commands/commands.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    request asked = {.settings = calloc((size_t)argc + 1, sizeof(char *))};
    if (asked.settings == NULL) {
        return (int)complain(EXIT_OTHER, "out of memory");
    }
    exit_status status = read_request(argc, argv, &asked);
    if (status == EXIT_SOLVED) {
        status = asked.action(&asked);
    }
    if ((fflush(stdout) != 0 ? errno != EPIPE : ferror(stdout)) && status == EXIT_SOLVED) {
        status = complain(EXIT_OTHER, "cannot write to the standard output; is its disk full?");
    }
    free(asked.settings);
    return (int)status;
}
