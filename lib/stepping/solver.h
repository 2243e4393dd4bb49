/* The solver behind its handle. */
#ifndef STEPPING_SOLVER_H
#define STEPPING_SOLVER_H

#include "stepping/load_schedule.h"

#include <fenv.h>

/* What reading results has worked out. Freeing its pool frees all of it. */
typedef struct reading_cache {
    arena pool;
    size_t freed_meshes; /* of the solution, when it was filled */
    struct recovered_part *parts;
    struct mesh_readouts *readouts;
} reading_cache;

struct ecbem_solver {
    message why;
    description given;
    solution solved; /* it has its first mesh once prepared */
    bool shows_every_step;
    reading_cache cache;
    progress_monitor monitor;
    bool is_running;
    void *attachment; /* of a later layer, or NULL */
    void (*destroy_attachment)(void *attachment);
};

static inline message *solver_why(ecbem_solver *solver)
{
    return &solver->why;
}

/* After the solution has been replaced. */
void solver_forget_readings(ecbem_solver *solver);
/* Refuses a call that would change the model once it is prepared. */
ecbem_status solver_require_open(ecbem_solver *solver);

/* Refuses a call that would change the history from within the callback of a run. */
ecbem_status solver_require_idle(ecbem_solver *solver);
ecbem_status solver_require_prepared(ecbem_solver *solver);
ecbem_status solver_find_step(ecbem_solver *solver, size_t index, const snapshot **step);

#endif
