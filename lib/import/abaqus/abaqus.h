/* The reader of Abaqus and CalculiX decks. */
#ifndef IMPORT_ABAQUS_ABAQUS_H
#define IMPORT_ABAQUS_ABAQUS_H

#include "import/cells/bodies.h"

/* A mesh_parser. */
ecbem_status abaqus_parse_file(const mesh_file *file, cell_mesh *mesh, message *warning);

#endif
