/* Which files in a folder of results are the library's to replace or remove. */
#ifndef OUTPUT_OWNERSHIP_H
#define OUTPUT_OWNERSHIP_H

#include "core/failure.h"
#include "output/lock.h"

#include <stddef.h>

typedef enum output {
    OUTPUT_SERIES, /* a folder, which ecbem_solver_write_vtk() fills */
    OUTPUT_INTERFACES,
    OUTPUT_EVENTS,
    OUTPUT_TIPS,
    OUTPUT_BOUNDARIES,
    OUTPUT_OPERATORS,
    OUTPUT_REPORT,
    OUTPUT_HISTORY,
    OUTPUT_SUMMARY,
    /* These are no results of a run, which leaves them alone. */
    OUTPUT_DRAWING,
    OUTPUT_FIT_TABLE,
    OUTPUT_FIT,
    OUTPUT_CHECKPOINT,
    OUTPUT_EARLIER_CHECKPOINT,
    OUTPUT_COUNT
} output;

extern const char *const OUTPUT_NAMES[OUTPUT_COUNT];

#define SERIES_COLLECTION "series.pvd"

/* For the series, that of its collection. */
file_path output_path(const char *folder_path, output file);

/* The key of summary.json that lists what its run wrote. */
#define RECORD_KEY "files"

typedef enum owner {
    OWNER_NONE,    /* it is not there, or empty */
    OWNER_RUN,     /* the summary beside it records it */
    OWNER_LIBRARY, /* it bears the library's mark, and no summary disowns it */
    OWNER_USER
} owner;

owner ownership_of(const char *folder_path, output file);

/* Fails if a file that is `wanted` would take the place of one of the user's. */
void ownership_require(const char *folder_path, const bool wanted[OUTPUT_COUNT], failure *why);
/* Fails if one of those is the file `input`, whoever wrote it. */
void ownership_spare(const char *folder_path, const bool wanted[OUTPUT_COUNT], const char *input,
                     failure *why);

/* Whether a file in the folder of the series has a name that the library gives there. */
bool series_has_file(const char *name);

#endif
