/* Faces that touch as they are drawn and have no interface, so that nothing keeps them apart. */
#ifndef STEPPING_CHECKS_OVERLAP_H
#define STEPPING_CHECKS_OVERLAP_H

#include "bem/m_operator.h"
#include "model/snapshot.h"

typedef struct touching_faces {
    size_t count;
    struct touching_point *points; /* in the order of the elements, part by part */
    double peak_displacement;      /* of the steps that were looked at */
} touching_faces;

ecbem_status touching_faces_find(const model *meshed, arena *pool, touching_faces *found,
                                 message *why);
/* True, with a warning, if some pass through each other. There is a boundary for each part. */
bool touching_faces_warn(touching_faces *faces, const snapshot *step,
                         const boundary_state *boundaries, message *warning);

#endif
