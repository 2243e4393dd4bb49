/* All the shapes of a model together: how near is touching, and whether any overlap. */
#ifndef GEOMETRY_LAYOUT_H
#define GEOMETRY_LAYOUT_H

#include "geometry/segment_index.h"

/* No wider gap counts as none, as a share of the extent of the model. */
#define GAP_BY_EXTENT 5e-6

/* Two segments that may lie within each other's bodies by up to `depth`. */
typedef struct press_fit {
    segment_address faces[2];
    double depth;
} press_fit;

typedef struct layout {
    size_t part_count;
    segment_index index;
    double *tolerances; /* of each shape */
    size_t fit_count;
    press_fit *fits;
} layout;

ecbem_status layout_build(size_t part_count, const shape *shapes, arena *pool, layout *model,
                          message *why);
/* The gap up to which two segments lie on each other. It allows for six typed digits. */
double layout_tolerance(const layout *model, segment_address a, segment_address b);
ecbem_status layout_admit_overlap(layout *model, press_fit fit, arena *pool, message *why);
/* Refuses bodies whose interiors overlap anywhere else. They may touch. */
ecbem_status layout_refuse_overlap(layout *model, arena *scratch, message *why);

#endif
