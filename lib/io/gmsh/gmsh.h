/* From a mesh file to the bodies of a geometry. Readers of other formats fill the same mesh. */
#ifndef IO_GMSH_GMSH_H
#define IO_GMSH_GMSH_H

#include <ecbem/geometry.h>

#include "io/gmsh/mesh.h"

typedef struct mesh_file {
    const char *path;
    gmsh_text text;
    bool opens_embedded;
} mesh_file;

/* Fills a mesh, up to the groups of its parts. `warning` takes what it skips. */
typedef ecbem_status (*mesh_parser)(const mesh_file *file, gmsh_mesh *mesh, message *warning);

ecbem_status gmsh_parse_file(const mesh_file *file, gmsh_mesh *mesh, message *warning);

/* A failure adds nothing. `pool` owns the text. */
ecbem_status mesh_file_add(ecbem_geometry *geometry, mesh_parser parse, mesh_file file,
                           arena *pool);

/* Likewise, for a file that is still to be loaded. */
ecbem_status mesh_file_read(ecbem_geometry *geometry, mesh_parser parse, mesh_file file);

/* As ecbem_geometry_read_gmsh(). Messages call the file `label`. */
ecbem_status gmsh_read_bytes(ecbem_geometry *geometry, const char *label, const void *bytes,
                             size_t size);

#endif
