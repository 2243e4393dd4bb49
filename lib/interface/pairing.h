/* Finds which segments lie on each other. */
#ifndef INTERFACE_PAIRING_H
#define INTERFACE_PAIRING_H

#include "mesh/mesher.h"

/* Two segments that match end to end. Against the rigid base, second.part is NONE. */
typedef struct seam {
    segment_address first;
    segment_address second;
} seam;

typedef struct pairing {
    /* As the user named them. `second` is NULL for the rigid base. */
    const char *name;
    const char *first;
    const char *second;
    /* Found: in order along the first face, chain after chain. */
    size_t seam_count;
    seam *seams;
} pairing;

/* Splits the segments of `shapes`, which live in `pool`, wherever a facing segment ends. */
ecbem_status pairings_find(size_t part_count, shape *shapes, size_t count, pairing *pairings,
                           arena *pool, message *why);

#endif
