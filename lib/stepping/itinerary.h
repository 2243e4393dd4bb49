/* Where a pass has to go: the times of the steps that the host sees, and the loads on the way.
 *
 * A pass on a new mesh starts again from time 0. Up to where an earlier pass came, it takes that
 * one's steps and amplitudes, since the host may have changed the histories of the loads since. */
#ifndef STEPPING_ITINERARY_H
#define STEPPING_ITINERARY_H

#include "stepping/pass.h"

/* What one call of the host asks for: `count` times, which are equal steps up to `end` if `times`
 * is NULL. A count of 0 asks for `end`, and shows every step on the way. */
typedef struct request {
    size_t count;
    const double *times;
    double end;
    ecbem_step_callback callback;
    void *context;
    bool is_one_of_many; /* the host adds one step at a time */
    bool is_brief;       /* only the way to `end` is wanted, and the host sees none of it */
} request;

typedef struct itinerary {
    arena pool;
    const description *given;
    const request *asked;
    size_t past_count;
    double *past_times;
    load_history *past_loads; /* tables, or of the kind LOAD_TIME where the history still holds */
    size_t corner_count;
    double *corners; /* further times that a step must end on, rising */
} itinerary;

/* Free its pool afterwards, also after a failure. `earlier` may be NULL. */
ecbem_status itinerary_plan(const description *given, const request *asked, const pass *earlier,
                            itinerary *route, message *why);
/* The first time after `time` that the host has asked for, or NAN. */
double itinerary_next_row(const itinerary *route, double time);
/* The first time after `time` at which a load turns a corner or has run a sixteenth of a period. */
double itinerary_next_corner(const itinerary *route, double time, bool *turns);
/* The amplitudes at `time`, on the way from the step `from` to the row at `row_time`. One that the
 * host holds changes evenly between the two, and one that is free stays as it is. */
void itinerary_amplitudes(const itinerary *route, const snapshot *from, double row_time,
                          double time, double *amplitudes);

/* Whether every step has the amplitude that the history of that load gives now. */
bool history_follows_load(const history *steps, const description *given, size_t load);

#endif
