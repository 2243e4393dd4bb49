/* Ctrl-C, a scheduler's SIGTERM and a closed terminal all ask the run to stop in good order. */
#ifndef COMMANDS_INTERRUPT_H
#define COMMANDS_INTERRUPT_H

#include <stdbool.h>

/* Until this call they end the process at once, as there is nothing to save. */
void catch_interrupts(void);
bool was_interrupted(void);

#endif
