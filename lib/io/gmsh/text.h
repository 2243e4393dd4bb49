/* The bytes of a mesh file, and its text as UTF-8 however it was saved. */
#ifndef IO_GMSH_TEXT_H
#define IO_GMSH_TEXT_H

#include "core/arena.h"

/* A zero follows the last byte. */
typedef struct gmsh_text {
    char *bytes;
    size_t size;
} gmsh_text;

ecbem_status gmsh_text_load(const char *path, arena *pool, gmsh_text *text, message *why);
/* Replaces UTF-16, which a byte-order mark or zero bytes give away, by UTF-8. */
ecbem_status gmsh_text_narrow(gmsh_text *text, arena *pool, message *why);
/* Copies a name. One that is not UTF-8 is taken as Windows-1252, which extends Latin-1. */
ecbem_status gmsh_text_name(gmsh_text raw, arena *pool, const char **name, message *why);

#endif
