/* What Newton's method on a process zone shares with its two ways of finding a direction. */
#ifndef FRACTURE_ZONE_NEWTON_H
#define FRACTURE_ZONE_NEWTON_H

#include "fracture/process_zone.h"

#include <math.h>

/* What stands in for a tangent that is not definite, from the boldest. */
typedef enum blend {
    BLEND_TANGENT,
    BLEND_GENTLE,  /* with half of each softening slope */
    BLEND_PLASTIC, /* with none, and so definite unless it is a mechanism */
    BLEND_SECANT
} blend;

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
    double *earlier; /* y and `elastic`, two iterations ago and one */
    double error;
    blend used;      /* the last that was definite */
    size_t refusals; /* of a bolder one, in a row */
    size_t wait;     /* iterations until that is tried again */
    /* Of a zone that has its stiffness. */
    matrix jacobian;
    matrix factor;
    int *pivots;
    struct wide_search *wide;
} newton;

/* The derivatives of the forces of a point by its jumps. */
void zone_point_jacobian(const zone_point *at, blend kind, double jacobian[2][2]);

/* Keeps the eigenvalues. The mean of the two couplings would lower one by a share of the sound
 * stiffness wherever a point starts to soften in mixed mode, and so feign an instability. */
static inline void symmetrise_jacobian(double jacobian[2][2])
{
    const double square = fmax(0, jacobian[0][1] * jacobian[1][0]);
    jacobian[0][1] = jacobian[1][0] = copysign(sqrt(square), jacobian[0][1]);
}

/* For a zone without a stiffness: the direction and its push, with the first definite blend from
 * `first` to `last`. `is_found` is false if there is none. */
ecbem_status wide_zone_direct(newton *search, blend first, blend last, bool *is_found);
/* With the true tangent, and the last factor to precondition it. */
void wide_zone_direct_plainly(const newton *search);

#endif
