/* A model that may move as a whole. Its loads must then do no work in those motions, and its
 * solution is the one that has none of them in the mean. */
#ifndef MODEL_FLOATING_H
#define MODEL_FLOATING_H

#include "model/dof_map.h"

enum {
    RIGID_MOTIONS = 3
};

/* A motion is two translations, and a rotation about the centre times the radius. */
typedef struct floating {
    size_t count;
    double motions[RIGID_MOTIONS][RIGID_MOTIONS]; /* orthonormal */
    point centre;
    double area;
    double radius;
    matrix at_supports; /* a column for each motion */
} floating;

/* Finds the motions that no condition, rigid base or periodic side stops, and their anchors. */
ecbem_status floating_find(dof_map *dofs, arena *pool, floating *drift, message *why);

/* Whether it floats along x, or along y. */
bool floating_translates(const floating *drift, size_t component);

/* Whether it is free to turn. */
bool floating_turns(const floating *drift);

/* Refuses loads that do not balance, and takes out what rounding and quadrature leave. */
ecbem_status floating_balance(const floating *drift, const dof_map *dofs, double width,
                              message *why);

#endif
