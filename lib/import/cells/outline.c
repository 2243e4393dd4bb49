/* The sides of triangles and quadrilaterals at which a body ends. */
#include "import/cells/outline.h"

#include <float.h>

enum {
    MOST_CORNERS = 4
};

/* Which cells touch. A slot is MOST_CORNERS times a cell, plus the number of one of its sides. */
typedef struct adjacency {
    index_table slot_by_ends;
    uint32_t *across; /* for each slot, the cell beyond it */
    uint32_t *bodies; /* for each cell; NO_INDEX for lines, ghosts, repeats and cohesive ones */
} adjacency;

cell_side side_of_cell(const cell_mesh *mesh, const plane_cell *cell, size_t index)
{
    const uint32_t *nodes = mesh->cell_nodes + cell->first_node;
    cell_side side = {.ends = {nodes[index], nodes[index + 1 < cell->corners ? index + 1 : 0]},
                      .through_count = cell->order - 1U,
                      .bodies = {NO_INDEX, NO_INDEX},
                      .names = NO_INDEX,
                      .right_names = NO_INDEX};
    for (size_t i = 0; i < side.through_count; i++) {
        side.through[i] = nodes[cell->corners + index * side.through_count + i];
    }
    return side;
}

cell_side cell_side_from(cell_side side, uint32_t node)
{
    cell_side turned = side;
    if (side.ends[0] != node) {
        turned.ends[0] = side.ends[1];
        turned.ends[1] = side.ends[0];
        turned.has_cell_on_left = !side.has_cell_on_left;
        turned.names = side.is_crack ? side.right_names : side.names;
        turned.right_names = side.is_crack ? side.names : side.right_names;
        for (size_t i = 0; i < side.through_count; i++) {
            turned.through[i] = side.through[side.through_count - 1 - i];
        }
    }
    return turned;
}

void cell_side_set_bodies(cell_side *side, uint32_t a, uint32_t b)
{
    side->bodies[0] = a < b ? a : b;
    side->bodies[1] = a < b ? b : a;
}

ecbem_status cells_add_side(cell_outline *outline, cell_side side, uint32_t *index)
{
    cell_mesh *mesh = outline->mesh;
    TRY(index_table_add(&outline->side_by_ends, index_pair_key(side.ends[0], side.ends[1]),
                        outline->side_count, index, mesh->pool, mesh->why));
    if (*index == outline->side_count) {
        TRY_GROW(mesh->why, mesh->pool, outline->sides, outline->side_count + 1);
        outline->sides[outline->side_count++] = side;
    }
    return ECBEM_OK;
}

/* Only the nodes of cells count: a construction point may lie anywhere. */
static ecbem_status measure(cell_outline *outline)
{
    const cell_mesh *mesh = outline->mesh;
    double low[3] = {INFINITY, INFINITY, INFINITY};
    double high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (size_t i = 0; i < mesh->cell_node_count; i++) {
        const cell_node *node = &mesh->nodes[mesh->cell_nodes[i]];
        const double position[3] = {node->at.x, node->at.y, node->z};
        for (size_t axis = 0; axis < 3; axis++) {
            low[axis] = position[axis] < low[axis] ? position[axis] : low[axis];
            high[axis] = position[axis] > high[axis] ? position[axis] : high[axis];
        }
    }
    outline->extent = hypot(high[0] - low[0], high[1] - low[1]);
    /* Gmsh prints 16 digits, and its CAD kernels lose a few of those. */
    const double digit = 8 * DBL_EPSILON;
    outline->rounding = 1e-12 * outline->extent + digit * hypot(high[0], high[1]);
    if (high[2] - low[2] > 1e-7 * outline->extent + digit * fabs(high[2])) {
        return FAIL(mesh->why, ECBEM_ERROR_FORMAT,
                    "this is a 3D mesh, or its plane is not the xy plane: z runs from %g to %g; "
                    "draw the model in the xy plane and mesh it with 'gmsh -2'",
                    low[2], high[2]);
    }
    if (!(outline->extent > outline->rounding)) {
        return FAIL(mesh->why, ECBEM_ERROR_FORMAT,
                    "all elements lie at one point; save the mesh again from Gmsh");
    }
    return ECBEM_OK;
}

static bool have_same_corners(const cell_mesh *mesh, const plane_cell *a, const plane_cell *b)
{
    bool same = a->corners == b->corners;
    for (size_t i = 0; same && i < a->corners; i++) {
        same = false;
        for (size_t j = 0; j < b->corners; j++) {
            same |= mesh->cell_nodes[a->first_node + i] == mesh->cell_nodes[b->first_node + j];
        }
    }
    return same;
}

/* MSH 2 repeats a cell for each of its physical groups. Returns the first copy, or NO_INDEX. */
static uint32_t find_original(const cell_mesh *mesh, const adjacency *touching, uint32_t cell)
{
    const cell_side side = side_of_cell(mesh, &mesh->cells[cell], 0);
    const uint32_t slot =
        index_table_find(&touching->slot_by_ends, index_pair_key(side.ends[0], side.ends[1]));
    if (slot == NO_INDEX) {
        return NO_INDEX;
    }
    const uint32_t candidates[2] = {slot / MOST_CORNERS, touching->across[slot]};
    for (size_t i = 0; i < 2 && candidates[i] != NO_INDEX; i++) {
        if (have_same_corners(mesh, &mesh->cells[cell], &mesh->cells[candidates[i]])) {
            return candidates[i];
        }
    }
    return NO_INDEX;
}

static ecbem_status connect_cell(cell_mesh *mesh, adjacency *touching, uint32_t cell)
{
    for (uint32_t i = 0; i < mesh->cells[cell].corners; i++) {
        const cell_side side = side_of_cell(mesh, &mesh->cells[cell], i);
        const uint32_t slot = MOST_CORNERS * cell + i;
        if (side.ends[0] == side.ends[1]) {
            /* A quadrilateral that stands for a triangle: this side bounds nothing. */
            touching->across[slot] = cell;
            continue;
        }
        uint32_t first = 0;
        TRY(index_table_add(&touching->slot_by_ends, index_pair_key(side.ends[0], side.ends[1]),
                            slot, &first, mesh->pool, mesh->why));
        if (first == slot) {
            touching->across[slot] = NO_INDEX;
        } else if (touching->across[first] == NO_INDEX) {
            touching->across[first] = cell;
            touching->across[slot] = first / MOST_CORNERS;
        } else {
            const point at = mesh->nodes[side.ends[0]].at;
            return FAIL(mesh->why, ECBEM_ERROR_FORMAT,
                        "three elements share a side at (%g, %g), so surfaces overlap; cut each "
                        "inner surface out of the one around it",
                        at.x, at.y);
        }
    }
    return ECBEM_OK;
}

static ecbem_status connect_cells(const cell_outline *outline, adjacency *touching)
{
    cell_mesh *mesh = outline->mesh;
    uint32_t *body_of_part = NULL;
    TRY_ALLOCATE(mesh->why, mesh->pool, body_of_part, mesh->part_count);
    for (size_t i = 0; i < mesh->part_count; i++) {
        const cell_part *part = &mesh->parts[i];
        body_of_part[i] =
            part->dimension == CELLS_SURFACE ? cells_best_body(mesh, part->groups) : NO_INDEX;
    }
    TRY_ALLOCATE(mesh->why, mesh->pool, touching->across, MOST_CORNERS * mesh->cell_count);
    TRY_ALLOCATE(mesh->why, mesh->pool, touching->bodies, mesh->cell_count);
    /* A quadrilateral brings two new sides, and a triangle fewer. */
    TRY(index_table_reserve(&touching->slot_by_ends, 2 * mesh->cell_count, mesh->pool, mesh->why));
    for (uint32_t cell = 0; cell < mesh->cell_count; cell++) {
        const uint32_t body = body_of_part[mesh->cells[cell].part];
        touching->bodies[cell] = NO_INDEX;
        size_t long_side;
        if (body == NO_INDEX || mesh->cells[cell].is_cohesive ||
            cells_is_flat(outline, &mesh->cells[cell], &long_side)) {
            continue;
        }
        const uint32_t original = find_original(mesh, touching, cell);
        if (original != NO_INDEX) {
            touching->bodies[original] = cells_better_body(mesh, touching->bodies[original], body);
        } else {
            touching->bodies[cell] = body;
            TRY(connect_cell(mesh, touching, cell));
        }
    }
    return ECBEM_OK;
}

static bool runs_anticlockwise(const cell_mesh *mesh, const plane_cell *cell)
{
    const uint32_t *nodes = mesh->cell_nodes + cell->first_node;
    const point first = point_subtract(mesh->nodes[nodes[2]].at, mesh->nodes[nodes[0]].at);
    return point_cross(first, point_subtract(mesh->nodes[nodes[3 % cell->corners]].at,
                                             mesh->nodes[nodes[1]].at)) > 0;
}

static ecbem_status collect_sides(cell_outline *outline, const adjacency *touching)
{
    const cell_mesh *mesh = outline->mesh;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        const uint32_t body = touching->bodies[cell];
        for (size_t i = 0; body != NO_INDEX && i < mesh->cells[cell].corners; i++) {
            const uint32_t beyond = touching->across[MOST_CORNERS * cell + i];
            const uint32_t neighbour = beyond == NO_INDEX ? NO_INDEX : touching->bodies[beyond];
            if (body < neighbour) {
                cell_side side = side_of_cell(mesh, &mesh->cells[cell], i);
                cell_side_set_bodies(&side, body, neighbour);
                side.has_cell_on_left = runs_anticlockwise(mesh, &mesh->cells[cell]);
                uint32_t index = 0;
                TRY(cells_add_side(outline, side, &index));
            }
        }
    }
    return ECBEM_OK;
}

/* Between two surfaces of one body, a named line is more likely to shape the mesh. */
static ecbem_status collect_inner_line(const adjacency *touching, const plane_cell *cell,
                                       cell_outline *cracks)
{
    cell_mesh *mesh = cracks->mesh;
    const uint32_t *ends = mesh->cell_nodes + cell->first_node;
    const uint32_t slot =
        index_table_find(&touching->slot_by_ends, index_pair_key(ends[0], ends[1]));
    const uint32_t cells[2] = {slot / MOST_CORNERS,
                               slot == NO_INDEX ? NO_INDEX : touching->across[slot]};
    if (cells[1] == NO_INDEX || touching->bodies[cells[0]] != touching->bodies[cells[1]]) {
        return ECBEM_OK;
    }
    const int surface = mesh->parts[mesh->cells[cells[0]].part].entity;
    cell_side side = side_of_cell(mesh, &mesh->cells[cells[0]], slot % MOST_CORNERS);
    side.bodies[0] = touching->bodies[cells[0]];
    side.is_crack = true;
    side.is_closed = !mesh->opens_embedded || surface == 0 ||
                     surface != mesh->parts[mesh->cells[cells[1]].part].entity;
    side.origin = ORIGIN_EMBEDDED;
    uint32_t index;
    TRY(cells_add_side(cracks, side, &index));
    TRY(group_set_join(mesh, &cracks->sides[index].names, mesh->parts[cell->part].groups));
    cracks->sides[index].right_names = cracks->sides[index].names;
    return ECBEM_OK;
}

static ecbem_status outline_from_cells(cell_outline *outline, cell_outline *cracks)
{
    cell_mesh *mesh = outline->mesh;
    adjacency touching = {0};
    bool *is_body;
    TRY(cells_weld_collapsed(outline));
    TRY(connect_cells(outline, &touching));
    TRY(collect_sides(outline, &touching));
    TRY_ALLOCATE(mesh->why, mesh->pool, is_body, mesh->group_count);
    for (size_t i = 0; i < mesh->cell_count; i++) {
        const plane_cell *cell = &mesh->cells[i];
        if (touching.bodies[i] != NO_INDEX) {
            is_body[touching.bodies[i]] = true;
        } else if (cell->corners == 2 && mesh->parts[cell->part].groups != NO_INDEX) {
            TRY(collect_inner_line(&touching, cell, cracks));
        }
    }
    TRY(cells_name_sides(outline, is_body));
    return cells_find_doubled(outline, cracks);
}

ecbem_status cells_find_outline(cell_mesh *mesh, cell_outline *outline, cell_outline *cracks)
{
    *outline = (cell_outline){.mesh = mesh};
    if (mesh->cell_count == 0) {
        return FAIL(mesh->why, ECBEM_ERROR_FORMAT,
                    "the mesh has no lines, triangles or quadrilaterals; put each surface in a "
                    "Physical Surface and mesh with 'gmsh -2'");
    }
    TRY(measure(outline));
    *cracks = *outline;
    bool has_surfaces = false;
    for (size_t i = 0; i < mesh->part_count; i++) {
        has_surfaces |= mesh->parts[i].dimension == CELLS_SURFACE;
    }
    return has_surfaces ? outline_from_cells(outline, cracks) : cells_outline_from_lines(outline);
}
