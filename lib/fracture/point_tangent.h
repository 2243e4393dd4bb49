/* The tangent of a law at one point, as Newton's method takes it: a symmetric part to factorise,
 * and a remainder. Only the share `blend` of a falling slope goes into the first. */
#ifndef FRACTURE_POINT_TANGENT_H
#define FRACTURE_POINT_TANGENT_H

#include "laws/law.h"

typedef struct point_tangent {
    double symmetric[2][2];
    double remainder[2][2];
    bool has_remainder;
} point_tangent;

static inline point_tangent point_tangent_secant(const adhesive *glue, double integrity)
{
    return (point_tangent){.symmetric = {{integrity * glue->normal_stiffness, 0},
                                         {0, integrity * glue->tangential_stiffness}}};
}

/* Of one of our laws, while it loses integrity. */
point_tangent point_tangent_softening(const adhesive *glue, const double separation[2],
                                      double integrity, double blend);

/* Of the four entries that a user law gave. */
point_tangent point_tangent_split(const adhesive *glue, const double separation[2],
                                  const double given[4], double blend);
bool point_tangent_is_secant(const adhesive *glue, double integrity, const double given[4]);

#endif
