/* The calls that add cracks to a geometry. */
#include "geometry/drawing.h"

static ecbem_status name_edges(ecbem_geometry *geometry, const crack_edge *edge)
{
    for (const segment *face = edge->faces; face < edge->faces + 2; face++) {
        for (size_t k = 0; k < face->name_count; k++) {
            const char *stored;
            TRY(name_table_add(&geometry->edge_names, face->names[k], &geometry->pool, &stored,
                               &geometry->why));
        }
    }
    return ECBEM_OK;
}

ecbem_status drawing_add_crack(ecbem_geometry *geometry, drawn_crack crack)
{
    message *why = &geometry->why;
    for (segment *face = crack.edge.faces; face < crack.edge.faces + 2; face++) {
        const char **given = face->names;
        TRY_ALLOCATE(why, &geometry->pool, face->names, face->name_count);
        for (size_t k = 0; k < face->name_count; k++) {
            TRY(name_table_add(&geometry->crack_names, given[k], &geometry->pool, &face->names[k],
                               why));
        }
    }
    TRY_GROW(why, &geometry->pool, geometry->cracks, geometry->crack_count + 1);
    TRY(crack.is_closed ? ECBEM_OK : name_edges(geometry, &crack.edge));
    geometry->cracks[geometry->crack_count++] = crack;
    return ECBEM_OK;
}

ecbem_status ecbem_geometry_add_crack(ecbem_geometry *geometry, const char *body, const char *edge,
                                      size_t count, const double *points)
{
    REQUIRE_HANDLE(geometry);
    message *why = &geometry->why;
    drawn_crack crack = {
        .edge.faces = {{.name_count = 1, .names = &edge}, {.name_count = 1, .names = &edge}}};
    TRY(drawing_find_body(geometry, body, &crack.body));
    TRY(require_name(why, "the crack", edge));
    if (count < 2 || count > MOST_CRACK_EDGES) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "crack '%s' has %zu points; it needs from 2 to the limit of %d", edge, count,
                    MOST_CRACK_EDGES);
    }
    TRY(require_all_finite(why, "a coordinate of the crack", 2 * count, points));
    const size_t first = geometry->crack_count;
    for (const double *at = points; at + 2 < points + 2 * count; at += 2) {
        crack.edge.faces->path =
            (curve){.kind = CURVE_LINE, .start = {at[0], at[1]}, .end = {at[2], at[3]}};
        const ecbem_status status = drawing_add_crack(geometry, crack);
        geometry->crack_count = status == ECBEM_OK ? geometry->crack_count : first;
        TRY(status);
    }
    return ECBEM_OK;
}

ecbem_status ecbem_geometry_open_crack(ecbem_geometry *geometry, const char *edge)
{
    REQUIRE_HANDLE(geometry);
    TRY(require_name(&geometry->why, "the crack", edge));
    if (name_table_find(&geometry->crack_names, edge) == NONE) {
        return FAIL(&geometry->why, ECBEM_ERROR_ARGUMENT,
                    "no line within a body is named '%s'; those lines are: %s", edge,
                    name_table_list(&geometry->crack_names).text);
    }
    for (drawn_crack *crack = geometry->cracks; crack < geometry->cracks + geometry->crack_count;
         crack++) {
        if (segment_has_name(crack->edge.faces, edge)) {
            TRY(name_edges(geometry, &crack->edge));
            crack->is_closed = false;
        }
    }
    return ECBEM_OK;
}

ecbem_status drawing_list_cracks(ecbem_geometry *geometry, size_t body, arena *scratch,
                                 size_t *count, crack_edge **cracks)
{
    *count = 0;
    *cracks = NULL;
    for (size_t k = 0; k < geometry->crack_count; k++) {
        if (geometry->cracks[k].body == body && !geometry->cracks[k].is_closed) {
            TRY_GROW(&geometry->why, scratch, *cracks, *count + 1);
            (*cracks)[(*count)++] = geometry->cracks[k].edge;
        }
    }
    return ECBEM_OK;
}

double drawing_crack_length(const ecbem_geometry *geometry, size_t body, const char *edge)
{
    double length = 0;
    for (size_t k = 0; k < 2 * geometry->crack_count; k++) {
        const drawn_crack *crack = &geometry->cracks[k / 2];
        if ((body == NONE || crack->body == body) && !crack->is_closed &&
            segment_has_name(&crack->edge.faces[k % 2], edge)) {
            length += curve_length(&crack->edge.faces->path, 0, 1);
        }
    }
    return length;
}
