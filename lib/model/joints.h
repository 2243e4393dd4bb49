/* The interfaces of a model: those that are given, and those that it needs besides. They tie
 * periodic sides and the parts of a cracked body, and read release rates ahead of its tips. */
#ifndef MODEL_JOINTS_H
#define MODEL_JOINTS_H

#include "model/model.h"

/* Fills the entries, the adhesives, the pairings and what lies on each segment. */
ecbem_status joints_find(model *meshed, message *why);

/* The face of a crack that runs into the tip ahead of which interface `index` lies. */
static inline segment_address joints_face_behind(const model *meshed, size_t index)
{
    const segment_address ahead = meshed->pairings[index].seams->first;
    return (segment_address){ahead.part,
                             shape_previous(&meshed->shapes[ahead.part], ahead.segment)};
}

#endif
