#include "commands/interrupt.h"

#include "commands/clock.h"

#include <signal.h>
#include <stdatomic.h>

/* In whole seconds, plus one, so that 0 can mean never. Any thread may get the signal. */
static atomic_long first_signal_at;

/* A later Ctrl-C ends the process. One that follows at once is a wrapper passing the first on. */
static void note_signal(int number)
{
    const long now = (long)clock_seconds() + 1;
    long first = 0;
    if (!atomic_compare_exchange_strong(&first_signal_at, &first, now) && number == SIGINT &&
        now - first >= 2) {
        (void)signal(SIGINT, SIG_DFL);
        (void)raise(SIGINT);
    }
}

void ignore_write_signals(void)
{
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
}

void catch_interrupts(void)
{
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    (void)sigemptyset(&action.sa_mask);
    (void)sigaction(SIGINT, &action, NULL);
    (void)sigaction(SIGTERM, &action, NULL);
    /* Under nohup the run is meant to outlive its terminal. */
    struct sigaction inherited;
    if (sigaction(SIGHUP, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
        (void)sigaction(SIGHUP, &action, NULL);
    }
}

bool was_interrupted(void)
{
    return atomic_load(&first_signal_at) != 0;
}
