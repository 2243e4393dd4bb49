/* Control groups are mocked by folders, in the formats of cgroups(7) and proc(5). */
#include "check.h"
#include "core/memory_limit.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[32];

static int enter_empty_folder(void **state)
{
    (void)state;
    (void)snprintf(folder, sizeof folder, "cgroups-XXXXXX");
    return mkdtemp(folder) == NULL || chdir(folder) != 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static int remove_folder(void **state)
{
    (void)state;
    return chdir("..") != 0 || nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) != 0;
}

static void put(const char *path, const char *text)
{
    for (const char *slash = strchr(path, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        char parent[128];
        (void)snprintf(parent, sizeof parent, "%.*s", (int)(slash - path), path);
        (void)mkdir(parent, 0700);
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

#define assert_limit(bytes) assert_true(memory_limit_of_cgroups("groups", "mounts") == (bytes))

static void version_2_takes_the_least_of_the_parents(void **state)
{
    (void)state;
    put("groups", "0::/slurm/job:7/step\n");
    put("mounts", "20 1 8:1 / disk rw - ext4 /dev/sda1 rw\n"
                  "30 20 0:26 / unified rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate\n");
    put("disk/memory.max", "1\n");
    put("unified/slurm/other/memory.max", "2\n");
    put("unified/slurm/job:7/step/memory.max", "max\n");
    assert_limit(SIZE_MAX);
    put("unified/slurm/job:7/step/memory.max", "3000\n");
    assert_limit(3000);
    put("unified/slurm/memory.max", "2000\n");
    assert_limit(2000);
    put("unified/slurm/job:7/memory.max", "1000\n");
    assert_limit(1000);
}

static void version_1_reads_the_memory_controller_alone(void **state)
{
    (void)state;
    put("groups", "5:cpu,cpuacct:/other\n4:blkio,memory:/job/step\n1:name=systemd:/other\n0::/\n");
    put("mounts", "31 30 0:27 / cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                  "32 30 0:28 / the\\040memory rw - cgroup cgroup rw,blkio,memory\n"
                  "33 30 0:29 / unified rw - cgroup2 cgroup2 rw\n");
    put("cpu/job/memory.limit_in_bytes", "1\n");
    put("the memory/other/memory.limit_in_bytes", "2\n");
    put("the memory/job/step/memory.limit_in_bytes", "9223372036854771712\n");
    put("the memory/job/memory.limit_in_bytes", "4096\n");
    assert_limit(4096);
}

static void a_container_sees_its_group_at_the_mount_point(void **state)
{
    (void)state;
    put("box/memory.max", "5000\n");
    put("box/inner/memory.max", "4000\n");
    put("groups", "0::/\n");
    put("mounts", "30 20 0:26 / box ro - cgroup2 cgroup rw\n");
    assert_limit(5000);
    put("mounts", "30 20 0:26 /docker/ab box ro - cgroup2 cgroup rw\n");
    put("groups", "0::/docker/ab\n");
    assert_limit(5000);
    put("groups", "0::/docker/ab/inner\n");
    assert_limit(4000);
    put("groups", "0::/docker/abc\n");
    assert_limit(SIZE_MAX);
}

static void missing_and_damaged_files_set_no_limit(void **state)
{
    (void)state;
    assert_limit(SIZE_MAX);
    put("groups", "\n:\n0::\n0::/");
    assert_limit(SIZE_MAX);
    put("mounts", "\n - \n - cgroup2\n30 20 0:26 / box\\ ro - cgroup2 cgroup rw");
    put("box\\/memory.max", "");
    assert_limit(SIZE_MAX);
    put("box\\/memory.max", "7");
    assert_limit(7);
}

static void resource_limits_count(void **state)
{
    (void)state;
    /* So high that a sanitizer's shadow memory fits below it. */
    const size_t high = SIZE_MAX / 4;
    const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    for (size_t k = 0; k < 2; k++) {
        const size_t before = memory_limit_of_mappings();
        struct rlimit limit;
        assert_int_equal(getrlimit(resources[k], &limit), 0);
        limit.rlim_cur = (before < high ? before : high) - 1;
        assert_int_equal(setrlimit(resources[k], &limit), 0);
        assert_true(memory_limit_of_mappings() == limit.rlim_cur);
    }
    assert_true(memory_limit_of_process() <=
                (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE));
}

#define in_folder(test) cmocka_unit_test_setup_teardown(test, enter_empty_folder, remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        in_folder(version_2_takes_the_least_of_the_parents),
        in_folder(version_1_reads_the_memory_controller_alone),
        in_folder(a_container_sees_its_group_at_the_mount_point),
        in_folder(missing_and_damaged_files_set_no_limit),
        cmocka_unit_test(resource_limits_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
