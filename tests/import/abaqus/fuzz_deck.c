/* The fuzz target of the Abaqus reader. The linker sends its includes here, so it opens no file. */
#include "../gmsh/fuzz_mesh.h"
#include "import/abaqus/abaqus.h"

#include <string.h>

ecbem_status __wrap_mesh_text_load(const char *path, arena *pool, mesh_text *text, message *why);

ecbem_status __wrap_mesh_text_load(const char *path, arena *pool, mesh_text *text, message *why)
{
    (void)pool;
    (void)text;
    return FAIL(why, ECBEM_ERROR_FORMAT, "'%s' is not opened", path);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    arena pool = {0};
    char *copy = arena_allocate(&pool, size + 1, 1);
    ecbem_geometry *geometry = NULL;
    require(copy != NULL && ecbem_geometry_create(&geometry) == ECBEM_OK);
    const mesh_file file = {"fuzz.inp", .text = {memcpy(copy, bytes, size), size}};
    judge_and_destroy(geometry, mesh_file_add(geometry, abaqus_parse_file, file, &pool));
    arena_free(&pool);
    return 0;
}
