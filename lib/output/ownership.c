#define _GNU_SOURCE

#include "output/ownership.h"

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    HEAD_BYTES = 1024
};

const char *const OUTPUT_NAMES[OUTPUT_COUNT] = {
    [OUTPUT_SERIES] = "vtk",
    [OUTPUT_INTERFACES] = "interfaces.csv",
    [OUTPUT_EVENTS] = "events.csv",
    [OUTPUT_TIPS] = "tips.csv",
    [OUTPUT_BOUNDARIES] = "boundaries.csv",
    [OUTPUT_OPERATORS] = "operators.csv",
    [OUTPUT_REPORT] = "report.html",
    [OUTPUT_HISTORY] = "history.csv",
    [OUTPUT_SUMMARY] = "summary.json",
    [OUTPUT_DRAWING] = "model.svg",
    [OUTPUT_FIT_TABLE] = "fit.csv",
    [OUTPUT_FIT] = "fit.json",
    [OUTPUT_CHECKPOINT] = "checkpoint",
    [OUTPUT_EARLIER_CHECKPOINT] = "checkpoint.earlier",
};

/* What every release has written into each file: near its start, but for those that grow with the
 * case. */
static const struct {
    const char *text;
    bool is_anywhere;
} MARKS[OUTPUT_COUNT] = {
    [OUTPUT_SERIES] = {"name=\"bodies\" file=\"series-bodies-", false},
    [OUTPUT_INTERFACES] = {"step,time,interface,x,y,distance,", false},
    [OUTPUT_EVENTS] = {"event,time,interface,x,y,distance,", false},
    [OUTPUT_TIPS] = {"step,time,interface,x,y,distance,", false},
    [OUTPUT_BOUNDARIES] = {"step,time,body,x,y,ux,uy,", false},
    [OUTPUT_OPERATORS] = {"body,part,x,y,component", false},
    [OUTPUT_REPORT] = {"\"default-src 'none'; script-src 'unsafe-inline'; style-src", false},
    [OUTPUT_HISTORY] = {",energy.bulk,energy.adhesive_normal,", true},
    [OUTPUT_SUMMARY] = {"\n    \"condensation\": ", true},
    [OUTPUT_DRAWING] = {"stroke-linejoin='round'>\n<rect width='100%' height='100%'", false},
    [OUTPUT_FIT_TABLE] = {"curve,x,measured,fitted,residual\n", false},
    [OUTPUT_FIT] = {"\n      \"standard_error\": ", true},
    [OUTPUT_CHECKPOINT] = {"ECBEMCP\n", false},
    [OUTPUT_EARLIER_CHECKPOINT] = {"ECBEMCP\n", false},
};

typedef struct mapping {
    char *bytes;
    size_t size; /* 0 if it is no plain file that can be read */
} mapping;

static mapping map_file(const char *path)
{
    mapping file = {0};
    struct stat facts;
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        return file;
    }
    if (fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode)) {
        file.bytes = mmap(NULL, (size_t)facts.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
        file.size = file.bytes == MAP_FAILED ? 0 : (size_t)facts.st_size;
    }
    (void)close(descriptor);
    return file;
}

static void unmap(mapping file)
{
    if (file.size > 0) {
        (void)munmap(file.bytes, file.size);
    }
}

/* The rest of `part` from `text` on; nothing if that is not there. */
static mapping from_text(mapping part, const char *text)
{
    char *found = part.size == 0 ? NULL : memmem(part.bytes, part.size, text, strlen(text));
    return (mapping){found, found == NULL ? 0 : part.size - (size_t)(found - part.bytes)};
}

file_path output_path(const char *folder_path, output file)
{
    return print_path("%s/%s%s", folder_path, OUTPUT_NAMES[file],
                      file == OUTPUT_SERIES ? "/" SERIES_COLLECTION : "");
}

static bool bears_mark(const char *folder_path, output file)
{
    const mapping whole = map_file(output_path(folder_path, file).text);
    mapping head = whole;
    head.size = MARKS[file].is_anywhere || whole.size < HEAD_BYTES ? whole.size : HEAD_BYTES;
    const bool is_marked = from_text(head, MARKS[file].text).size > 0;
    unmap(whole);
    return is_marked;
}

/* A summary of an earlier release lists nothing. Its run removed every result that it did not
 * write, so it stands for them all. */
static bool is_recorded(const char *folder_path, output file)
{
    const mapping summary = map_file(output_path(folder_path, OUTPUT_SUMMARY).text);
    mapping list = from_text(summary, "\n  \"" RECORD_KEY "\": [");
    const bool has_list = list.size > 0;
    list.size -= from_text(list, "]").size;
    const bool is_listed = from_text(list, print_path("\"%s\"", OUTPUT_NAMES[file]).text).size > 0;
    unmap(summary);
    return is_listed || !has_list;
}

bool series_has_file(const char *name)
{
    return strcmp(name, SERIES_COLLECTION) == 0 ||
           fnmatch("series-@(bodies|boundary)-+([0-9]).vtu", name, FNM_EXTMATCH) == 0;
}

static bool is_vacant(const char *folder_path, output file)
{
    const file_path path = print_path("%s/%s", folder_path, OUTPUT_NAMES[file]);
    struct stat facts;
    if (stat(path.text, &facts) != 0) {
        return true;
    }
    if (file != OUTPUT_SERIES) {
        return S_ISREG(facts.st_mode) && facts.st_size == 0;
    }
    DIR *listing = opendir(path.text);
    bool has_none = listing != NULL;
    for (const struct dirent *entry = NULL; has_none && (entry = readdir(listing)) != NULL;) {
        has_none = !series_has_file(entry->d_name);
    }
    if (listing != NULL) {
        (void)closedir(listing);
    }
    return has_none;
}

owner ownership_of(const char *folder_path, output file)
{
    if (is_vacant(folder_path, file)) {
        return OWNER_NONE;
    }
    if (!bears_mark(folder_path, file)) {
        return OWNER_USER;
    }
    if (file >= OUTPUT_SUMMARY || !bears_mark(folder_path, OUTPUT_SUMMARY)) {
        return OWNER_LIBRARY;
    }
    return is_recorded(folder_path, file)                                 ? OWNER_RUN
           : file == OUTPUT_REPORT && bears_mark(folder_path, OUTPUT_FIT) ? OWNER_LIBRARY
                                                                          : OWNER_USER;
}

void ownership_require(const char *folder_path, const bool wanted[OUTPUT_COUNT], failure *why)
{
    for (output file = 0; file < OUTPUT_COUNT && !failed(why); file++) {
        if (wanted[file] && ownership_of(folder_path, file) == OWNER_USER) {
            failure_set(why, ECBEM_ERROR_ARGUMENT,
                        "the results would replace '%s/%s', which is not as an earlier run left "
                        "it; move it, or choose another folder",
                        folder_path, OUTPUT_NAMES[file]);
        }
    }
}

void ownership_spare(const char *folder_path, const bool wanted[OUTPUT_COUNT], const char *input,
                     failure *why)
{
    struct stat given;
    struct stat placed;
    for (output file = 0; file < OUTPUT_COUNT && stat(input, &given) == 0; file++) {
        if (wanted[file] && stat(output_path(folder_path, file).text, &placed) == 0 &&
            given.st_dev == placed.st_dev && given.st_ino == placed.st_ino) {
            failure_set(why, ECBEM_ERROR_ARGUMENT,
                        "the results would replace their own input '%s'; rename it, or choose "
                        "another folder",
                        input);
        }
    }
}
