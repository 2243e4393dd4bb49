/* The progress bar, which is drawn on the standard error if that is a terminal. */
#ifndef COMMANDS_PROGRESS_H
#define COMMANDS_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct progress {
    bool visible;
    size_t steps;
    double drawn_at;
    double first_seconds; /* the pace is measured from this moment and step */
    size_t first_step;
    size_t step;
    double stepped_at;
} progress;

/* Shows that the bodies are being assembled. */
progress progress_start(size_t steps, bool quiet);
void progress_show(progress *bar, size_t step);
/* Shows that a long step goes on. */
void progress_show_within(progress *bar, size_t mesh, double time);
/* `misfit` is a share of the peak, or NaN. */
void progress_show_fit(progress *bar, size_t solves, double misfit);
/* Leaves the line empty, for a message. */
void progress_erase(const progress *bar);

#endif
