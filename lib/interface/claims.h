/* The stretches of segments that interfaces claim, and the splitting of segments at their ends. */
#ifndef INTERFACE_CLAIMS_H
#define INTERFACE_CLAIMS_H

#include "interface/pairing.h"

typedef struct claim {
    segment_address where;
    double from; /* parameters on that segment */
    double to;
    double tolerance; /* a shorter remainder goes with it */
    const pairing *owner;
    segment_address *result; /* receives the segment that it becomes */
} claim;

/* Fills `split` with `shapes`, divided so that each claim is one segment. Sorts the claims, and
 * refuses two on one stretch. */
ecbem_status claims_split(size_t count, claim *claims, size_t part_count, const shape *shapes,
                          arena *pool, shape *split, message *why);

#endif
