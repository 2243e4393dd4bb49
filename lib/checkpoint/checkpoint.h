/* The checkpoint, a file of words. doc/compatibility.md lays out each version. */
#ifndef CHECKPOINT_CHECKPOINT_H
#define CHECKPOINT_CHECKPOINT_H

#include "checkpoint/fingerprint.h"
#include "core/word_file.h"
#include "stepping/solver.h"

/* The bytes "ECBEMCP\n". */
#define CHECKPOINT_MAGIC UINT64_C(0x0a50434d45424345)

enum {
    CHECKPOINT_VERSION = 3
};

/* Of a mesh, beside its profile_sampling. */
enum {
    KEEPS_STIFFNESS = 2
};

/* The bits of one word. */
enum {
    SHOWS_EVERY_STEP = 1,
    KEEPS_MESH = 2,
    HAS_COARSE_PASS = 4 /* in format 2 */
};

_Static_assert(QUANTITY_COUNT == 19 && NOTE_COUNT == 8 && COHESIVE_POINTS == 9,
               "a new quantity needs a new version of the checkpoint");

#endif
