/* Where the supports of a part stand. Checkpoints store their dofs, so the choice is fixed. */
#ifndef MODEL_SUPPORTS_H
#define MODEL_SUPPORTS_H

#include "bem/boundary_problem.h"

enum {
    MOST_SUPPORTS = 32
};

/* Lists nodes with a port, far from each other: more of them on a slender part. */
size_t supports_choose(const boundary_problem *problem, size_t nodes[MOST_SUPPORTS]);

#endif
