/* The nodes and elements of a mesh file. Arrays grow as records arrive, never from a count. */
#include "import/gmsh/gmsh.h"

#include <stdlib.h>

static const double LARGEST_COORDINATE = 1e40;

typedef struct element_kind {
    int type; /* Gmsh's number */
    uint8_t corners;
    uint8_t order;
    uint8_t nodes;
} element_kind;

static const element_kind KINDS[] = {
    {15, 1, 1, 1},  /* point */
    {1, 2, 1, 2},   /* line */
    {8, 2, 2, 3},   /* quadratic line */
    {26, 2, 3, 4},  /* cubic line */
    {2, 3, 1, 3},   /* triangle */
    {9, 3, 2, 6},   /* quadratic triangle */
    {20, 3, 3, 9},  /* cubic triangle, incomplete */
    {21, 3, 3, 10}, /* cubic triangle */
    {3, 4, 1, 4},   /* quadrilateral */
    {16, 4, 2, 8},  /* quadratic quadrilateral, incomplete */
    {10, 4, 2, 9},  /* quadratic quadrilateral */
    {39, 4, 3, 12}, /* cubic quadrilateral, incomplete */
    {36, 4, 3, 16}, /* cubic quadrilateral */
};

/* Tetrahedra, hexahedra, prisms and pyramids up to order 3. */
static const int SOLID_TYPES[] = {4,  5,  6,  7,  11, 12,  13,  14,  17, 18,
                                  19, 29, 90, 92, 99, 111, 118, 125, 137};

static ecbem_status fail_count(gmsh_scanner *in, const char *what, int limit)
{
    return gmsh_scan_fail(in, ECBEM_ERROR_LIMIT,
                          "the %s exceed the limit of %d; only the outlines are used, so save a "
                          "coarser mesh",
                          what, limit);
}

/* Reads the next node's tag. Its position may come later. */
static ecbem_status add_node(gmsh_scanner *in, cell_mesh *mesh)
{
    const uint64_t tag = gmsh_scan_tag(in);
    TRY(in->status);
    if (mesh->node_count == MESH_MOST_NODES) {
        return fail_count(in, "nodes", MESH_MOST_NODES);
    }
    if (in->seen.nodes_in_order == mesh->node_count && tag == mesh->node_count + 1) {
        in->seen.nodes_in_order++;
    } else {
        uint32_t held = 0;
        TRY(index_table_add(&in->seen.node_by_tag, tag, mesh->node_count, &held, mesh->pool,
                            mesh->why));
        if (held != mesh->node_count || (tag >= 1 && tag <= in->seen.nodes_in_order)) {
            return gmsh_scan_fail(in, ECBEM_ERROR_FORMAT,
                                  "node %ju is defined twice; save the mesh again from Gmsh",
                                  (uintmax_t)tag);
        }
    }
    TRY_GROW(mesh->why, mesh->pool, mesh->nodes, mesh->node_count + 1);
    mesh->node_count++;
    return ECBEM_OK;
}

static double read_coordinate(gmsh_scanner *in)
{
    const double value = gmsh_scan_real(in);
    if (!(fabs(value) <= LARGEST_COORDINATE)) {
        (void)gmsh_scan_fail(in, ECBEM_ERROR_FORMAT,
                             "a coordinate is %g; it must be finite and within +-%g", value,
                             LARGEST_COORDINATE);
    }
    return value;
}

static void read_position(gmsh_scanner *in, cell_node *node)
{
    node->at.x = read_coordinate(in);
    node->at.y = read_coordinate(in);
    node->z = read_coordinate(in);
}

static ecbem_status read_nodes_2(gmsh_scanner *in, cell_mesh *mesh, bool parametric)
{
    const size_t count = gmsh_scan_count(in);
    if (count > MESH_MOST_NODES) {
        return fail_count(in, "nodes", MESH_MOST_NODES);
    }
    gmsh_scan_begin_data(in);
    for (size_t i = 0; i < count; i++) {
        TRY(add_node(in, mesh));
        read_position(in, &mesh->nodes[mesh->node_count - 1]);
        if (parametric) {
            const int dimension = gmsh_scan_int(in);
            (void)gmsh_scan_int(in); /* the entity */
            if (dimension == CELLS_CURVE || dimension == CELLS_SURFACE) {
                gmsh_scan_skip_reals(in, (size_t)dimension);
            }
        }
    }
    return in->status;
}

/* The header of a block of MSH 4. */
typedef struct block {
    int dimension;
    int entity;
    int content; /* whether nodes are parametric, or the type of elements */
    size_t count;
} block;

static block read_block(gmsh_scanner *in)
{
    const int first = gmsh_scan_int(in);
    const int second = gmsh_scan_int(in);
    const int content = gmsh_scan_int(in);
    const size_t count = gmsh_scan_count(in);
    return in->layout == GMSH_LAYOUT_4_0 ? (block){second, first, content, count}
                                         : (block){first, second, content, count};
}

/* Reads the header of a section of MSH 4, and returns the number of its blocks. */
static size_t read_block_count(gmsh_scanner *in, const char *what, int limit)
{
    gmsh_scan_begin_data(in);
    const size_t blocks = gmsh_scan_count(in);
    if (gmsh_scan_count(in) > (size_t)limit) {
        (void)fail_count(in, what, limit);
    }
    if (in->layout == GMSH_LAYOUT_4_1) {
        (void)gmsh_scan_size(in); /* the range of the tags */
        (void)gmsh_scan_size(in);
    }
    return blocks;
}

static ecbem_status read_node_block(gmsh_scanner *in, cell_mesh *mesh)
{
    const block nodes = read_block(in);
    const size_t parameters = nodes.content != 0 ? (size_t)abs(nodes.dimension) : 0;
    const size_t first = mesh->node_count;
    const bool tags_first = in->layout == GMSH_LAYOUT_4_1;
    for (size_t i = 0; tags_first && i < nodes.count; i++) {
        TRY(add_node(in, mesh));
    }
    for (size_t i = 0; i < nodes.count && in->status == ECBEM_OK; i++) {
        if (!tags_first) {
            TRY(add_node(in, mesh));
        }
        read_position(in, &mesh->nodes[first + i]);
        gmsh_scan_skip_reals(in, parameters);
    }
    return in->status;
}

ecbem_status gmsh_read_nodes(gmsh_scanner *in, cell_mesh *mesh, bool parametric)
{
    if (in->layout == GMSH_LAYOUT_2) {
        return read_nodes_2(in, mesh, parametric);
    }
    const size_t blocks = read_block_count(in, "nodes", MESH_MOST_NODES);
    for (size_t i = 0; i < blocks; i++) {
        TRY(read_node_block(in, mesh));
    }
    return in->status;
}

static ecbem_status find_kind(gmsh_scanner *in, int type, element_kind *kind)
{
    for (size_t i = 0; i < sizeof KINDS / sizeof *KINDS; i++) {
        if (KINDS[i].type == type) {
            *kind = KINDS[i];
            return in->status;
        }
    }
    for (size_t i = 0; i < sizeof SOLID_TYPES / sizeof *SOLID_TYPES; i++) {
        if (SOLID_TYPES[i] == type) {
            return gmsh_scan_fail(in, ECBEM_ERROR_FORMAT,
                                  "this is a 3D mesh, with volume elements of type %d; draw a "
                                  "cross-section in the xy plane and mesh it with 'gmsh -2'",
                                  type);
        }
    }
    return gmsh_scan_fail(in, ECBEM_ERROR_FORMAT,
                          "element type %d is not a line, triangle or quadrilateral of order 1 to "
                          "3; mesh with 'gmsh -2 -order 3' or a lower order",
                          type);
}

/* Points have no part. */
static ecbem_status find_part(gmsh_scanner *in, cell_mesh *mesh, element_kind kind, int entity,
                              int physical, uint32_t *index)
{
    if (kind.corners == 1) {
        return ECBEM_OK;
    }
    const cell_part part = {.dimension = kind.corners == 2 ? CELLS_CURVE : CELLS_SURFACE,
                            .entity = abs(entity),
                            .physical = abs(physical)};
    const uint64_t key = index_key(2 * (uint32_t)part.entity + (part.dimension == CELLS_SURFACE),
                                   (uint32_t)part.physical);
    TRY(index_table_add(&in->seen.part_by_tags, key, mesh->part_count, index, mesh->pool,
                        mesh->why));
    if (*index == mesh->part_count) {
        TRY_GROW(mesh->why, mesh->pool, mesh->parts, mesh->part_count + 1);
        mesh->parts[mesh->part_count++] = part;
    }
    return ECBEM_OK;
}

static uint32_t read_node_reference(gmsh_scanner *in)
{
    const uint64_t tag = gmsh_scan_tag(in);
    if (tag >= 1 && tag <= in->seen.nodes_in_order) {
        return (uint32_t)(tag - 1);
    }
    const uint32_t node = index_table_find(&in->seen.node_by_tag, tag);
    if (node == NO_INDEX) {
        (void)gmsh_scan_fail(in, ECBEM_ERROR_FORMAT,
                             "an element refers to node %ju, which $Nodes does not define; save "
                             "the mesh again from Gmsh",
                             (uintmax_t)tag);
    }
    return node;
}

static ecbem_status read_cell(gmsh_scanner *in, cell_mesh *mesh, element_kind kind, uint32_t part)
{
    if (kind.corners == 1) {
        (void)gmsh_scan_tag(in);
        return in->status;
    }
    if (mesh->cell_count == MESH_MOST_CELLS) {
        return fail_count(in, "elements", MESH_MOST_CELLS);
    }
    TRY_GROW(mesh->why, mesh->pool, mesh->cells, mesh->cell_count + 1);
    TRY_GROW(mesh->why, mesh->pool, mesh->cell_nodes, mesh->cell_node_count + kind.nodes);
    mesh->cells[mesh->cell_count++] =
        (plane_cell){(uint32_t)mesh->cell_node_count, part, kind.corners, kind.order, false};
    mesh->parts[part].cell_count++;
    for (size_t i = 0; i < kind.nodes; i++) {
        mesh->cell_nodes[mesh->cell_node_count++] = read_node_reference(in);
    }
    return in->status;
}

/* The number of partitions, the owner, and then those in which the cell is a ghost. */
static void read_partition_tags(gmsh_scanner *in, gmsh_partitions *seen, size_t count)
{
    if (count < 2) {
        gmsh_scan_skip_ints(in, count);
        return;
    }
    seen->has_others |= gmsh_scan_int(in) > 1;
    gmsh_note_owner(seen, gmsh_scan_int(in));
    gmsh_scan_skip_ints(in, count - 2);
}

/* From the tags of an element of MSH 2 to its last node. */
static ecbem_status read_tagged_cell(gmsh_scanner *in, cell_mesh *mesh, element_kind kind,
                                     uint64_t tag_count)
{
    const int physical = tag_count > 0 ? gmsh_scan_int(in) : 0;
    const int entity = tag_count > 1 ? gmsh_scan_int(in) : 0;
    read_partition_tags(in, &in->seen.partitions, tag_count > 2 ? (size_t)tag_count - 2 : 0);
    uint32_t part = 0;
    TRY(find_part(in, mesh, kind, entity, physical, &part));
    return read_cell(in, mesh, kind, part);
}

/* As text, each element states its type. In binary, one header serves a run of them. */
static ecbem_status read_elements_2(gmsh_scanner *in, cell_mesh *mesh)
{
    size_t left = gmsh_scan_count(in);
    if (left > MESH_MOST_CELLS) {
        return fail_count(in, "elements", MESH_MOST_CELLS);
    }
    gmsh_scan_begin_data(in);
    while (left > 0) {
        if (!in->binary_now) {
            (void)gmsh_scan_tag(in);
        }
        element_kind kind = {0};
        TRY(find_kind(in, gmsh_scan_int(in), &kind));
        const uint64_t run = in->binary_now ? gmsh_scan_tag(in) : 1;
        const uint64_t tag_count = gmsh_scan_tag(in);
        if (run > left) {
            return gmsh_scan_fail(in, ECBEM_ERROR_FORMAT,
                                  "$Elements holds more than it announces; save the mesh again");
        }
        for (size_t i = 0; i < run; i++) {
            if (in->binary_now) {
                (void)gmsh_scan_tag(in);
            }
            TRY(read_tagged_cell(in, mesh, kind, tag_count));
        }
        left -= (size_t)run;
    }
    return in->status;
}

static ecbem_status read_element_block(gmsh_scanner *in, cell_mesh *mesh)
{
    const block elements = read_block(in);
    if (elements.count == 0) {
        return in->status;
    }
    element_kind kind = {0};
    uint32_t part = 0;
    TRY(find_kind(in, elements.content, &kind));
    TRY(find_part(in, mesh, kind, elements.entity, 0, &part));
    for (size_t i = 0; i < elements.count; i++) {
        (void)gmsh_scan_tag(in);
        TRY(read_cell(in, mesh, kind, part));
    }
    return ECBEM_OK;
}

ecbem_status gmsh_read_elements(gmsh_scanner *in, cell_mesh *mesh)
{
    if (in->layout == GMSH_LAYOUT_2) {
        return read_elements_2(in, mesh);
    }
    const size_t blocks = read_block_count(in, "elements", MESH_MOST_CELLS);
    for (size_t i = 0; i < blocks; i++) {
        TRY(read_element_block(in, mesh));
    }
    return in->status;
}
