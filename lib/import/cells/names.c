/* The names of the sides of an outline. */
#include "import/cells/outline.h"

static cell_side *find_side(const cell_outline *outline, const plane_cell *cell, size_t index)
{
    const cell_side own = side_of_cell(outline->mesh, cell, index);
    const uint32_t side =
        index_table_find(&outline->side_by_ends, index_pair_key(own.ends[0], own.ends[1]));
    return side == NO_INDEX ? NULL : &outline->sides[side];
}

/* A name that a body has too could not stand for the faces. */
static ecbem_status name_cohesive(cell_outline *outline, const plane_cell *cell, size_t first,
                                  const bool *is_body)
{
    cell_mesh *mesh = outline->mesh;
    uint32_t group = cells_best_body(mesh, mesh->parts[cell->part].groups);
    TRY(group == NO_INDEX || is_body[group]
            ? cells_group_called(mesh, CELLS_CURVE, "cohesive", &group)
            : ECBEM_OK);
    for (size_t index = first; index < 4; index += 2) {
        cell_side *side = find_side(outline, cell, index);
        if (side != NULL) {
            side->origin = ORIGIN_COHESIVE;
            TRY(group_set_insert(mesh, &side->names, group));
        }
    }
    return ECBEM_OK;
}

/* Notes the body across a cohesive cell that has a thickness, and returns its bottom side. */
static size_t mark_layer(const cell_outline *outline, const plane_cell *cell)
{
    const size_t first = find_side(outline, cell, 0) == NULL && find_side(outline, cell, 2) == NULL;
    cell_side *bottom = find_side(outline, cell, first);
    cell_side *top = find_side(outline, cell, first + 2);
    if (bottom != NULL && top != NULL) {
        bottom->layer = (edge_joint){JOINT_LAYER_BOTTOM, top->bodies[0]};
        top->layer = (edge_joint){JOINT_LAYER_TOP, bottom->bodies[0]};
    }
    return first;
}

static bool has_all(const cell_side *side, const uint32_t *stamps, uint32_t stamp)
{
    bool found = stamps[side->ends[1]] == stamp;
    for (size_t k = 0; k < side->through_count; k++) {
        found = found && stamps[side->through[k]] == stamp;
    }
    return found;
}

/* The sides that start at a node are chained by their numbers plus 1. */
static ecbem_status name_by_nodes(cell_outline *outline)
{
    cell_mesh *mesh = outline->mesh;
    uint32_t *stamps;
    uint32_t *firsts;
    uint32_t *others;
    TRY_ALLOCATE(mesh->why, mesh->pool, stamps, mesh->node_count);
    TRY_ALLOCATE(mesh->why, mesh->pool, firsts, mesh->node_count);
    TRY_ALLOCATE(mesh->why, mesh->pool, others, outline->side_count);
    for (uint32_t i = 0; i < outline->side_count; i++) {
        others[i] = firsts[outline->sides[i].ends[0]];
        firsts[outline->sides[i].ends[0]] = i + 1;
    }
    for (uint32_t stamp = 1; stamp <= mesh->node_set_count; stamp++) {
        const node_set *set = &mesh->node_sets[stamp - 1];
        for (size_t k = 0; k < set->count; k++) {
            stamps[set->nodes[k]] = stamp;
        }
        for (size_t k = 0; k < set->count; k++) {
            for (uint32_t i = firsts[set->nodes[k]]; i > 0; i = others[i - 1]) {
                cell_side *side = &outline->sides[i - 1];
                TRY(has_all(side, stamps, stamp) ? group_set_insert(mesh, &side->names, set->group)
                                                 : ECBEM_OK);
            }
        }
    }
    return ECBEM_OK;
}

ecbem_status cells_name_sides(cell_outline *outline, const bool *is_body)
{
    cell_mesh *mesh = outline->mesh;
    for (const plane_cell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
        size_t first;
        cell_side *side = cell->corners == 2 ? find_side(outline, cell, 0) : NULL;
        if (side != NULL) {
            TRY(group_set_join(mesh, &side->names, mesh->parts[cell->part].groups));
        } else if (cells_is_flat(outline, cell, &first)) {
            TRY(name_cohesive(outline, cell, first, is_body));
        } else if (cell->is_cohesive) {
            TRY(name_cohesive(outline, cell, mark_layer(outline, cell), is_body));
        }
    }
    return mesh->node_set_count > 0 && outline->sides != NULL ? name_by_nodes(outline) : ECBEM_OK;
}
