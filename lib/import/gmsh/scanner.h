/* The words and numbers of a mesh file, as text or in binary of either byte order.
 *
 * The first fault sticks: later reads give 0, so a caller reads a whole record and checks once.
 * The thread must be in the C locale. */
#ifndef IMPORT_GMSH_SCANNER_H
#define IMPORT_GMSH_SCANNER_H

#include "import/cells/mesh_text.h"
#include "import/cells/table.h"

#include <stdint.h>

typedef enum gmsh_layout {
    GMSH_LAYOUT_2,
    GMSH_LAYOUT_4_0,
    GMSH_LAYOUT_4_1
} gmsh_layout;

/* The partitions that own the cells of a file. */
typedef struct gmsh_partitions {
    int owner;        /* the last one seen, from 1, or 0 */
    bool are_several; /* there are cells of others */
    bool has_others;  /* the file speaks of others */
} gmsh_partitions;

static inline void gmsh_note_owner(gmsh_partitions *seen, int owner)
{
    seen->are_several |= seen->owner != 0 && seen->owner != owner;
    seen->has_others |= owner > 1;
    seen->owner = owner;
}

/* What the tags that were read so far stand for. */
typedef struct gmsh_tags {
    size_t nodes_in_order; /* the first nodes, tagged 1, 2, 3 and so on, need no table */
    index_table node_by_tag;
    index_table part_by_tags;
    gmsh_partitions partitions;
} gmsh_tags;

typedef struct gmsh_scanner {
    mesh_text text;
    size_t next;
    size_t last; /* where the latest item starts */
    gmsh_layout layout;
    bool binary_file;
    bool binary_now;
    bool swapped;
    size_t size_width; /* the bytes of a binary count */
    char section[48];  /* without its dollar sign */
    gmsh_tags seen;
    ecbem_status status;
    message *why;
} gmsh_scanner;

/* Records a fault at the latest item, unless one came before, and returns the status. */
__attribute__((format(printf, 3, 4))) ecbem_status
gmsh_scan_fail(gmsh_scanner *in, ecbem_status status, const char *format, ...);

/* Enters the next section. False at the end of the file, or after a fault. */
bool gmsh_scan_section(gmsh_scanner *in);
bool gmsh_scan_is_in(const gmsh_scanner *in, const char *section);
/* In a binary file, moves to the start of the next line and reads binary from there. */
void gmsh_scan_begin_data(gmsh_scanner *in);
/* Reads the number 1 that tells a binary file's byte order. */
void gmsh_scan_byte_order(gmsh_scanner *in);
ecbem_status gmsh_scan_end_section(gmsh_scanner *in);
void gmsh_scan_skip_section(gmsh_scanner *in);

/* Never INT_MIN, so it can be negated. */
int gmsh_scan_int(gmsh_scanner *in);
uint64_t gmsh_scan_size(gmsh_scanner *in);
/* The tag of a node or an element. */
uint64_t gmsh_scan_tag(gmsh_scanner *in);
/* A size that counts records, which the rest of the file must be long enough to hold. */
size_t gmsh_scan_count(gmsh_scanner *in);
double gmsh_scan_real(gmsh_scanner *in);
void gmsh_scan_skip_reals(gmsh_scanner *in, size_t count);
void gmsh_scan_skip_ints(gmsh_scanner *in, size_t count);
/* The rest of the line, without its quotes. It points into the file. */
mesh_text gmsh_scan_name(gmsh_scanner *in);

#endif
