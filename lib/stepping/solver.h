/* The solver behind its handle. */
#ifndef STEPPING_SOLVER_H
#define STEPPING_SOLVER_H

#include "stepping/itinerary.h"

#include <fenv.h>

/* What reading results has worked out. It goes with the assembled model. */
typedef struct reading_cache {
    arena pool;
    struct recovered_part *parts;
} reading_cache;

/* How the current pass has been judged. */
typedef struct verdict {
    double estimate;         /* of its relative error, or NAN */
    double earlier_estimate; /* that of the pass before it */
    double shortfall;        /* how many times too long its worst element is */
    double earlier_shortfall;
    size_t judged_steps;     /* that an earlier call has accepted */
    bool has_second_witness; /* the mesh agrees both with the pass before and with itself, halved */
    bool has_warned;
    message obstacle; /* what keeps the estimate above the tolerance */
} verdict;

struct ecbem_solver {
    message why;
    description given;
    pass current; /* which the host reads; it has its model once prepared */
    pass coarse;  /* the one before it */
    pass halved;  /* with half the elements where they may not be refined */
    verdict verdict;
    bool shows_every_step;
    bool keeps_mesh; /* it came from a checkpoint that was not adapted */
    reading_cache cache;
    progress_monitor monitor;
    bool is_running;
    void *attachment; /* of a later layer, or NULL */
    void (*destroy_attachment)(void *attachment);
    /* Seconds, less those that the passes above have spent on their assembly. */
    double spent[ECBEM_PHASE_STEPPING + 1];
};

static inline message *solver_why(ecbem_solver *solver)
{
    return &solver->why;
}

/* After the current pass has been replaced. */
void solver_forget_readings(ecbem_solver *solver);
/* Refuses a call that would change the model once it is prepared. */
ecbem_status solver_require_open(ecbem_solver *solver);

/* Refuses a call that would change the history from within the callback of a run. */
ecbem_status solver_require_idle(ecbem_solver *solver);
ecbem_status solver_require_prepared(ecbem_solver *solver);
ecbem_status solver_find_step(ecbem_solver *solver, size_t index, const snapshot **step);

#endif
