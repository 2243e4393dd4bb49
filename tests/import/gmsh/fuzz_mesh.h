/* Whatever the bytes, a reader adds bodies that have an area, or says why not and adds none. */
#ifndef TESTS_IMPORT_GMSH_FUZZ_MESH_H
#define TESTS_IMPORT_GMSH_FUZZ_MESH_H

#include <ecbem/ecbem.h>
#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static inline void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

static inline void judge_and_destroy(ecbem_geometry *geometry, ecbem_status status)
{
    require(status == ECBEM_OK || status == ECBEM_ERROR_FORMAT || status == ECBEM_ERROR_LIMIT);
    require((status == ECBEM_OK) == (ecbem_geometry_message(geometry)[0] == '\0'));
    size_t count = 0;
    require(ecbem_geometry_get_body_count(geometry, &count) == ECBEM_OK);
    require((status == ECBEM_OK) == (count > 0));
    for (size_t i = 0; i < count; i++) {
        const char *body = NULL;
        double area = 0;
        require(ecbem_geometry_get_body_name(geometry, i, &body) == ECBEM_OK);
        require(ecbem_geometry_get_body_area(geometry, body, &area) == ECBEM_OK && area > 0);
    }
    ecbem_geometry_destroy(geometry);
}

#endif
