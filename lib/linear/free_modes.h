/* Motions that cost nothing unless some row restrains them. */
#ifndef LINEAR_FREE_MODES_H
#define LINEAR_FREE_MODES_H

#include "linear/sparse.h"

typedef struct free_modes {
    size_t count;
    const sparse_rows *rows; /* how far each mode moves each row; entries are of the order of 1 */
    matrix gram;
    matrix basis; /* the first columns span what the last search left free */
    int *order;
    double *work;
} free_modes;

ecbem_status free_modes_create(size_t count, const sparse_rows *rows, arena *pool,
                               free_modes *modes, message *why);
/* Counts the independent motions that move no restrained row, and leaves them in the basis. */
size_t free_modes_search(free_modes *modes, const bool *restrained);
/* Of the `remaining` motions in the basis, finds the row with the greatest `preference` times
 * motion, and leaves in the basis those motions that do not move it. NONE if no preferred row
 * moves. */
size_t free_modes_stop_one(free_modes *modes, size_t remaining, const double *preference);

#endif
