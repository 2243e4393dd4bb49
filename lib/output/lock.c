/* NFS grants an exclusive lock only to a descriptor that is open for writing, which that of a
 * folder cannot be. So the lock is on a file, and its holder removes that again. */
#include "output/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_ATTEMPTS = 8
};

file_path print_path(const char *format, ...)
{
    file_path path;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    return path;
}

/* The holder before may have removed the file between our open() and our flock(). */
static bool is_in_place(const folder_lock *lock)
{
    struct stat held;
    struct stat named;
    return fstat(lock->descriptor, &held) == 0 && stat(lock->path.text, &named) == 0 &&
           held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

static int try_lock(folder_lock *lock)
{
    lock->descriptor = open(lock->path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock->descriptor < 0) {
        return errno;
    }
    const int error = flock(lock->descriptor, LOCK_EX | LOCK_NB) != 0 ? errno
                      : is_in_place(lock)                             ? 0
                                                                      : ESTALE;
    if (error != 0) {
        (void)close(lock->descriptor);
    }
    if (error != 0 && error != EWOULDBLOCK && error != ESTALE) {
        (void)unlink(lock->path.text);
    }
    return error;
}

int lock_take(folder_lock *lock, const char *folder_path)
{
    lock->path = print_path("%s/.lock", folder_path);
    int error = ESTALE;
    for (size_t attempt = 0; attempt < MOST_ATTEMPTS && error == ESTALE; attempt++) {
        error = try_lock(lock);
    }
    lock->is_held = error == 0;
    return error;
}

void lock_release(folder_lock *lock)
{
    if (lock->is_held) {
        (void)unlink(lock->path.text);
        (void)close(lock->descriptor);
        lock->is_held = false;
    }
}
