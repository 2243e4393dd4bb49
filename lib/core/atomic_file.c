#include "core/atomic_file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

ecbem_status file_failure(message *why, const char *action, const char *path)
{
    char cause[128] = "unknown error";
    (void)strerror_r(errno, cause, sizeof cause);
    return FAIL(why, ECBEM_ERROR_IO, "cannot %s '%s': %s", action, path, cause);
}

ecbem_status atomic_file_open(atomic_file *file, const char *path, message *why)
{
    file->path = path;
    file->stream = NULL;
    /* A fixed name, so the next attempt reuses the draft that a killed process left. */
    if ((size_t)snprintf(file->draft, sizeof file->draft, "%s.part", path) >= sizeof file->draft) {
        errno = ENAMETOOLONG;
    } else {
        file->stream = fopen(file->draft, "wbe");
    }
    return file->stream == NULL ? file_failure(why, "write", path) : ECBEM_OK;
}

ecbem_status atomic_file_commit(atomic_file *file, bool durable, message *why)
{
    if (fflush(file->stream) != 0 || ferror(file->stream) ||
        (durable && fsync(fileno(file->stream)) != 0)) {
        const ecbem_status status = file_failure(why, "write", file->path);
        atomic_file_discard(file);
        return status;
    }
    if (fclose(file->stream) != 0 || rename(file->draft, file->path) != 0) {
        const ecbem_status status = file_failure(why, "write", file->path);
        (void)unlink(file->draft);
        return status;
    }
    return ECBEM_OK;
}

void atomic_file_discard(atomic_file *file)
{
    (void)fclose(file->stream);
    (void)unlink(file->draft);
}
