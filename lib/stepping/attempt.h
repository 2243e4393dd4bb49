/* One try at the next step. */
#ifndef STEPPING_ATTEMPT_H
#define STEPPING_ATTEMPT_H

#include "stepping/adapt/leap.h"
#include "stepping/load_schedule.h"

/* How the search for the mesh of one step has gone. */
typedef struct mesh_search {
    bool has_guess;    /* the model's `trial` is the solution on the mesh before */
    size_t rounds;     /* of refining bodies and sharp tips */
    double excess;     /* of those, last time */
    size_t stalls;     /* meshes that have brought the cohesive zones neither further nor closer */
    double farthest;   /* the most that those have broken */
    double coarseness; /* of their elements, last time */
    leap_search leap;
    bool crawls;     /* a leap was of no use */
    bool has_moved;  /* the mesh was replaced */
    bool is_refused; /* a finer mesh cannot be had */
    message refusal; /* why */
} mesh_search;

typedef struct attempt {
    solution *run;
    const load_schedule *schedule;
    const snapshot *before; /* the last step, on the mesh in hand */
    double row_time;
    step_kind inner;
    snapshot *now;
    message *why;
    double
        stride; /* its length over that of the last step, if cracks are likely to keep their pace */
    bool is_read;
    double error; /* as estimated so far */
    mesh_search search;
} attempt;

/* Sets `before`, for the mesh of the solution's `work`. */
ecbem_status attempt_take_origin(attempt *trial);

/* Opens a draft that starts from the last step. */
ecbem_status attempt_begin(attempt *trial, double time);
/* Of two steps or more: the one before the last, if both lie on the present mesh; or NULL. */
const snapshot *attempt_older(const attempt *trial);

/* Works out the boundary solution and the responses of a solved draft, unless that is done. */
ecbem_status attempt_read(attempt *trial);

/* Drops the draft, for a shorter step. */
void attempt_reject(attempt *trial);
void attempt_abandon(const attempt *trial);

/* Keeps the draft, or passes the failure on with its time. */
ecbem_status attempt_conclude(attempt *trial, double time, ecbem_status status);

/* Whether a shorter step may succeed. */
static inline bool is_too_long(ecbem_status status)
{
    return status == ECBEM_NO_EQUILIBRIUM || status == ECBEM_NO_CONVERGENCE;
}

#endif
