/* The ecbem program: a host of libecbem like any other, on its public API alone. */
#include "commands/commands.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    const size_t most = (size_t)argc + 1;
    const char **lists = calloc(4 * most, sizeof *lists);
    if (lists == NULL) {
        return (int)complain(EXIT_OTHER, "out of memory");
    }
    request asked = {
        .settings = lists, .keys = lists + most, .axes = {lists + 2 * most, lists + 3 * most}};
    exit_status status = read_request(argc, argv, &asked);
    if (status == EXIT_SOLVED) {
        status = asked.action(&asked);
    }
    if ((fflush(stdout) != 0 ? errno != EPIPE : ferror(stdout)) && status == EXIT_SOLVED) {
        status = complain(EXIT_OTHER, "cannot write to the standard output; is its disk full?");
    }
    free(lists);
    return (int)status;
}
