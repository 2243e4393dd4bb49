/* The bodies of a mesh of lines: from the surfaces that MSH 4 lists, or else from the lines alone.
 */
#include "import/cells/outline.h"

/* Gmsh's own default for Geometry.Tolerance, as a share of the extent. */
static const double WELD_DISTANCE = 1e-8;

ecbem_status cells_fail_open(const cell_outline *outline, uint32_t node)
{
    const point at = cells_position(outline, node);
    return FAIL(outline->mesh->why, ECBEM_ERROR_FORMAT,
                "the outline is open at (%g, %g); Gmsh saves only what is in a physical group, so "
                "put each surface in a Physical Surface and mesh with 'gmsh -2'",
                at.x, at.y);
}

static ecbem_status add_line(cell_outline *outline, const plane_cell *cell, cell_side side)
{
    if (side.ends[0] == side.ends[1]) {
        return ECBEM_OK;
    }
    cell_mesh *mesh = outline->mesh;
    uint32_t index = 0;
    TRY(cells_add_side(outline, side, &index));
    return group_set_join(mesh, &outline->sides[index].names, mesh->parts[cell->part].groups);
}

static bool is_bounded_surface(const cad_entity *entity)
{
    return entity->dimension == CELLS_SURFACE && entity->whole == entity->tag &&
           entity->boundary.count > 0;
}

/* Notes `body` beside each curve of a surface. A curve with one body on both sides loses it. */
static ecbem_status border_surface(cell_mesh *mesh, const cad_entity *surface, uint32_t body,
                                   cell_side *curves)
{
    for (size_t i = 0; i < surface->boundary.count; i++) {
        const int tag = mesh->tags[surface->boundary.first + i];
        const cad_entity *line = cells_find_entity(mesh, CELLS_CURVE, tag);
        if (line == NULL) {
            return FAIL(mesh->why, ECBEM_ERROR_FORMAT,
                        "$Entities lacks curve %d of surface %d; save the mesh again from Gmsh",
                        tag, surface->tag);
        }
        cell_side *beside = &curves[line - mesh->entities];
        if (beside->bodies[1] != NO_INDEX) {
            return FAIL(mesh->why, ECBEM_ERROR_FORMAT,
                        "curve %d bounds three surfaces, so they overlap; cut each inner surface "
                        "out of the one around it",
                        tag);
        }
        if (beside->bodies[0] == body) {
            beside->bodies[0] = NO_INDEX;
        } else {
            cell_side_set_bodies(beside, beside->bodies[0], body);
        }
    }
    return ECBEM_OK;
}

/* Fills the bodies of `curves`, which has an entry for each entity. */
static ecbem_status border_surfaces(cell_mesh *mesh, cell_side *curves)
{
    cell_part *surfaces = NULL;
    TRY_ALLOCATE(mesh->why, mesh->pool, surfaces, mesh->entity_count);
    bool has_physicals = false;
    for (size_t i = 0; i < mesh->entity_count; i++) {
        const cad_entity *entity = &mesh->entities[i];
        has_physicals |= is_bounded_surface(entity) && entity->physicals.count > 0;
        cell_side_set_bodies(&curves[i], NO_INDEX, NO_INDEX);
    }
    for (size_t i = 0; i < mesh->entity_count; i++) {
        surfaces[i] = (cell_part){CELLS_SURFACE, mesh->entities[i].tag, 0, 1, NO_INDEX};
        if (is_bounded_surface(&mesh->entities[i])) {
            TRY(cells_resolve_part(mesh, &surfaces[i], !has_physicals));
        }
    }
    for (size_t i = 0; i < mesh->entity_count; i++) {
        const uint32_t body = cells_best_body(mesh, surfaces[i].groups);
        if (body != NO_INDEX) {
            TRY(border_surface(mesh, &mesh->entities[i], body, curves));
        }
    }
    return ECBEM_OK;
}

static ecbem_status outline_from_entities(cell_outline *outline)
{
    cell_mesh *mesh = outline->mesh;
    cell_side *curves = NULL;
    bool *saved = NULL;
    TRY_ALLOCATE(mesh->why, mesh->pool, curves, mesh->entity_count);
    TRY_ALLOCATE(mesh->why, mesh->pool, saved, mesh->entity_count);
    TRY(border_surfaces(mesh, curves));
    for (size_t i = 0; i < mesh->cell_count; i++) {
        const plane_cell *cell = &mesh->cells[i];
        const cad_entity *line =
            cells_find_entity(mesh, CELLS_CURVE, mesh->parts[cell->part].entity);
        const uint32_t *bodies = line == NULL ? NULL : curves[line - mesh->entities].bodies;
        if (bodies != NULL && bodies[0] != NO_INDEX) {
            saved[line - mesh->entities] = true;
            cell_side side = side_of_cell(mesh, cell, 0);
            cell_side_set_bodies(&side, bodies[0], bodies[1]);
            TRY(add_line(outline, cell, side));
        }
    }
    /* A whole hole could be missing, and the rest would still close. */
    for (size_t i = 0; i < mesh->entity_count; i++) {
        if (curves[i].bodies[0] != NO_INDEX && !saved[i]) {
            return FAIL(mesh->why, ECBEM_ERROR_FORMAT,
                        "curve %d bounds a surface but has no elements; Gmsh saves only what is in "
                        "a physical group, so put each surface in a Physical Surface and mesh "
                        "with 'gmsh -2'",
                        mesh->entities[i].tag);
        }
    }
    return ECBEM_OK;
}

/* The same place is its square of a fine grid, or one next to that. */
ecbem_status cells_weld(cell_outline *outline, index_table *grid, uint32_t *node)
{
    cell_mesh *mesh = outline->mesh;
    const double spacing = WELD_DISTANCE * outline->extent + outline->rounding;
    const point offset = point_subtract(cells_position(outline, *node),
                                        cells_position(outline, mesh->cell_nodes[0]));
    const uint32_t column = (uint32_t)(int32_t)floor(offset.x / spacing);
    const uint32_t row = (uint32_t)(int32_t)floor(offset.y / spacing);
    for (uint32_t i = 0; i < 9; i++) {
        const uint32_t near =
            index_table_find(grid, index_key(column + i % 3 - 1, row + i / 3 - 1));
        if (near != NO_INDEX) {
            *node = near;
            return ECBEM_OK;
        }
    }
    return index_table_add(grid, index_key(column, row), *node, node, mesh->pool, mesh->why);
}

/* The file's one physical surface names the body, if it has exactly one. */
static ecbem_status assign_one_body(cell_outline *outline)
{
    cell_mesh *mesh = outline->mesh;
    uint32_t body = NO_INDEX;
    size_t candidates = 0;
    for (uint32_t i = 0; i < mesh->group_count; i++) {
        if (mesh->groups[i].dimension == CELLS_SURFACE) {
            body = i;
            candidates++;
        }
    }
    if (candidates != 1) {
        TRY(cells_group_called(mesh, CELLS_SURFACE, "body", &body));
    }
    for (size_t i = 0; i < outline->side_count; i++) {
        outline->sides[i].bodies[0] = body;
    }
    return ECBEM_OK;
}

static ecbem_status outline_from_positions(cell_outline *outline)
{
    cell_mesh *mesh = outline->mesh;
    /* Meshes for boundary elements often give each curve its own copy of a corner. */
    index_table grid = {0};
    for (size_t i = 0; i < mesh->cell_count; i++) {
        cell_side side = side_of_cell(mesh, &mesh->cells[i], 0);
        TRY(cells_weld(outline, &grid, &side.ends[0]));
        TRY(cells_weld(outline, &grid, &side.ends[1]));
        TRY(add_line(outline, &mesh->cells[i], side));
    }
    uint32_t *degrees = NULL;
    TRY_ALLOCATE(mesh->why, mesh->pool, degrees, mesh->node_count);
    for (size_t i = 0; i < outline->side_count; i++) {
        degrees[outline->sides[i].ends[0]]++;
        degrees[outline->sides[i].ends[1]]++;
    }
    bool branches = false;
    for (uint32_t node = 0; node < mesh->node_count; node++) {
        if (degrees[node] == 1) {
            return cells_fail_open(outline, node);
        }
        branches |= degrees[node] > 2;
    }
    return branches ? cells_find_regions(outline) : assign_one_body(outline);
}

ecbem_status cells_outline_from_lines(cell_outline *outline)
{
    for (size_t i = 0; i < outline->mesh->entity_count; i++) {
        if (is_bounded_surface(&outline->mesh->entities[i])) {
            return outline_from_entities(outline);
        }
    }
    return outline_from_positions(outline);
}
