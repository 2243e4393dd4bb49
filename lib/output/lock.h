/* The claim of one run on a folder of results. */
#ifndef OUTPUT_LOCK_H
#define OUTPUT_LOCK_H

#include "core/failure.h"

#include <limits.h>

/* A path that is cut short here is still too long for the system, which then refuses it. */
typedef struct file_path {
    char text[PATH_MAX + 1];
} file_path;

__attribute__((format(printf, 1, 2))) file_path print_path(const char *format, ...);

/* Starts as {0}. */
typedef struct folder_lock {
    bool is_held;
    int descriptor;
    file_path path;
} folder_lock;

/* Returns 0, EWOULDBLOCK if another run holds the folder, or the error that prevents any lock. */
int lock_take(folder_lock *lock, const char *folder_path);
void lock_release(folder_lock *lock);

#endif
