/* From a Gmsh file to the bodies of a geometry. */
#include "io/gmsh/gmsh.h"

#include "core/host.h"
#include "geometry/geometry.h"
#include "io/gmsh/outline.h"

#include <stdlib.h>
#include <string.h>

/* One end of a side, as one of its bodies sees it. */
typedef struct side_end {
    uint32_t body;
    uint32_t node;
    uint32_t side;
} side_end;

typedef struct drawing {
    const gmsh_outline *outline;
    ecbem_geometry *geometry;
    size_t end_count;
    side_end *ends;     /* sorted, so that the two which meet at a node are a pair */
    uint32_t *drawn_by; /* for each side, one more than the last body that took it */
    size_t loop_count;
} drawing;

static int compare_places(const void *first, const void *second)
{
    const side_end *a = first;
    const side_end *b = second;
    const uint64_t keys[2] = {gmsh_key(a->body, a->node), gmsh_key(b->body, b->node)};
    return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

static int compare_ends(const void *first, const void *second)
{
    const side_end *a = first;
    const side_end *b = second;
    const int by_place = compare_places(a, b);
    return by_place != 0 ? by_place : (a->side > b->side) - (a->side < b->side);
}

static ecbem_status pair_ends(drawing *work)
{
    const gmsh_outline *outline = work->outline;
    const gmsh_mesh *mesh = outline->mesh;
    TRY_ALLOCATE(mesh->why, mesh->pool, work->ends, 4 * outline->side_count);
    for (uint32_t i = 0; i < outline->side_count; i++) {
        const gmsh_side *side = &outline->sides[i];
        for (size_t k = 0; k < 4 && side->bodies[k / 2] != GMSH_NONE; k++) {
            work->ends[work->end_count++] = (side_end){side->bodies[k / 2], side->ends[k % 2], i};
        }
    }
    qsort(work->ends, work->end_count, sizeof *work->ends, compare_ends);
    for (size_t i = 0; i < work->end_count; i += 2) {
        const side_end *end = &work->ends[i];
        if (compare_places(end, end + 1) != 0) {
            return gmsh_fail_open(outline, end->node);
        }
        if (i + 2 < work->end_count && compare_places(end, end + 2) == 0) {
            const point at = gmsh_position(outline, end->node);
            return FAIL(mesh->why, ECBEM_ERROR_FORMAT,
                        "body '%s' touches itself at the single point (%g, %g); join or part it "
                        "there, or put its pieces in separate physical surfaces",
                        mesh->groups[end->body].name, at.x, at.y);
        }
    }
    return ECBEM_OK;
}

/* Passes on the failure of a call to the scratch geometry. */
static ecbem_status relay(const drawing *work, ecbem_status status)
{
    if (status == ECBEM_OK) {
        return ECBEM_OK;
    }
    const bool is_shortage = status == ECBEM_ERROR_MEMORY || status == ECBEM_ERROR_LIMIT;
    return FAIL(work->outline->mesh->why, is_shortage ? status : ECBEM_ERROR_FORMAT, "%s",
                ecbem_geometry_message(work->geometry));
}

static ecbem_status draw_path(const drawing *work, const gmsh_side *side)
{
    const point start = gmsh_position(work->outline, side->ends[0]);
    if (side->is_arc) {
        return ecbem_geometry_add_arc(work->geometry, NULL, start.x, start.y, side->centre.x,
                                      side->centre.y);
    }
    if (side->through_count == 0) {
        return ecbem_geometry_add_line(work->geometry, NULL, start.x, start.y);
    }
    const point first = gmsh_side_point(work->outline, side, 1);
    const point second = gmsh_side_point(work->outline, side, 2);
    const double through[4] = {first.x, first.y, second.x, second.y};
    return ecbem_geometry_add_curve(work->geometry, NULL, start.x, start.y, side->through_count,
                                    through);
}

/* From the end of the list, which is the order of the file. */
static ecbem_status draw_names(const drawing *work, uint32_t set)
{
    if (set == GMSH_NONE) {
        return ECBEM_OK;
    }
    const gmsh_mesh *mesh = work->outline->mesh;
    TRY(draw_names(work, mesh->sets[set].rest));
    return ecbem_geometry_add_edge_name(work->geometry, mesh->groups[mesh->sets[set].group].name);
}

static ecbem_status draw_loop(drawing *work, side_end at)
{
    while (work->drawn_by[at.side] != at.body + 1) {
        work->drawn_by[at.side] = at.body + 1;
        const gmsh_side side = gmsh_side_from(work->outline->sides[at.side], at.node);
        TRY(draw_path(work, &side));
        TRY(draw_names(work, side.names));
        at.node = side.ends[1];
        const side_end *pair =
            bsearch(&at, work->ends, work->end_count / 2, 2 * sizeof at, compare_places);
        at = pair[pair[0].side == at.side];
    }
    return ECBEM_OK;
}

static ecbem_status draw_bodies(drawing *work)
{
    const gmsh_mesh *mesh = work->outline->mesh;
    TRY_ALLOCATE(mesh->why, mesh->pool, work->drawn_by, work->outline->side_count);
    for (size_t i = 0; i < work->end_count; i += 2) {
        const side_end at = work->ends[i];
        if (work->drawn_by[at.side] == at.body + 1) {
            continue;
        }
        if (++work->loop_count > GMSH_MOST_LOOPS) {
            return FAIL(mesh->why, ECBEM_ERROR_LIMIT,
                        "the bodies have more loops than the limit of %d; simplify the model",
                        GMSH_MOST_LOOPS);
        }
        if (i == 0 || work->ends[i - 1].body != at.body) {
            TRY(relay(work, ecbem_geometry_begin_body(work->geometry, mesh->groups[at.body].name)));
        } else {
            TRY(relay(work, ecbem_geometry_begin_loop(work->geometry)));
        }
        TRY(relay(work, draw_loop(work, at)));
    }
    return ECBEM_OK;
}

/* Here, while the message can still name the file. */
static ecbem_status check_bodies(const drawing *work)
{
    const gmsh_mesh *mesh = work->outline->mesh;
    if (work->end_count == 0) {
        return FAIL(mesh->why, ECBEM_ERROR_FORMAT,
                    "the elements enclose no area; mesh plane surfaces with 'gmsh -2'");
    }
    for (size_t i = 0; i < work->end_count; i++) {
        if (i == 0 || work->ends[i - 1].body != work->ends[i].body) {
            const char *body = mesh->groups[work->ends[i].body].name;
            double area = 0;
            TRY(relay(work, ecbem_geometry_get_body_area(work->geometry, body, &area)));
        }
    }
    return ECBEM_OK;
}

static ecbem_status draw_file(gmsh_text text, gmsh_mesh *mesh, ecbem_geometry *scratch)
{
    TRY(gmsh_text_narrow(&text, mesh->pool, mesh->why));
    TRY(gmsh_parse(text, mesh));
    arena_release(mesh->pool, text.bytes);
    TRY(gmsh_resolve_parts(mesh));
    gmsh_outline outline;
    TRY(gmsh_find_outline(mesh, &outline));
    TRY(gmsh_merge_sides(&outline));
    drawing work = {.outline = &outline, .geometry = scratch};
    TRY(pair_ends(&work));
    TRY(draw_bodies(&work));
    return check_bodies(&work);
}

/* Draws apart from `geometry`, so that a failure adds nothing. `pool` owns the text. */
static ecbem_status add_file(ecbem_geometry *geometry, const char *label, gmsh_text text,
                             arena *pool)
{
    message *why = geometry_why(geometry);
    ecbem_geometry *scratch = NULL;
    if (ecbem_geometry_create(&scratch) != ECBEM_OK) {
        return OUT_OF_MEMORY(why);
    }
    const host_locale locale = host_use_c_locale();
    const fenv_t arithmetic = host_use_default_arithmetic();
    gmsh_mesh mesh = {.pool = pool, .why = why};
    ecbem_status status = draw_file(text, &mesh, scratch);
    if (status == ECBEM_OK) {
        status = geometry_append(geometry, scratch);
    }
    host_restore_arithmetic(&arithmetic);
    host_restore_locale(locale);
    ecbem_geometry_destroy(scratch);
    return status == ECBEM_OK ? ECBEM_OK : FAIL(why, status, "%s: %s", label, why->text);
}

ecbem_status gmsh_read_bytes(ecbem_geometry *geometry, const char *label, const void *bytes,
                             size_t size)
{
    arena pool = {0};
    gmsh_text text = {.size = size};
    TRY_ALLOCATE(geometry_why(geometry), &pool, text.bytes, size + 1);
    memcpy(text.bytes, bytes, size);
    const ecbem_status status = add_file(geometry, label, text, &pool);
    arena_free(&pool);
    return status;
}

ecbem_status ecbem_geometry_read_gmsh(ecbem_geometry *geometry, const char *path)
{
    if (geometry == NULL) {
        return ECBEM_ERROR_ARGUMENT;
    }
    REQUIRE_POINTER(geometry_why(geometry), path);
    arena pool = {0};
    gmsh_text text = {0};
    ecbem_status status = gmsh_text_load(path, &pool, &text, geometry_why(geometry));
    if (status == ECBEM_OK) {
        status = add_file(geometry, path, text, &pool);
    }
    arena_free(&pool);
    return status;
}
