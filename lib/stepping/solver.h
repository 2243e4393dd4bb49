/* The solver behind its handle. */
#ifndef STEPPING_SOLVER_H
#define STEPPING_SOLVER_H

#include "energy/assembled_model.h"
#include "stepping/history.h"

/* What reading results has worked out. It goes with the assembled model. */
typedef struct reading_cache {
    arena pool;
    size_t edge_count;
    struct edge_readout *edges;
    struct recovered_part *parts;
} reading_cache;

struct ecbem_solver {
    message why;
    description given;
    model *meshed;         /* once prepared */
    assembled_model *work; /* once started */
    history steps;
    reading_cache cache;
    bool is_running;
    void *attachment; /* of a later layer, or NULL */
    void (*destroy_attachment)(void *attachment);
    double meshing_seconds;
    double stepping_seconds;
};

static inline message *solver_why(ecbem_solver *solver)
{
    return &solver->why;
}

/* Refuses a call that would change the history from within the callback of a run. */
ecbem_status solver_require_idle(ecbem_solver *solver);
ecbem_status solver_require_prepared(ecbem_solver *solver);
ecbem_status solver_find_step(ecbem_solver *solver, size_t index, const snapshot **step);

#endif
