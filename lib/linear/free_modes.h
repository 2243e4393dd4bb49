/* Motions that cost nothing unless some row restrains them. */
#ifndef LINEAR_FREE_MODES_H
#define LINEAR_FREE_MODES_H

#include "linear/sparse.h"

enum {
    MOST_GROUP_MODES = 3
};

/* Modes come in groups, as those of one body do. */
typedef struct mode_groups {
    size_t count;
    const size_t *first; /* the first mode of each, and last their number */
} mode_groups;

/* The modes of a group, as they follow from those of the root of its cluster. */
typedef struct mode_follower {
    size_t root;       /* NONE until it has one */
    size_t offered_by; /* the root for which the sums are being made */
    size_t column;     /* of a root: that of its first mode in the Gram matrix */
    double gram[MOST_GROUP_MODES * MOST_GROUP_MODES];
    double follows[MOST_GROUP_MODES * MOST_GROUP_MODES];
} mode_follower;

typedef struct free_modes {
    size_t count;
    mode_groups groups;
    const sparse_rows *rows; /* how far each mode moves each row; entries are of the order of 1 */
    sparse_rows columns;
    size_t *group_of;
    mode_follower *followers;
    size_t *queue;
    arena *pool;
    matrix gram;
    matrix basis; /* spans what the last search left free */
    int *order;
    double *work;
} free_modes;

ecbem_status free_modes_create(mode_groups groups, const sparse_rows *rows, arena *pool,
                               free_modes *modes, message *why);
/* Finds the independent motions that move no restrained row. */
ecbem_status free_modes_search(free_modes *modes, const bool *restrained, message *why);
/* Of the `remaining` motions in the basis, finds the row with the greatest `preference` times
 * motion, and leaves in the basis those motions that do not move it. NONE if no preferred row
 * moves. */
size_t free_modes_stop_one(free_modes *modes, size_t remaining, const double *preference);

#endif
