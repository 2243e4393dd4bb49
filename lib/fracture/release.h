/* The energy that a change of damage near a crack tip releases, once the bodies have found
 * equilibrium again. It comes from the compliance at a few points, without a new solution. */
#ifndef FRACTURE_RELEASE_H
#define FRACTURE_RELEASE_H

#include "energy/assembled_model.h"

enum {
    WINDOW_NODES = 7 * MAX_ORDER,
    WINDOW_DOFS = 2 * WINDOW_NODES
};

/* Nodes of a pointwise interface, near a tip. */
typedef struct window {
    const interface *bond;
    const snapshot *now; /* the last solution of the assembled model */
    size_t count;        /* of the nodes whose integrity may change */
    size_t watched;      /* further nodes, which may only open or close */
    size_t nodes[WINDOW_NODES];
    size_t dof_count;
    size_t dof_laws[WINDOW_DOFS]; /* sticking friction has none */
    size_t places[WINDOW_DOFS];   /* of their nodes in the window */
    /* To the offsets of their laws. */
    double x_response[WINDOW_DOFS * WINDOW_DOFS];
    double f_response[WINDOW_DOFS * WINDOW_DOFS];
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
ecbem_status window_measure(assembled_model *work, window *near, message *why);
/* `target` is an integrity for each node, and differs from the present one in one sense only. */
release window_release(const assembled_model *work, const window *near, const double *target);

#endif
