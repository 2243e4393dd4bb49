/* The calls that need the closed outlines of a geometry. */
#include "core/host.h"
#include "geometry/basis.h"
#include "geometry/drawing.h"
#include "geometry/geometry.h"
#include "geometry/segment_index.h"

#include <string.h>

/* A share of a segment's length: far above rounding, and below any gap that is meant. */
static const double SHARED_WITHIN = 1e-9;

ecbem_status drawing_require_edge(ecbem_geometry *geometry, const char *edge)
{
    TRY(require_name(&geometry->why, "the edge", edge));
    if (name_table_find(&geometry->edge_names, edge) == NONE) {
        return FAIL(&geometry->why, ECBEM_ERROR_ARGUMENT,
                    "there is no edge '%s'; the edges are: %s", edge,
                    name_table_list(&geometry->edge_names).text);
    }
    return ECBEM_OK;
}

ecbem_status drawing_find_body(ecbem_geometry *geometry, const char *body, size_t *number)
{
    TRY(require_name(&geometry->why, "the body", body));
    *number = name_table_find(&geometry->body_names, body);
    if (*number == NONE) {
        return FAIL(&geometry->why, ECBEM_ERROR_ARGUMENT,
                    "there is no body '%s'; the bodies are: %s", body,
                    name_table_list(&geometry->body_names).text);
    }
    return ECBEM_OK;
}

static ecbem_status close_body(ecbem_geometry *geometry, size_t number, const char *checked,
                               arena *scratch, shape *outline)
{
    const drawn_body run = geometry->bodies[number];
    return outline_close(geometry->body_names.names[number], run.count,
                         run.count > 0 ? &geometry->edges[run.first] : NULL, checked, scratch,
                         outline, &geometry->why);
}

/* The pieces borrow the geometry's names. */
static ecbem_status find_pieces(ecbem_geometry *geometry, const char *body, arena *scratch,
                                size_t *count, shape **pieces)
{
    size_t number = 0;
    TRY(drawing_find_body(geometry, body, &number));
    shape outline;
    TRY(close_body(geometry, number, NULL, scratch, &outline));
    return outline_pieces(&outline, scratch, count, pieces, &geometry->why);
}

static ecbem_status copy_pieces(ecbem_geometry *geometry, const char *body, arena *scratch,
                                arena *pool, size_t *count, shape **pieces)
{
    shape *borrowed = NULL;
    TRY(find_pieces(geometry, body, scratch, count, &borrowed));
    size_t crack_count;
    crack_edge *cracks;
    const size_t number = name_table_find(&geometry->body_names, body);
    layup *stack = &geometry->bodies[number].stack;
    TRY(drawing_list_cracks(geometry, number, scratch, &crack_count, &cracks));
    TRY(stack->plies.count == 0 ? ECBEM_OK : layup_place(stack, *count, borrowed, &geometry->why));
    TRY(crack_count + stack->plies.count == 0 ? ECBEM_OK
                                              : dissection_run(crack_count, cracks, stack, scratch,
                                                               count, &borrowed, &geometry->why));
    TRY_ALLOCATE(&geometry->why, pool, *pieces, *count);
    for (size_t i = 0; i < *count; i++) {
        TRY(shape_copy(&borrowed[i], pool, &(*pieces)[i], &geometry->why));
        (*pieces)[i].ply = stack->plies.count == 0 ? 0 : layup_ply_of(stack, &borrowed[i]);
    }
    return ECBEM_OK;
}

ecbem_status geometry_extract(ecbem_geometry *geometry, const char *body, arena *pool,
                              size_t *count, shape **pieces)
{
    arena scratch = {0};
    const ecbem_status status = copy_pieces(geometry, body, &scratch, pool, count, pieces);
    arena_free(&scratch);
    return status;
}

const layup *geometry_layup(const ecbem_geometry *geometry, const char *body)
{
    return &geometry->bodies[name_table_find(&geometry->body_names, body)].stack;
}

static ecbem_status set_layup(ecbem_geometry *geometry, const char *body, const char *sequence,
                              const char *edge, arena *scratch)
{
    message *why = &geometry->why;
    layup stack = {0};
    size_t count;
    shape *pieces;
    REQUIRE_POINTER(why, sequence);
    TRY(require_name(why, "the edge of the first ply", edge));
    TRY(stacking_read(sequence, &geometry->pool, &stack.plies, why));
    TRY(find_pieces(geometry, body, scratch, &count, &pieces));
    TRY_COPY_TEXT(why, &geometry->pool, stack.edge, edge);
    TRY(layup_place(&stack, count, pieces, why));
    geometry->bodies[name_table_find(&geometry->body_names, body)].stack = stack;
    return ECBEM_OK;
}

static ecbem_status lay_up(ecbem_geometry *geometry, const char *body, const char *sequence,
                           const char *edge)
{
    arena scratch = {0};
    const ecbem_status status = set_layup(geometry, body, sequence, edge, &scratch);
    arena_free(&scratch);
    return status;
}

ecbem_status ecbem_geometry_set_layup(ecbem_geometry *geometry, const char *body,
                                      const char *sequence, const char *edge)
{
    REQUIRE_HANDLE(geometry);
    RETURN_IN_DEFAULT_ARITHMETIC(lay_up(geometry, body, sequence, edge));
}

ecbem_status geometry_settings(ecbem_geometry *geometry, mesh_settings *settings)
{
    const bool paper = geometry->settings.discretisation == ECBEM_DISCRETISATION_PAPER;
    const size_t order = geometry->settings.order;
    if (paper && order > 1) {
        return FAIL(&geometry->why, ECBEM_ERROR_MODEL,
                    "the paper's discretisation has elements of order 1 only, not %zu; set the "
                    "order to 1, or use the Galerkin discretisation",
                    order);
    }
    *settings = geometry->settings;
    if (order == 0) {
        settings->order = paper ? 1 : MAX_ORDER;
    }
    return ECBEM_OK;
}

static ecbem_status get_name(message *why, const name_table *table, const char *kind, size_t index,
                             const char **name)
{
    if (index >= table->count) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "there is no %s number %zu; there are %zu, numbered from 0", kind, index,
                    table->count);
    }
    *name = table->names[index];
    return ECBEM_OK;
}

ecbem_status ecbem_geometry_get_body_count(ecbem_geometry *geometry, size_t *count)
{
    REQUIRE_HANDLE(geometry);
    REQUIRE_POINTER(&geometry->why, count);
    *count = geometry->body_names.count;
    return ECBEM_OK;
}

ecbem_status ecbem_geometry_get_body_name(ecbem_geometry *geometry, size_t index, const char **body)
{
    REQUIRE_HANDLE(geometry);
    REQUIRE_POINTER(&geometry->why, body);
    return get_name(&geometry->why, &geometry->body_names, "body", index, body);
}

ecbem_status ecbem_geometry_get_edge_count(ecbem_geometry *geometry, size_t *count)
{
    REQUIRE_HANDLE(geometry);
    REQUIRE_POINTER(&geometry->why, count);
    *count = geometry->edge_names.count;
    return ECBEM_OK;
}

ecbem_status ecbem_geometry_get_edge_name(ecbem_geometry *geometry, size_t index, const char **edge)
{
    REQUIRE_HANDLE(geometry);
    REQUIRE_POINTER(&geometry->why, edge);
    return get_name(&geometry->why, &geometry->edge_names, "edge name", index, edge);
}

ecbem_status ecbem_geometry_get_warning_count(ecbem_geometry *geometry, size_t *count)
{
    REQUIRE_HANDLE(geometry);
    REQUIRE_POINTER(&geometry->why, count);
    *count = geometry->warning.text[0] != '\0';
    return ECBEM_OK;
}

ecbem_status ecbem_geometry_get_warning(ecbem_geometry *geometry, const char **warning)
{
    REQUIRE_HANDLE(geometry);
    REQUIRE_POINTER(&geometry->why, warning);
    *warning = geometry->warning.text;
    return ECBEM_OK;
}

static ecbem_status measure_area(ecbem_geometry *geometry, const char *body, double *area)
{
    arena scratch = {0};
    size_t count = 0;
    shape *pieces = NULL;
    const ecbem_status status = find_pieces(geometry, body, &scratch, &count, &pieces);
    if (status == ECBEM_OK) {
        *area = 0;
        for (size_t i = 0; i < count; i++) {
            *area += shape_area(&pieces[i]);
        }
    }
    arena_free(&scratch);
    return status;
}

ecbem_status ecbem_geometry_get_body_area(ecbem_geometry *geometry, const char *body, double *area)
{
    REQUIRE_HANDLE(geometry);
    REQUIRE_POINTER(&geometry->why, area);
    RETURN_IN_DEFAULT_ARITHMETIC(measure_area(geometry, body, area));
}

static bool body_has_edge(const ecbem_geometry *geometry, size_t number, const char *edge)
{
    const drawn_body run = geometry->bodies[number];
    for (size_t i = run.first; i < run.first + run.count; i++) {
        if (segment_has_name(&geometry->edges[i].draft, edge)) {
            return true;
        }
    }
    return false;
}

static ecbem_status add_edge_length(ecbem_geometry *geometry, size_t number, const char *edge,
                                    double *length)
{
    arena scratch = {0};
    shape outline = {0};
    const ecbem_status status = close_body(geometry, number, edge, &scratch, &outline);
    for (size_t i = 0; status == ECBEM_OK && i < outline.segment_count; i++) {
        if (segment_has_name(&outline.segments[i], edge)) {
            *length += curve_length(&outline.segments[i].path, 0, 1);
        }
    }
    arena_free(&scratch);
    return status;
}

static ecbem_status measure_length(ecbem_geometry *geometry, const char *body, const char *edge,
                                   double *length)
{
    size_t first = 0;
    if (body != NULL) {
        TRY(drawing_find_body(geometry, body, &first));
    }
    TRY(body != NULL ? require_name(&geometry->why, "the edge", edge)
                     : drawing_require_edge(geometry, edge));
    const size_t end = body != NULL ? first + 1 : geometry->body_names.count;
    double sum = drawing_crack_length(geometry, body != NULL ? first : NONE, edge);
    for (size_t number = first; number < end; number++) {
        if (body_has_edge(geometry, number, edge)) {
            TRY(add_edge_length(geometry, number, edge, &sum));
        }
    }
    *length = sum;
    return ECBEM_OK;
}

ecbem_status ecbem_geometry_get_edge_length(ecbem_geometry *geometry, const char *body,
                                            const char *edge, double *length)
{
    REQUIRE_HANDLE(geometry);
    REQUIRE_POINTER(&geometry->why, length);
    RETURN_IN_DEFAULT_ARITHMETIC(measure_length(geometry, body, edge, length));
}

/* Adds `length` to each name of `edge` that `other` bears too. */
static void add_to_names(const name_table *names, const segment *edge, const segment *other,
                         double length, double *lengths)
{
    for (size_t i = 0; i < edge->name_count; i++) {
        if (segment_has_name(other, edge->names[i])) {
            lengths[name_table_find(names, edge->names[i])] += length;
        }
    }
}

/* The later of two bodies gives up the stretch that they share. */
static void measure_segment(const name_table *names, segment_index *index, segment_address at,
                            double *lengths)
{
    const segment *edge = segment_at(index->shapes, at);
    const double length = curve_length(&edge->path, 0, 1);
    const double tolerance = fmax(SHARED_WITHIN * length, index->rounding);
    add_to_names(names, edge, edge, length, lengths);
    const size_t count = segment_index_search(index, curve_box(&edge->path, tolerance));
    for (size_t i = 0; i < count; i++) {
        const segment *other = segment_at(index->shapes, index->found[i]);
        common_stretch shared;
        if (index->found[i].part < at.part &&
            curve_common_stretch(&edge->path, &other->path, tolerance, &shared)) {
            add_to_names(names, edge, other,
                         -curve_length(&edge->path, shared.first[0], shared.first[1]), lengths);
        }
    }
}

ecbem_status drawing_measure_edges(ecbem_geometry *geometry, arena *scratch, double *lengths)
{
    size_t count = 0;
    shape *shapes = NULL;
    for (size_t body = 0; body < geometry->body_names.count; body++) {
        size_t piece_count = 0;
        shape *pieces = NULL;
        TRY(find_pieces(geometry, geometry->body_names.names[body], scratch, &piece_count,
                        &pieces));
        TRY_GROW(&geometry->why, scratch, shapes, count + piece_count);
        memcpy(shapes + count, pieces, piece_count * sizeof *pieces);
        count += piece_count;
    }
    segment_index index;
    TRY(count == 0 ? ECBEM_OK
                   : segment_index_build(count, shapes, scratch, &index, &geometry->why));
    for (size_t part = 0; part < count; part++) {
        for (segment_address at = {part, 0}; at.segment < shapes[part].segment_count;
             at.segment++) {
            if (segment_at(shapes, at)->name_count > 0) {
                measure_segment(&geometry->edge_names, &index, at, lengths);
            }
        }
    }
    for (size_t k = 0; k < geometry->crack_count; k++) {
        const segment *faces = geometry->cracks[k].edge.faces;
        const double length = curve_length(&faces->path, 0, 1);
        if (!geometry->cracks[k].is_closed) {
            add_to_names(&geometry->edge_names, &faces[0], &faces[0], length, lengths);
            add_to_names(&geometry->edge_names, &faces[1], &faces[1], length, lengths);
            add_to_names(&geometry->edge_names, &faces[0], &faces[1], -length, lengths);
        }
    }
    return ECBEM_OK;
}
