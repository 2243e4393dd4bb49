/* The points that soften, with the rest of the model as a linear spring between them. */
#ifndef FRACTURE_PROCESS_ZONE_H
#define FRACTURE_PROCESS_ZONE_H

#include "interface/interface.h"
#include "linear/linear_solver.h"

typedef struct zone_point {
    const interface *bond;
    size_t node;
    double ceiling;     /* the integrity cannot rise above it */
    double floor;       /* nor fall below this */
    double bonded;      /* the share that a front has left of it */
    double jumps[2];    /* opening and sliding */
    size_t unknowns[2]; /* their places among the unknowns, or NONE if they are held */
} zone_point;

/* Equilibrium is  A (y - x) + F(y) = f,  with F the forces of the points at the jumps y. */
typedef struct process_zone {
    size_t count;
    zone_point *points;
    size_t size;           /* of its unknowns */
    matrix stiffness;      /* A, unless the zone is wide */
    linear_solver *linear; /* of a wide zone; NULL for any other */
    progress_monitor *monitor;
    double tolerance;        /* of a traction, over the strength */
    double most_dissipation; /* beyond the ceilings, while it is unstable; more cancels it */
    const double *x;
    const double *f;
    const double *guess; /* of y, or NULL */
} process_zone;

double zone_point_integrity(const zone_point *at);
/* Descends from x to a stable equilibrium, and leaves its jumps in the points. */
ecbem_status process_zone_solve(process_zone *zone, arena *scratch, message *why);

/* With a change of time t, the right side of equilibrium gains t times `loading`. This finds the y
 * and t nearest to x and 0 at which weights' (y - x) is `travel`, stable or not. It gives
 * ECBEM_NO_CONVERGENCE if Newton's method fails. The zone must not be wide. */
ecbem_status process_zone_steer(process_zone *zone, const double *loading, const double *weights,
                                double travel, double *time_change, arena *scratch, message *why);

#endif
