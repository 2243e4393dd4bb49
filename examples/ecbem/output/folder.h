/*
 * The folder of results. Every file is first written as a draft, and the drafts replace the earlier
 * results only once all of them are whole. After a failure these calls write nothing.
 */
#ifndef OUTPUT_FOLDER_H
#define OUTPUT_FOLDER_H

#include "base/failure.h"
#include "base/pool.h"
#include "base/text.h"

typedef enum output {
    OUTPUT_SERIES, /* a folder, which the library fills */
    OUTPUT_INTERFACES,
    OUTPUT_BOUNDARIES,
    OUTPUT_OPERATORS,
    OUTPUT_REPORT,
    OUTPUT_HISTORY,
    OUTPUT_SUMMARY,
    OUTPUT_COUNT
} output;

typedef struct folder {
    pool *memory;
    failure *why;
    const char *path;
    int lock;
    bool durable; /* wait until each draft is on the disk */
    bool drafted[OUTPUT_COUNT];
    output current;
    int descriptor; /* of the current draft */
    text pending;
} folder;

/* Makes the folder, takes it for this run, and tries whether it can be written. */
folder folder_open(pool *memory, const char *path, failure *why);
/* Removes the drafts that were not published. */
void folder_close(folder *out);
const char *folder_path_of(const folder *out, output file);

/* Starts a draft, and returns the text that goes into it. */
text *draft_begin(folder *out, output file);
/* Moves that text to the disk, if enough of it has gathered. */
void draft_spill(folder *out);
/* Adds a large block without copying it. */
void draft_write(folder *out, const void *bytes, size_t count);
void draft_end(folder *out);
/* Makes the draft of OUTPUT_SERIES, and returns the path of the collection in it. */
const char *draft_series(folder *out);

/* Puts the drafts in place, and removes the earlier results that have no successor. */
void folder_publish(folder *out);

#endif
