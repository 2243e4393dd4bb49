/* How the bodies on both sides of a point of an interface take a load from it. */
#ifndef MODEL_SURROUNDINGS_H
#define MODEL_SURROUNDINGS_H

#include "geometry/shape.h"
#include "laws/law.h"

struct model;

/* Each compliance is summed over the two sides. A rigid base adds nothing. */
typedef struct surroundings {
    double surface[2]; /* 1 / E* of a half plane, under normal traction and under shear */
    double stretching; /* 1 / (E t), for the thickness t */
    double bending;    /* 3 / (E t^3) */
    double thickness;  /* of the thinner side */
} surroundings;

/* At the parameter `t` of a segment that an interface lies on. */
surroundings surroundings_at(const struct model *meshed, segment_address where, double t);
/* Those, as a zone of `glue` feels them: a thin place that is shorter than it acts as thick. */
surroundings surroundings_of_zone(const struct model *meshed, segment_address where, double t,
                                  const adhesive *glue, surroundings around);

/* The surroundings with the bodies that are bonded to the far faces of the two sides. */
typedef struct backing {
    surroundings around;
    size_t bonds[2]; /* the unknowns of damage that hold those, or NONE */
} backing;

backing backing_at(const struct model *meshed, segment_address where, double t,
                   const adhesive *glue);

/* A law that is rigid until it softens pins a front within each element, and slows Newton's method.
 * So each keeps only the stiffness that the tolerance can tell from rigid. */
void surroundings_limit_stiffness(struct model *meshed);

/* The shortest length over which springs hand their load to the bodies: as to a half plane, by
 * shear lag, or as to a beam on an elastic foundation. */
double transfer_length(const surroundings *around, double normal_stiffness, double shear_stiffness);
/* That of the steepest slope that a point of this integrity has to pass. For linear softening it is
 * about two thirds of the cohesive zone. INFINITY if the law does not soften. */
double softening_length(const surroundings *around, const adhesive *glue, double mode_ratio,
                        double integrity);
/* Of a sound point, in either pure mode. */
double shortest_softening_length(const surroundings *around, const adhesive *glue);

#endif
