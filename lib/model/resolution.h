/* How fine the mesh must be under each interface. */
#ifndef MODEL_RESOLUTION_H
#define MODEL_RESOLUTION_H

#include "model/model.h"

typedef struct resolution {
    const model *meshed;
    double **chain_lengths; /* for each segment of each part: of the unbroken chain that it is on */
    double total_length;    /* of all interfaces */
} resolution;

ecbem_status resolution_measure(model *meshed, resolution *needs, message *why);
/* A size_limit of the mesher, whose context is a resolution. */
double resolution_size(const void *context, segment_address where, double thickness);

#endif
