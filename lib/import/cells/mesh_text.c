#include "import/cells/mesh_text.h"

#include "core/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_BYTES = 1 << 30,
    MOST_GROWTH = 3 /* bytes of UTF-8 for one of any other encoding */
};

static ecbem_status read_whole(int file, const char *path, arena *pool, mesh_text *text,
                               message *why)
{
    struct stat facts;
    if (fstat(file, &facts) != 0) {
        return file_failure(why, "read", path);
    }
    if (!S_ISREG(facts.st_mode)) {
        return FAIL(why, ECBEM_ERROR_IO, "cannot read '%s': it is not a regular file", path);
    }
    if (facts.st_size > MOST_BYTES) {
        return FAIL(why, ECBEM_ERROR_LIMIT,
                    "%s: the file is larger than the limit of 1 GiB; only its outlines are used, "
                    "so save a coarser mesh",
                    path);
    }
    const size_t size = (size_t)facts.st_size;
    TRY_ALLOCATE(why, pool, text->bytes, size + 1);
    text->size = 0;
    while (text->size < size) {
        const ssize_t got = read(file, text->bytes + text->size, size - text->size);
        if (got > 0) {
            text->size += (size_t)got;
        } else if (got == 0) {
            break;
        } else if (errno != EINTR) {
            return file_failure(why, "read", path);
        }
    }
    return ECBEM_OK;
}

ecbem_status mesh_text_load(const char *path, arena *pool, mesh_text *text, message *why)
{
    /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) {
        return file_failure(why, "read", path);
    }
    const ecbem_status status = read_whole(file, path, pool, text, why);
    (void)close(file);
    return status;
}

/* Converts up to the first fault, and says whether there was none. */
static bool convert(const char *encoding, mesh_text from, mesh_text *to)
{
    to->size = 0;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *next = to->bytes;
    size_t room = MOST_GROWTH * from.size;
    const bool whole = iconv(converter, &from.bytes, &from.size, &next, &room) != (size_t)-1;
    (void)iconv_close(converter);
    *next = '\0';
    to->size = (size_t)(next - to->bytes);
    return whole;
}

static const char *wide_encoding(mesh_text text)
{
    if (text.size < 2) {
        return NULL;
    }
    if (memcmp(text.bytes, "\xff\xfe", 2) == 0 || memcmp(text.bytes, "$\0", 2) == 0) {
        return "UTF-16LE";
    }
    if (memcmp(text.bytes, "\xfe\xff", 2) == 0 || memcmp(text.bytes, "\0$", 2) == 0) {
        return "UTF-16BE";
    }
    return NULL;
}

ecbem_status mesh_text_narrow(mesh_text *text, arena *pool, message *why)
{
    const char *encoding = wide_encoding(*text);
    if (encoding == NULL) {
        return ECBEM_OK;
    }
    mesh_text narrow;
    TRY_ALLOCATE(why, pool, narrow.bytes, MOST_GROWTH * text->size + 1);
    /* After a fault the text ends early, and the parser says at which line. */
    (void)convert(encoding, *text, &narrow);
    arena_release(pool, text->bytes);
    *text = narrow;
    return ECBEM_OK;
}

ecbem_status mesh_text_name(mesh_text raw, arena *pool, const char **name, message *why)
{
    mesh_text copy;
    TRY_ALLOCATE(why, pool, copy.bytes, MOST_GROWTH * raw.size + 1);
    if (!convert("UTF-8", raw, &copy) && !convert("WINDOWS-1252", raw, &copy) &&
        !convert("ISO-8859-1", raw, &copy)) {
        /* The C library has no converters, so the bytes stay as they are. */
        memcpy(copy.bytes, raw.bytes, raw.size);
        copy.bytes[raw.size] = '\0';
    }
    *name = copy.bytes;
    return ECBEM_OK;
}
