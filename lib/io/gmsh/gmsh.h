/* The Gmsh reader, for a file that is already in memory. */
#ifndef IO_GMSH_GMSH_H
#define IO_GMSH_GMSH_H

#include <ecbem/geometry.h>

/* As ecbem_geometry_read_gmsh(). Messages call the file `label`. */
ecbem_status gmsh_read_bytes(ecbem_geometry *geometry, const char *label, const void *bytes,
                             size_t size);

#endif
