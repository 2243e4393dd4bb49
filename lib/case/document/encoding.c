#include "case/document/encoding.h"

#include "core/utf8.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

char *load_file(pool *memory, const char *path, const char *kind, size_t limit, size_t *count,
                failure *why)
{
    /* A pipe has no size to ask for, and pages that stay unused cost nothing. */
    char *bytes = POOL_NEW(memory, char, limit + 1);
    FILE *stream = fopen(path, "rbe");
    *count = stream == NULL ? 0 : fread(bytes, 1, limit + 1, stream);
    if (stream == NULL || ferror(stream)) {
        failure_set(why, errno == ENOMEM ? ECBEM_ERROR_MEMORY : ECBEM_ERROR_IO,
                    "%s: cannot read the %s: %s", path, kind, describe_error(errno).text);
    }
    if (stream != NULL) {
        (void)fclose(stream);
    }
    return bytes;
}

size_t line_at(const char *source, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset && source[i] != '\0'; i++) {
        line += source[i] == '\n';
    }
    return line;
}

/* Tells the encoding from the first bytes, as section 5.2 of YAML 1.2 does. NULL is UTF-8. */
static const char *detect_encoding(const char *bytes, size_t count)
{
    if (count >= 4 && bytes[0] == 0 && bytes[1] == 0) {
        return "UTF-32BE";
    }
    if (count >= 4 && bytes[2] == 0 && bytes[3] == 0) {
        return "UTF-32LE";
    }
    if (count >= 2 && (bytes[0] == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0)) {
        return "UTF-16BE";
    }
    if (count >= 2 && (bytes[1] == 0 || memcmp(bytes, "\xFF\xFE", 2) == 0)) {
        return "UTF-16LE";
    }
    for (size_t i = 0, length = 0; i < count; i += length) {
        uint32_t code = 0;
        length = utf8_decode(bytes + i, &code);
        if (length == 0) {
            return strncmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? "UTF-8" : "WINDOWS-1252";
        }
    }
    return NULL;
}

static char *convert(pool *memory, const char *path, const char *encoding, char *bytes,
                     size_t *count, failure *why)
{
    size_t room = 3 * *count;
    char *converted = POOL_NEW(memory, char, room + 1);
    char *end = converted;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1 && errno == ENOMEM) {
        out_of_memory(memory);
    }
    if ((intptr_t)converter == -1) {
        failure_set(why, ECBEM_ERROR_FEATURE,
                    "%s: this system cannot read %s; save the file as UTF-8", path, encoding);
        return converted;
    }
    if (iconv(converter, &bytes, count, &end, &room) == (size_t)-1) {
        failure_set(why, ECBEM_ERROR_FORMAT,
                    "%s:%zu: this is not valid %s text; save the file as UTF-8", path,
                    line_at(converted, (size_t)(end - converted)), encoding);
    }
    (void)iconv_close(converter);
    *count = (size_t)(end - converted);
    return converted;
}

/* Drops byte-order marks, and makes line ends and the no-break spaces of pasted text plain. */
static void tidy(char *source)
{
    char *end = source;
    for (const char *next = source; *next != '\0';) {
        if (*next == '\xEF' && strncmp(next, "\xEF\xBB\xBF", 3) == 0) {
            next += 3;
        } else if (*next == '\xC2' && next[1] == '\xA0') {
            *end++ = ' ';
            next += 2;
        } else if (*next == '\r') {
            *end++ = '\n';
            next += next[1] == '\n' ? 2 : 1;
        } else {
            *end++ = *next++;
        }
    }
    *end = '\0';
}

char *decode_text(pool *memory, const char *path, const char *bytes, size_t count, failure *why)
{
    char *source = pool_copy(memory, bytes, count);
    const char *encoding = detect_encoding(source, count);
    if (encoding != NULL) {
        source = convert(memory, path, encoding, source, &count, why);
    }
    if (strlen(source) != count) {
        failure_set(why, ECBEM_ERROR_FORMAT,
                    "%s:%zu: the file holds a zero byte; it must be plain text", path,
                    line_at(source, count));
    }
    tidy(source);
    return failed(why) ? NULL : source;
}
