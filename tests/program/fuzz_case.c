/*
 * Whatever the bytes, the reader builds a model or refuses them with a place in the file. If the
 * first line starts with '#', the rest of that line is also given as a --set.
 */
#include "input/model.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/*
 * The linker sends mesh.file here, so that no input opens a file of the machine. The Gmsh reader
 * has a fuzzer of its own.
 */
ecbem_status __wrap_ecbem_geometry_read_gmsh(ecbem_geometry *geometry, const char *path);

ecbem_status __wrap_ecbem_geometry_read_gmsh(ecbem_geometry *geometry, const char *path)
{
    (void)path;
    (void)ecbem_geometry_begin_body(geometry, "plate");
    (void)ecbem_geometry_add_line(geometry, "clamp", 0, 0);
    (void)ecbem_geometry_add_line(geometry, "grip", 1, 0);
    return ecbem_geometry_add_line(geometry, NULL, 0, 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char path[] = "fuzz.yaml";
    pool memory = {0};
    failure why = {0};
    model problem = {.file = {.memory = &memory, .why = &why, .path = path},
                     .settings = POOL_NEW(&memory, const char *, 1)};
    const char *source = pool_copy(&memory, (const char *)bytes, size);
    if (source[0] == '#') {
        problem.settings[problem.setting_count++] =
            pool_copy(&memory, source + 1, strcspn(source + 1, "\n"));
    }
    model_read(&problem, source, size);
    const bool built = !failed(&why) && problem.body_count > 0 && problem.plan.steps > 0;
    const bool refused =
        why.status == EXIT_BAD_INPUT && strncmp(why.message, path, strlen(path)) == 0;
    if (!built && !refused) {
        abort();
    }
    model_release(&problem);
    pool_release(&memory);
    return 0;
}
