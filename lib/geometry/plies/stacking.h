/* Reads a stacking sequence, such as [0/45/-45/90]s. */
#ifndef GEOMETRY_PLIES_STACKING_H
#define GEOMETRY_PLIES_STACKING_H

#include "core/arena.h"

enum {
    MOST_PLIES = 1000
};

typedef struct stacking {
    size_t count;
    double *angles; /* in degrees */
} stacking;

ecbem_status stacking_read(const char *text, arena *pool, stacking *read, message *why);

#endif
