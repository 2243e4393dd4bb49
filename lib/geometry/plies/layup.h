/* The plies of a straight strip. */
#ifndef GEOMETRY_PLIES_LAYUP_H
#define GEOMETRY_PLIES_LAYUP_H

#include "geometry/plies/stacking.h"
#include "geometry/shape.h"

typedef struct layup {
    stacking plies;   /* it has none, unless the body is laid up */
    const char *edge; /* on which the first lies */
    /* Found. */
    point origin;
    point axis; /* along that edge, with the body on its left */
    double ply_thickness;
} layup;

/* Refuses a body that is no strip along the edge. */
ecbem_status layup_place(layup *stack, size_t piece_count, const shape *pieces, message *why);

static inline double layup_height(const layup *stack, point place)
{
    return point_cross(stack->axis, point_subtract(place, stack->origin));
}

/* Whether the ply has the stiffness in the plane of the one before, as -45 has of 45. */
bool layup_repeats_at(const layup *stack, size_t ply);

/* The ply of a part, or one of the like plies that it spans. */
size_t layup_ply_of(const layup *stack, const shape *part);

#endif
