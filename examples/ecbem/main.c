/* The ecbem program: a host of libecbem like any other, on its public API alone. */
#include "commands/commands.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

int main(int argc, char **argv)
{
    /* A closed pipe or a limit on file size then fails the write, which can be reported. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);

    pool memory = {0};
    failure why = {0};
    const request asked = read_request(&memory, argc, argv, &why);
    if (!failed(&why)) {
        asked.action(&asked, &memory, &why);
    }
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE) {
        fail(&why, EXIT_OTHER, "cannot write to the standard output: %s", strerror(errno));
    }
    if (failed(&why)) {
        print_line(stderr, "ecbem: %s", why.message);
    }
    pool_release(&memory);
    return (int)why.status;
}
