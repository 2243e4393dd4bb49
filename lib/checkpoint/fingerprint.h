/* Tells whether a checkpoint belongs to a model. Checkpoints store these values, so what goes into
 * them for a model that can be described today must not change. */
#ifndef CHECKPOINT_FINGERPRINT_H
#define CHECKPOINT_FINGERPRINT_H

#include "model/model.h"

typedef enum aspect {
    ASPECT_OUTLINES,
    ASPECT_MESH_SETTINGS,
    ASPECT_MATERIALS,
    ASPECT_CONDITIONS,
    ASPECT_INTERFACES,
    ASPECT_SCHEME,
    ASPECT_COUNT
} aspect;

uint64_t fingerprint_of(const description *given, aspect which);
/* For a message: "its ... differ". */
const char *aspect_name(aspect which);
/* Of what the host's profiles gave on the mesh. */
uint64_t fingerprint_of_profiles(const model *meshed);

#endif
