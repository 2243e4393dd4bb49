/* The sizes of elements that the cracks of a pass call for along their paths. */
#ifndef STEPPING_ADAPT_PATH_SIZES_H
#define STEPPING_ADAPT_PATH_SIZES_H

#include "stepping/pass.h"

/* One for each path element. The two directions of an element agree, but for `at_start`. Sizes are
 * INFINITY where nothing asks for one. */
typedef struct path_size {
    double size;
    double at_start;
    double level;     /* that a release rate must meet there; INFINITY if no tip came near */
    double zone;      /* the softening length there, or 0 */
    double resolving; /* the longest element that resolves that zone, or 0 */
} path_size;

typedef struct refinement_goal {
    size_t first;     /* of the steps that count */
    double level;     /* for the next pass to reach */
    double lookahead; /* the share of their travel by which cracks may run further next time */
} refinement_goal;

ecbem_status path_sizes_find(const pass *run, refinement_goal goal, arena *pool, path_size **sizes,
                             message *why);
/* The growth of sizes per distance at which release rates keep to `level`. */
double gentle_slope(const path_size *wanted, double size);

#endif
