#include "output/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define SERIES_STEM "series"

enum {
    SPILL_BYTES = 1 << 16
};

static const char *const NAMES[OUTPUT_COUNT] = {
    [OUTPUT_SERIES] = "vtk",
    [OUTPUT_INTERFACES] = "interfaces.csv",
    [OUTPUT_BOUNDARIES] = "boundaries.csv",
    [OUTPUT_OPERATORS] = "operators.csv",
    [OUTPUT_REPORT] = "report.html",
    [OUTPUT_HISTORY] = "history.csv",
    [OUTPUT_SUMMARY] = "summary.json",
};

static const char *place_of(const folder *out, output file, const char *suffix)
{
    return pool_print(out->memory, "%s/%s%s", out->path, NAMES[file], suffix);
}

const char *folder_path_of(const folder *out, output file)
{
    return place_of(out, file, file == OUTPUT_SERIES ? "/" SERIES_STEM ".pvd" : "");
}

static void fail_to_write(const folder *out, output file)
{
    const int cause = errno;
    const bool full = cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
    fail(out->why, EXIT_OTHER, "cannot write '%s': %s; %s", place_of(out, file, ""),
         strerror(cause), full ? "make room, or choose another --out" : "choose another --out");
}

static void make_folders(pool *memory, const char *path, failure *why)
{
    char *partial = pool_print(memory, "%s/", path);
    for (char *slash = partial; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        *slash = '\0';
        if (access(partial, F_OK) != 0 && mkdir(partial, 0777) != 0 && errno != EEXIST) {
            fail(why, EXIT_OTHER, "cannot make the folder '%s': %s; choose another --out", partial,
                 strerror(errno));
        }
    }
}

/* Moves the files of the series in `from` to `to`, or removes them if that is NULL. */
static bool move_series(pool *memory, const char *from, const char *to)
{
    DIR *listing = opendir(from);
    if (listing == NULL) {
        return true;
    }
    bool moved = true;
    for (const struct dirent *entry = NULL; moved && (entry = readdir(listing)) != NULL;) {
        const char *name = entry->d_name;
        if (strncmp(name, SERIES_STEM, strlen(SERIES_STEM)) != 0) {
            continue;
        }
        const char *path = pool_print(memory, "%s/%s", from, name);
        if (to != NULL) {
            moved = rename(path, pool_print(memory, "%s/%s", to, name)) == 0;
        } else if (strstr(name, ".vtu") != NULL || strstr(name, ".pvd") != NULL) {
            (void)unlink(path);
        }
    }
    (void)closedir(listing);
    (void)rmdir(from); /* stays if the user keeps other files there */
    return moved;
}

static void discard(const folder *out, output file, const char *suffix)
{
    if (file == OUTPUT_SERIES) {
        (void)move_series(out->memory, place_of(out, file, suffix), NULL);
    } else {
        (void)unlink(place_of(out, file, suffix));
    }
}

/* Also those that a killed run left. */
static void discard_drafts(folder *out)
{
    for (output file = 0; file < OUTPUT_COUNT; file++) {
        discard(out, file, ".part");
        out->drafted[file] = false;
    }
}

folder folder_open(pool *memory, const char *path, failure *why)
{
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/') {
        length--;
    }
    folder out = {.memory = memory, .why = why, .path = pool_copy(memory, path, length)};
    make_folders(memory, out.path, why);
    out.lock = open(out.path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (out.lock < 0) {
        fail(why, EXIT_OTHER, "cannot open the folder '%s': %s; choose another --out", out.path,
             strerror(errno));
    } else if (flock(out.lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        fail(why, EXIT_OTHER, "another run is writing to '%s'; give each run its own --out",
             out.path);
        (void)close(out.lock);
        out.lock = -1;
    } else {
        /* Better to learn of a full disk now than after the solve. */
        text_add_char(draft_begin(&out, OUTPUT_HISTORY), '\n');
        draft_end(&out);
        discard_drafts(&out);
    }
    return out;
}

void folder_close(folder *out)
{
    if (out->lock >= 0) {
        discard_drafts(out);
        (void)close(out->lock);
    }
    text_release(&out->pending);
}

text *draft_begin(folder *out, output file)
{
    out->current = file;
    out->drafted[file] = true;
    out->descriptor = -1;
    if (!failed(out->why)) {
        const char *path = place_of(out, file, ".part");
        out->descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
        if (out->descriptor < 0) {
            fail_to_write(out, file);
        }
    }
    return &out->pending;
}

static void write_all(const folder *out, const char *bytes, size_t count)
{
    for (size_t done = 0; done < count && !failed(out->why);) {
        const ssize_t written = write(out->descriptor, bytes + done, count - done);
        if (written >= 0) {
            done += (size_t)written;
        } else if (errno != EINTR) {
            fail_to_write(out, out->current);
        }
    }
}

static void write_pending(folder *out)
{
    write_all(out, out->pending.bytes, out->pending.length);
    out->pending.length = 0;
}

void draft_spill(folder *out)
{
    if (out->pending.length >= SPILL_BYTES) {
        write_pending(out);
    }
}

void draft_write(folder *out, const void *bytes, size_t count)
{
    write_pending(out);
    write_all(out, bytes, count);
}

void draft_end(folder *out)
{
    write_pending(out);
    if (out->descriptor < 0) {
        return;
    }
    if (out->durable && fsync(out->descriptor) != 0 && errno != EINVAL) {
        fail_to_write(out, out->current);
    }
    if (close(out->descriptor) != 0) {
        fail_to_write(out, out->current);
    }
}

const char *draft_series(folder *out)
{
    out->drafted[OUTPUT_SERIES] = true;
    if (mkdir(place_of(out, OUTPUT_SERIES, ".part"), 0777) != 0 && errno != EEXIST) {
        fail_to_write(out, OUTPUT_SERIES);
    }
    return place_of(out, OUTPUT_SERIES, ".part/" SERIES_STEM ".pvd");
}

static bool publish(const folder *out, output file)
{
    const char *draft = place_of(out, file, ".part");
    const char *path = place_of(out, file, "");
    if (file == OUTPUT_SERIES || !out->drafted[file]) {
        discard(out, file, "");
    }
    return !out->drafted[file] || rename(draft, path) == 0 ||
           (file == OUTPUT_SERIES && move_series(out->memory, draft, path));
}

void folder_publish(folder *out)
{
    for (output file = 0; file < OUTPUT_COUNT && !failed(out->why); file++) {
        if (!publish(out, file)) {
            fail_to_write(out, file);
        }
    }
}
