/* What a mesh file holds, whichever version wrote it. */
#ifndef IO_GMSH_MESH_H
#define IO_GMSH_MESH_H

#include "geometry/point.h"
#include "io/gmsh/scanner.h"
#include "io/gmsh/table.h"

/* The limits of doc/mesh-files.md. */
enum {
    GMSH_MOST_NODES = 20000000,
    GMSH_MOST_CELLS = 20000000,
    GMSH_MOST_ENTITIES = 1000000,
    GMSH_MOST_GROUPS = 100000,
    GMSH_MOST_GROUPS_OF_ONE = 100,
    GMSH_MOST_NAME_BYTES = 1000,
    GMSH_MOST_LOOPS = 10000,
    GMSH_MOST_EDGES = 100000
};

enum {
    GMSH_CURVE = 1,
    GMSH_SURFACE = 2
};

typedef struct gmsh_node {
    point at;
    double z;
} gmsh_node;

/* A line, triangle or quadrilateral. Its nodes are the corners, then those within each side. */
typedef struct gmsh_cell {
    uint32_t first_node; /* in `cell_nodes` */
    uint32_t part;
    uint8_t corners;
    uint8_t order;
} gmsh_cell;

/* A run of the mesh's `tags`. */
typedef struct gmsh_tags {
    size_t first;
    size_t count;
} gmsh_tags;

/* A curve or surface of the CAD model, or a share of one in a partitioned mesh. */
typedef struct gmsh_entity {
    int dimension;
    int tag;
    int whole;      /* the tag of the entity that it is a share of, or its own */
    bool auxiliary; /* a cut between partitions, or ghost cells */
    gmsh_tags physicals;
    gmsh_tags boundary;
} gmsh_entity;

/* The cells that have one entity and, in MSH 2, one physical tag. A tag of 0 is none. */
typedef struct gmsh_part {
    int dimension;
    int entity;
    int physical;
    size_t cell_count;
    uint32_t groups; /* a set, or GMSH_NONE */
} gmsh_part;

/* A name for a body or an edge. */
typedef struct gmsh_group {
    int dimension;
    const char *name;
    bool named; /* by the user */
    size_t size;
} gmsh_group;

/* A set of groups, as a falling list. Equal sets have one index, and the empty one is GMSH_NONE. */
typedef struct gmsh_set {
    uint32_t group;
    uint32_t rest;
    uint32_t count;
} gmsh_set;

/* It names the sides whose nodes it has all. */
typedef struct gmsh_node_set {
    uint32_t group;
    size_t count;
    uint32_t *nodes;
} gmsh_node_set;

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

typedef struct gmsh_mesh {
    arena *pool;
    message *why;

    size_t node_count;
    gmsh_node *nodes;
    size_t nodes_in_order; /* the first nodes, tagged 1, 2, 3 and so on, need no table */
    gmsh_table node_by_tag;

    size_t cell_count;
    gmsh_cell *cells;
    size_t cell_node_count;
    uint32_t *cell_nodes;

    size_t part_count;
    gmsh_part *parts;
    gmsh_table part_by_tags;

    size_t entity_count;
    gmsh_entity *entities;
    gmsh_table entity_by_tag;
    size_t tag_count;
    int *tags;

    gmsh_partitions partitions;

    size_t group_count;
    gmsh_group *groups;
    gmsh_table group_by_tag;
    gmsh_table group_by_name;
    gmsh_set *sets;
    gmsh_table set_by_members;

    size_t node_set_count;
    gmsh_node_set *node_sets;
    bool opens_embedded; /* a named line within one surface is a crack */
} gmsh_mesh;

static inline uint64_t gmsh_tag_key(int dimension, int tag)
{
    return gmsh_key((uint32_t)dimension, (uint32_t)tag);
}

/* sections.c: fills a mesh of which `pool` and `why` are given. */
ecbem_status gmsh_parse(gmsh_text text, gmsh_mesh *mesh);

/* cells.c: the bodies of $Nodes or $ParametricNodes, and of $Elements. */
ecbem_status gmsh_read_nodes(gmsh_scanner *in, gmsh_mesh *mesh, bool parametric);
ecbem_status gmsh_read_elements(gmsh_scanner *in, gmsh_mesh *mesh);

/* groups.c */

/* The group of that name, made if it is new. */
ecbem_status gmsh_group_called(gmsh_mesh *mesh, int dimension, const char *name, uint32_t *group);
/* As gmsh_group_called(), for a name such as "surface-3". */
ecbem_status gmsh_group_numbered(gmsh_mesh *mesh, int dimension, const char *prefix, int number,
                                 uint32_t *group);
ecbem_status gmsh_set_insert(gmsh_mesh *mesh, uint32_t *set, uint32_t group);

/* Adds the members of `more` to `set`. */
ecbem_status gmsh_set_join(gmsh_mesh *mesh, uint32_t *set, uint32_t more);
/* NULL if the file does not list it. */
const gmsh_entity *gmsh_find_entity(const gmsh_mesh *mesh, int dimension, int tag);
/* Sets the groups of a part, counts it into their sizes, and moves it from a partition's entity to
 * the whole one. With `name_all`, a part in no physical group is named after its entity. */
ecbem_status gmsh_resolve_part(gmsh_mesh *mesh, gmsh_part *part, bool name_all);
ecbem_status gmsh_resolve_parts(gmsh_mesh *mesh);
/* Of the groups that claim one cell, the one that gets it. Either may be GMSH_NONE. */
uint32_t gmsh_better_body(const gmsh_mesh *mesh, uint32_t a, uint32_t b);
uint32_t gmsh_best_body(const gmsh_mesh *mesh, uint32_t set);

#endif
