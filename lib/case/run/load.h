/* ecbem_case_load() for the library's own use, where a failure is not yet the host's. */
#ifndef CASE_RUN_LOAD_H
#define CASE_RUN_LOAD_H

#include "core/failure.h"
#include "core/pool.h"

typedef struct case_source {
    const char *path;
    const char *contents;
    size_t count;
    const char *const *settings;
} case_source;

void case_source_check(const case_source *given, failure *why);
/* Its contents, or else those of its file. */
const char *case_source_bytes(const case_source *given, pool *memory, size_t *size, failure *why);
/* NULL after a failure. */
ecbem_solver *case_load(case_source given, failure *why);

#endif
