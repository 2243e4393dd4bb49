/* The ecbem program: a host of libecbem like any other, on its public API alone. */
#include "commands/commands.h"

#include <errno.h>

int main(int argc, char **argv)
{
    pool memory = {0};
    failure why = {0};
    const request asked = read_request(&memory, argc, argv, &why);
    if (!failed(&why)) {
        asked.action(&asked, &memory, &why);
    }
    if (fflush(stdout) != 0 ? errno != EPIPE : ferror(stdout)) {
        fail(&why, EXIT_OTHER, "cannot write to the standard output; is its disk full?");
    }
    if (failed(&why)) {
        print_line(stderr, "ecbem: %s", why.message);
    }
    pool_release(&memory);
    return (int)why.status;
}
