/* Ctrl-C, a scheduler's SIGTERM and a closed terminal all ask the run to stop in good order. */
#ifndef COMMANDS_INTERRUPT_H
#define COMMANDS_INTERRUPT_H

#include <stdbool.h>

/* A closed pipe or a limit on file size then fails one write, and does not end the run. */
void ignore_write_signals(void);

/* Until this call the interrupts end the process at once, as there is nothing to save. */
void catch_interrupts(void);
bool was_interrupted(void);

#endif
