/* Finds which segments lie on each other. */
#ifndef INTERFACE_PAIRING_H
#define INTERFACE_PAIRING_H

#include "mesh/mesher.h"

/* Two segments that match end to end. Against the rigid base, second.part is NONE. */
typedef struct seam {
    segment_address first;
    segment_address second;
} seam;

typedef enum pairing_kind {
    PAIRING_TOUCHING,
    PAIRING_APART,    /* each point of one face goes with the nearest of the other, the master */
    PAIRING_PERIODIC, /* the second face is the first, moved by the period */
    PAIRING_CUTS,     /* of the body that is named first */
    PAIRING_AHEAD     /* of one tip */
} pairing_kind;

typedef struct pairing {
    /* As the user named them. `second` is NULL for the rigid base. */
    const char *name;
    const char *first;
    const char *second;
    pairing_kind kind;
    bool is_spanned;       /* an adhesive fills its gap */
    segment_address ahead; /* the left face, for that kind */
    /* Found. */
    point period;
    bool first_is_master;
    bool is_pressed; /* its faces overlap by more than the rounding of a drawing */
    /* In order along the first face, chain after chain. */
    size_t seam_count;
    seam *seams;
} pairing;

/* Splits the segments of `shapes`, which live in `pool`, wherever a facing segment ends. */
ecbem_status pairings_find(size_t part_count, shape *shapes, size_t count, pairing *pairings,
                           arena *pool, message *why);

#endif
