/* The bytes of a mesh file, and its text as UTF-8 however it was saved. */
#ifndef IMPORT_CELLS_MESH_TEXT_H
#define IMPORT_CELLS_MESH_TEXT_H

#include "core/arena.h"

/* A zero follows the last byte. */
typedef struct mesh_text {
    char *bytes;
    size_t size;
} mesh_text;

ecbem_status mesh_text_load(const char *path, arena *pool, mesh_text *text, message *why);
/* Replaces UTF-16, which a byte-order mark or zero bytes give away, by UTF-8. */
ecbem_status mesh_text_narrow(mesh_text *text, arena *pool, message *why);
/* Copies a name. One that is not UTF-8 is taken as Windows-1252, which extends Latin-1. */
ecbem_status mesh_text_name(mesh_text raw, arena *pool, const char **name, message *why);

#endif
