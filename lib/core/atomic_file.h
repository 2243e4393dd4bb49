/* A file that appears whole or not at all: written beside its path, then renamed. */
#ifndef CORE_ATOMIC_FILE_H
#define CORE_ATOMIC_FILE_H

#include "core/status.h"

#include <limits.h>
#include <stdio.h>

typedef struct atomic_file {
    FILE *stream;
    const char *path;
    char draft[PATH_MAX];
} atomic_file;

/* `path` must live until the file is committed or discarded. */
ecbem_status atomic_file_open(atomic_file *file, const char *path, message *why);
/* Reports any error that the stream met. `durable` waits for the disk. */
ecbem_status atomic_file_commit(atomic_file *file, bool durable, message *why);
void atomic_file_discard(atomic_file *file);

/* Leaves "cannot <action> '<path>': <errno's text>" and returns ECBEM_ERROR_IO. */
ecbem_status file_failure(message *why, const char *action, const char *path);

#endif
