/* The checkpoint, a file of words. doc/compatibility.md lays out each version. */
#ifndef IO_CHECKPOINT_CHECKPOINT_H
#define IO_CHECKPOINT_CHECKPOINT_H

#include "core/word_file.h"
#include "io/checkpoint/fingerprint.h"
#include "stepping/solver.h"

/* The bytes "ECBEMCP\n". */
#define CHECKPOINT_MAGIC UINT64_C(0x0a50434d45424345)

enum {
    CHECKPOINT_VERSION = 1
};

_Static_assert(QUANTITY_COUNT == 19, "a new quantity needs a new version of the checkpoint");

/* Whether every step has the amplitude that the history of that load gives now. */
bool history_follows_load(const history *steps, const description *given, size_t load);

#endif
