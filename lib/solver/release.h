/* The energy that a change of damage near a crack tip releases, once the bodies have found
 * equilibrium again. It comes from the compliance at a few points, without a new solution. */
#ifndef SOLVER_RELEASE_H
#define SOLVER_RELEASE_H

#include "solver/engine.h"

enum {
    WINDOW_NODES = 7 * MAX_ORDER,
    WINDOW_CHANNELS = 2 * WINDOW_NODES
};

/* Nodes of a pointwise joint, near a tip. */
typedef struct window {
    const joint *bond;
    const snapshot *now; /* the last solution of the engine */
    size_t count;        /* of the nodes whose integrity may change */
    size_t watched;      /* further nodes, which may only open or close */
    size_t nodes[WINDOW_NODES];
    size_t channel_count;
    size_t channels[WINDOW_CHANNELS]; /* sticking friction has none */
    size_t places[WINDOW_CHANNELS];   /* of their nodes in the window */
    /* To the offsets of their laws. */
    double x_response[WINDOW_CHANNELS * WINDOW_CHANNELS];
    double f_response[WINDOW_CHANNELS * WINDOW_CHANNELS];
} window;

/* Both are of going from the sounder state to the more damaged one. */
typedef struct release {
    double driving; /* the energy released, over that which damage dissipates */
    double mode_ratio;
} release;

static inline double window_integrity(const window *near, size_t place)
{
    return near->now->state.integrity[near->bond->first_damage + near->nodes[place]];
}

/* Completes a window that has its nodes. */
ecbem_status window_measure(engine *work, window *near, message *why);
/* `target` is an integrity for each node, and differs from the present one in one sense only. */
release window_release(const engine *work, const window *near, const double *target);

#endif
