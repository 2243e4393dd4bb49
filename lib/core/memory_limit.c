#include "core/memory_limit.h"

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    LINE_LENGTH = 2 * PATH_MAX
};

typedef struct hierarchy {
    const char *file_system;
    const char *controller; /* version 2 names none */
    const char *limit_file;
} hierarchy;

static const hierarchy HIERARCHIES[] = {{"cgroup", "memory", "memory.limit_in_bytes"},
                                        {"cgroup2", "", "memory.max"}};

static size_t least(size_t bytes, uintmax_t other)
{
    return other < bytes ? (size_t)other : bytes;
}

static size_t resource_limit(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 ? least(SIZE_MAX, limit.rlim_cur) : SIZE_MAX;
}

size_t memory_limit_of_mappings(void)
{
    return least(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA));
}

/* Cuts the next field off `*rest`. Past the end, fields are empty. */
static char *next_field(char **rest, const char *separators)
{
    char *field = *rest;
    *rest += strcspn(field, separators);
    if (**rest != '\0') {
        *(*rest)++ = '\0';
    }
    return field;
}

static bool lists(char *names, const char *name)
{
    do {
        if (strcmp(next_field(&names, ","), name) == 0) {
            return true;
        }
    } while (*names != '\0');
    return false;
}

/* The table of mounts writes a blank or a backslash as a backslash and three octal digits. */
static char *unescape(char *path)
{
    char *to = path;
    for (const char *from = path; *from != '\0'; from++) {
        if (*from == '\\' && strspn(from + 1, "01234567") >= 3) {
            *to++ = (char)(64 * (from[1] - '0') + 8 * (from[2] - '0') + (from[3] - '0'));
            from += 3;
        } else {
            *to++ = *from;
        }
    }
    *to = '\0';
    return path;
}

/* The file holds a number, or "max". */
static size_t read_limit(const char *path)
{
    FILE *file = fopen(path, "re");
    if (file == NULL) {
        return SIZE_MAX;
    }
    char text[32];
    const uintmax_t bytes = fgets(text, sizeof text, file) == NULL ? 0 : strtoull(text, NULL, 10);
    (void)fclose(file);
    return bytes > 0 ? least(SIZE_MAX, bytes) : SIZE_MAX;
}

static size_t limit_with_parents(const hierarchy *kind, const char *mount_point, const char *group)
{
    size_t bytes = SIZE_MAX;
    for (size_t end = 0; end <= strlen(group); end++) {
        char path[PATH_MAX];
        if ((group[end] == '/' || group[end] == '\0') &&
            snprintf(path, sizeof path, "%s%.*s/%s", mount_point, (int)end, group,
                     kind->limit_file) < (int)sizeof path) {
            bytes = least(bytes, read_limit(path));
        }
    }
    return bytes;
}

/* A line is "ID PARENT DEVICE ROOT MOUNT-POINT OPTIONS... - FILE-SYSTEM SOURCE OPTIONS". In a
 * container, ROOT is often the container's own group, and hides those above it. */
static size_t limit_under_mount(const hierarchy *kind, const char *group, char *line)
{
    char *tail = strstr(line, " - ");
    if (tail == NULL) {
        return SIZE_MAX;
    }
    tail += strlen(" - ");
    const char *file_system = next_field(&tail, " ");
    (void)next_field(&tail, " ");
    if (strcmp(file_system, kind->file_system) != 0 ||
        (*kind->controller != '\0' && !lists(next_field(&tail, "\n"), kind->controller))) {
        return SIZE_MAX;
    }
    for (size_t skipped = 0; skipped < 3; skipped++) {
        (void)next_field(&line, " ");
    }
    const char *root = unescape(next_field(&line, " "));
    const size_t hidden = strcmp(root, "/") == 0 ? 0 : strlen(root);
    if (strncmp(group, root, hidden) != 0 || (group[hidden] != '/' && group[hidden] != '\0')) {
        return SIZE_MAX;
    }
    return limit_with_parents(kind, unescape(next_field(&line, " ")), group + hidden);
}

static size_t limit_of_group(const hierarchy *kind, const char *group, const char *mounts)
{
    FILE *file = fopen(mounts, "re");
    if (file == NULL) {
        return SIZE_MAX;
    }
    size_t bytes = SIZE_MAX;
    char line[LINE_LENGTH];
    while (fgets(line, sizeof line, file) != NULL) {
        bytes = least(bytes, limit_under_mount(kind, group, line));
    }
    (void)fclose(file);
    return bytes;
}

/* A line is "ID:CONTROLLERS:GROUP". */
static size_t limit_of_hierarchy(const hierarchy *kind, const char *groups, const char *mounts)
{
    FILE *file = fopen(groups, "re");
    if (file == NULL) {
        return SIZE_MAX;
    }
    size_t bytes = SIZE_MAX;
    char line[LINE_LENGTH];
    while (fgets(line, sizeof line, file) != NULL) {
        char *rest = line;
        (void)next_field(&rest, ":");
        if (lists(next_field(&rest, ":"), kind->controller) && *rest == '/') {
            bytes = least(bytes, limit_of_group(kind, next_field(&rest, "\n"), mounts));
        }
    }
    (void)fclose(file);
    return bytes;
}

size_t memory_limit_of_cgroups(const char *groups, const char *mounts)
{
    return least(limit_of_hierarchy(&HIERARCHIES[0], groups, mounts),
                 limit_of_hierarchy(&HIERARCHIES[1], groups, mounts));
}

size_t memory_limit_of_process(void)
{
    const size_t bytes =
        least(memory_limit_of_mappings(),
              memory_limit_of_cgroups("/proc/self/cgroup", "/proc/self/mountinfo"));
    const long pages = sysconf(_SC_PHYS_PAGES);
    return pages > 0 ? least(bytes, (uintmax_t)pages * (uintmax_t)sysconf(_SC_PAGESIZE)) : bytes;
}
