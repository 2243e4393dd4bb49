/* Faces that lie on each other, with nodes of their own. */
#include "import/cells/outline.h"

/* Of its length. */
static const double THINNEST_CELL = 1e-7;

bool cells_is_flat(const cell_outline *outline, const plane_cell *cell, size_t *first)
{
    if (cell->corners != 4) {
        return false;
    }
    const uint32_t *nodes = outline->mesh->cell_nodes + cell->first_node;
    double squares[2] = {0, 0};
    for (size_t k = 0; k < 4; k++) {
        const point side = point_subtract(cells_position(outline, nodes[(k + 1) % 4]),
                                          cells_position(outline, nodes[k]));
        squares[k % 2] += point_dot(side, side);
    }
    *first = squares[1] > squares[0];
    return squares[1 - *first] < THINNEST_CELL * THINNEST_CELL * squares[*first];
}

/* `aliases` has, for each node, one more than that which stands for it, or 0. */
static uint32_t resolve(uint32_t *aliases, uint32_t node)
{
    uint32_t root = node;
    while (aliases[root] > 0) {
        root = aliases[root] - 1;
    }
    aliases[node] = root == node ? 0 : root + 1;
    return root;
}

ecbem_status cells_weld_collapsed(const cell_outline *outline)
{
    cell_mesh *mesh = outline->mesh;
    uint32_t *aliases;
    TRY_ALLOCATE(mesh->why, mesh->pool, aliases, mesh->node_count);
    for (const plane_cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
        const uint32_t *nodes = mesh->cell_nodes + cell->first_node;
        for (size_t k = 0; cell->corners == 4 && !cell->is_cohesive && k < 4; k++) {
            const uint32_t ends[2] = {nodes[k], nodes[(k + 1) % 4]};
            const point side =
                point_subtract(cells_position(outline, ends[0]), cells_position(outline, ends[1]));
            if (point_dot(side, side) <= outline->rounding * outline->rounding &&
                !cells_is_flat(outline, cell, &(size_t){0})) {
                const uint32_t kept = resolve(aliases, ends[0]);
                const uint32_t other = resolve(aliases, ends[1]);
                aliases[other] = other == kept ? 0 : kept + 1;
            }
        }
    }
    for (size_t k = 0; k < mesh->cell_node_count; k++) {
        mesh->cell_nodes[k] = resolve(aliases, mesh->cell_nodes[k]);
    }
    for (size_t i = 0; i < mesh->node_set_count; i++) {
        for (size_t k = 0; k < mesh->node_sets[i].count; k++) {
            mesh->node_sets[i].nodes[k] = resolve(aliases, mesh->node_sets[i].nodes[k]);
        }
    }
    return ECBEM_OK;
}

static cell_side with_cell_on_left(cell_side side)
{
    return cell_side_from(side, side.ends[!side.has_cell_on_left]);
}

/* A face without a name takes those of the other. */
static ecbem_status add_crack(cell_side left, cell_side right, uint32_t *aliases,
                              cell_outline *cracks)
{
    cell_mesh *mesh = cracks->mesh;
    for (size_t end = 0; end < 2; end++) {
        const uint32_t kept = resolve(aliases, left.ends[end]);
        const uint32_t other = resolve(aliases, right.ends[1 - end]);
        aliases[other] = other == kept ? 0 : kept + 1;
    }
    left.is_crack = true;
    left.names = left.names == NO_INDEX ? right.names : left.names;
    if (left.names == NO_INDEX) {
        uint32_t group;
        TRY(cells_group_called(mesh, CELLS_CURVE, "crack", &group));
        TRY(group_set_insert(mesh, &left.names, group));
    }
    left.right_names = right.names == NO_INDEX ? left.names : right.names;
    uint32_t index;
    return cells_add_side(cracks, left, &index);
}

static void rename_nodes(cell_outline *outline, uint32_t *aliases)
{
    size_t kept = 0;
    for (size_t i = 0; i < outline->side_count; i++) {
        cell_side side = outline->sides[i];
        side.ends[0] = resolve(aliases, side.ends[0]);
        side.ends[1] = resolve(aliases, side.ends[1]);
        outline->sides[kept] = side;
        kept += side.bodies[0] != NO_INDEX;
    }
    outline->side_count = kept;
}

ecbem_status cells_find_doubled(cell_outline *outline, cell_outline *cracks)
{
    cell_mesh *mesh = outline->mesh;
    index_table grid = {0};
    index_table by_place = {0};
    uint32_t *aliases;
    TRY_ALLOCATE(mesh->why, mesh->pool, aliases, mesh->node_count);
    for (uint32_t i = 0; i < outline->side_count; i++) {
        cell_side *side = &outline->sides[i];
        uint32_t places[2] = {side->ends[0], side->ends[1]};
        uint32_t first;
        TRY(cells_weld(outline, &grid, &places[0]));
        TRY(cells_weld(outline, &grid, &places[1]));
        TRY(index_table_add(&by_place, index_pair_key(places[0], places[1]), i, &first, mesh->pool,
                            mesh->why));
        cell_side *other = &outline->sides[first];
        const bool are_faces = first != i && places[0] != places[1] &&
                               other->bodies[0] == side->bodies[0] &&
                               other->bodies[1] == NO_INDEX && side->bodies[1] == NO_INDEX;
        const cell_side left = with_cell_on_left(*other);
        const cell_side right = with_cell_on_left(*side);
        if (are_faces && point_distance(cells_position(outline, left.ends[0]),
                                        cells_position(outline, right.ends[1])) <
                             point_distance(cells_position(outline, left.ends[0]),
                                            cells_position(outline, right.ends[0]))) {
            TRY(add_crack(left, right, aliases, cracks));
            other->bodies[0] = side->bodies[0] = NO_INDEX;
        }
    }
    rename_nodes(outline, aliases);
    rename_nodes(cracks, aliases);
    return ECBEM_OK;
}
