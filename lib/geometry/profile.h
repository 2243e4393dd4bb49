/* A value that the host gives by position: where it jumps along a curve, and what it is there. */
#ifndef GEOMETRY_PROFILE_H
#define GEOMETRY_PROFILE_H

#include "core/arena.h"
#include "geometry/curve.h"

typedef enum profile_sampling {
    SAMPLED_BY_ELEMENTS, /* each takes the value on its own side of a jump */
    SAMPLED_AT_NODES     /* as in a checkpoint of format 1 */
} profile_sampling;

/* The value at `where`, or just beside it if it jumps there on the way to `towards`. */
double profile_beside(ecbem_profile profile, void *context, point where, point towards);

/* A stretch of a curve, by its parameters. It has no length at a jump or a kink. */
typedef struct profile_feature {
    double from;
    double to;
    bool is_kink;
} profile_feature;

typedef struct profile_features {
    size_t count;
    profile_feature *at; /* in order */
} profile_features;

typedef struct profile_source {
    ecbem_profile profile;
    ecbem_profile_range range; /* or NULL */
    void *context;
} profile_source;

/* Finds the jumps and kinks, and between them the stretches, short of all there is, on which a
 * cubic follows the profile to `accuracy` times its largest value. */
ecbem_status profile_survey(profile_source source, const curve *path, double accuracy, arena *pool,
                            profile_features *found, message *why);

#endif
