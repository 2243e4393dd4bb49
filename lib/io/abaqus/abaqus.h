/* The reader of Abaqus and CalculiX decks. */
#ifndef IO_ABAQUS_ABAQUS_H
#define IO_ABAQUS_ABAQUS_H

#include "io/gmsh/gmsh.h"

/* A mesh_parser. */
ecbem_status abaqus_parse_file(const mesh_file *file, gmsh_mesh *mesh, message *warning);

#endif
