/* How much memory the machine, the resource limits and the control groups leave to this process. */
#ifndef CORE_MEMORY_LIMIT_H
#define CORE_MEMORY_LIMIT_H

#include <stddef.h>

/* Each gives bytes, or SIZE_MAX if nothing sets a limit. */

/* The less of `ulimit -v` and `ulimit -d`. They count what is mapped, even if it is never used. */
size_t memory_limit_of_mappings(void);
/* The least over the groups of version 1 and 2 and their parents. The arguments are the paths of
 * files in the formats of /proc/self/cgroup and /proc/self/mountinfo. */
size_t memory_limit_of_cgroups(const char *groups, const char *mounts);
/* The least of those and of the physical memory. */
size_t memory_limit_of_process(void);

#endif
