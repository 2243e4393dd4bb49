/* What Newton's method on a process zone shares with its two ways of finding a direction. */
#ifndef FRACTURE_ZONE_NEWTON_H
#define FRACTURE_ZONE_NEWTON_H

#include "fracture/process_zone.h"

enum {
    TANGENT_BLENDS = 5
};

/* From the tangent to the secant, which is always definite. */
static const double TANGENT_SHARES[TANGENT_BLENDS] = {1, 0.9, 0.7, 0.4, 0};

typedef struct newton {
    process_zone *zone;
    arena *scratch;
    message *why;
    double *y;
    double *elastic; /* A (y - x) */
    double *direction;
    double *push; /* A direction */
    double *trial;
    double *residual;
    double error;
    size_t blend; /* the last that was definite */
    /* Of a zone that has its stiffness. */
    matrix jacobian;
    matrix factor;
    int *pivots;
    struct wide_search *wide;
} newton;

/* The derivatives of the forces of a point by its jumps. */
void zone_point_jacobian(const zone_point *at, double tangent_share, double jacobian[2][2]);

/* For a zone without a stiffness: the direction and its push, with the first definite blend from
 * `first_blend` on. `is_found` is false if there is none. */
ecbem_status wide_zone_direct(newton *search, size_t first_blend, bool *is_found);

#endif
