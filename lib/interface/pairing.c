#include "interface/pairing.h"

#include "geometry/layout.h"
#include "geometry/name_table.h"
#include "interface/claims.h"

#include <stdlib.h>
#include <string.h>

typedef struct found_seam {
    seam sides;
    const pairing *owner;
    common_stretch stretch;
    double tolerance;
    point start; /* of its first side, once that is split */
    bool listed;
} found_seam;

/* The shapes that answer to a name, in rising order. */
typedef struct bearers {
    index_list *of; /* for each name of the table */
    name_table names;
} bearers;

typedef struct matcher {
    message *why;
    arena scratch;
    layout model;
    bearers bodies;
    bearers edges;
    size_t seam_count;
    found_seam *seams; /* pairing by pairing */
    shape *split;
    size_t **seam_on; /* for each split segment, or NONE */
} matcher;

static ecbem_status add_bearer(matcher *work, bearers *all, const char *name, size_t part)
{
    const char *stored = NULL;
    TRY(name_table_add(&all->names, name, &work->scratch, &stored, work->why));
    TRY_GROW(work->why, &work->scratch, all->of, all->names.count);
    index_list *parts = &all->of[name_table_find(&all->names, name)];
    if (parts->count == 0 || parts->at[parts->count - 1] != part) {
        TRY_GROW(work->why, &work->scratch, parts->at, parts->count + 1);
        parts->at[parts->count++] = part;
    }
    return ECBEM_OK;
}

static index_list bearers_of(const bearers *all, const char *name)
{
    const size_t number = name_table_find(&all->names, name);
    return number == NONE ? (index_list){0} : all->of[number];
}

static ecbem_status list_names(matcher *work)
{
    for (size_t part = 0; part < work->model.part_count; part++) {
        const shape *piece = &work->model.index.shapes[part];
        TRY(add_bearer(work, &work->bodies, piece->body, part));
        for (size_t i = 0; i < piece->segment_count; i++) {
            for (size_t j = 0; j < piece->segments[i].name_count; j++) {
                TRY(add_bearer(work, &work->edges, piece->segments[i].names[j], part));
            }
        }
    }
    return ECBEM_OK;
}

static bool is_body(const matcher *work, const char *name)
{
    return bearers_of(&work->bodies, name).count > 0;
}

static ecbem_status check_name(const matcher *work, const pairing *pairs, const char *name)
{
    const bool edge = bearers_of(&work->edges, name).count > 0;
    if (edge && is_body(work, name)) {
        return FAIL(work->why, ECBEM_ERROR_MODEL,
                    "interface '%s': '%s' is ambiguous, as it names both a body and an edge; "
                    "rename one of them",
                    pairs->name, name);
    }
    if (!edge && !is_body(work, name)) {
        return FAIL(work->why, ECBEM_ERROR_MODEL,
                    "interface '%s': there is no edge or body '%s'; the edges are: %s; the bodies "
                    "are: %s",
                    pairs->name, name, name_table_list(&work->edges.names).text,
                    name_table_list(&work->bodies.names).text);
    }
    return ECBEM_OK;
}

static ecbem_status check_names(const matcher *work, const pairing *pairs)
{
    TRY(check_name(work, pairs, pairs->first));
    if (pairs->second != NULL) {
        TRY(check_name(work, pairs, pairs->second));
    }
    if (is_body(work, pairs->first) &&
        (pairs->second == NULL || strcmp(pairs->first, pairs->second) == 0)) {
        return FAIL(work->why, ECBEM_ERROR_MODEL, "interface '%s': '%s' is a body; %s", pairs->name,
                    pairs->first,
                    pairs->second == NULL ? "name its edge that rests on the rigid base"
                                          : "it cannot be joined to itself, so draw it as two");
    }
    return ECBEM_OK;
}

static bool answers_to(const shape *shapes, segment_address where, const char *name)
{
    return strcmp(shapes[where.part].body, name) == 0 ||
           segment_has_name(segment_at(shapes, where), name);
}

/* If the names fit either way round, the body whose name sorts first has the first face. */
static bool is_second_face(const shape *shapes, const pairing *pairs, seam sides)
{
    const int order = strcmp(shapes[sides.first.part].body, shapes[sides.second.part].body);
    if (order == 0 || !answers_to(shapes, sides.second, pairs->second)) {
        return false;
    }
    return order < 0 || !answers_to(shapes, sides.second, pairs->first) ||
           !answers_to(shapes, sides.first, pairs->second);
}

static ecbem_status keep_seam(matcher *work, found_seam found)
{
    TRY_GROW(work->why, &work->scratch, work->seams, work->seam_count + 1);
    work->seams[work->seam_count++] = found;
    return ECBEM_OK;
}

static ecbem_status find_seams_on(matcher *work, const pairing *pairs, segment_address first)
{
    found_seam found = {.sides = {first, {NONE, NONE}}, .owner = pairs, .stretch.first = {0, 1}};
    if (pairs->second == NULL) {
        return keep_seam(work, found);
    }
    segment_index *index = &work->model.index;
    const curve *path = &segment_at(index->shapes, first)->path;
    const size_t finds =
        segment_index_search(index, curve_box(path, work->model.tolerances[first.part]));
    for (size_t i = 0; i < finds; i++) {
        found.sides.second = index->found[i];
        found.tolerance = layout_tolerance(&work->model, first, found.sides.second);
        if (is_second_face(index->shapes, pairs, found.sides) &&
            curve_common_stretch(path, &segment_at(index->shapes, found.sides.second)->path,
                                 found.tolerance, &found.stretch)) {
            TRY(keep_seam(work, found));
        }
    }
    return ECBEM_OK;
}

static ecbem_status find_seams(matcher *work, const pairing *pairs)
{
    const shape *shapes = work->model.index.shapes;
    const index_list parts =
        bearers_of(is_body(work, pairs->first) ? &work->bodies : &work->edges, pairs->first);
    for (size_t k = 0; k < parts.count; k++) {
        for (segment_address at = {parts.at[k], 0}; at.segment < shapes[at.part].segment_count;
             at.segment++) {
            if (answers_to(shapes, at, pairs->first)) {
                TRY(find_seams_on(work, pairs, at));
            }
        }
    }
    return ECBEM_OK;
}

static ecbem_status split_shapes(matcher *work, arena *pool)
{
    claim *claims = NULL;
    size_t count = 0;
    TRY_ALLOCATE(work->why, &work->scratch, claims, 2 * work->seam_count);
    for (size_t i = 0; i < work->seam_count; i++) {
        found_seam *found = &work->seams[i];
        segment_address *sides[2] = {&found->sides.first, &found->sides.second};
        const double *spans[2] = {found->stretch.first, found->stretch.second};
        for (size_t j = 0; j < 2 && sides[j]->part != NONE; j++) {
            claims[count++] = (claim){*sides[j],    spans[j][0], spans[j][1], 3 * found->tolerance,
                                      found->owner, sides[j]};
        }
    }
    TRY_ALLOCATE(work->why, &work->scratch, work->split, work->model.part_count);
    return claims_split(count, claims, work->model.part_count, work->model.index.shapes, pool,
                        work->split, work->why);
}

static int compare_seams(const void *left, const void *right)
{
    const found_seam *a = left;
    const found_seam *b = right;
    if (a->owner != b->owner) {
        return a->owner < b->owner ? -1 : 1;
    }
    if (a->start.x != b->start.x) {
        return a->start.x < b->start.x ? -1 : 1;
    }
    return (a->start.y > b->start.y) - (a->start.y < b->start.y);
}

/* Sorting by position forgets the order and the sense in which the bodies were drawn. */
static ecbem_status sort_seams(matcher *work)
{
    for (size_t i = 0; i < work->seam_count; i++) {
        work->seams[i].start = segment_at(work->split, work->seams[i].sides.first)->path.start;
    }
    qsort(work->seams, work->seam_count, sizeof *work->seams, compare_seams);
    TRY_ALLOCATE(work->why, &work->scratch, work->seam_on, work->model.part_count);
    for (size_t part = 0; part < work->model.part_count; part++) {
        TRY_ALLOCATE(work->why, &work->scratch, work->seam_on[part],
                     work->split[part].segment_count);
        for (size_t i = 0; i < work->split[part].segment_count; i++) {
            work->seam_on[part][i] = NONE;
        }
    }
    for (size_t i = 0; i < work->seam_count; i++) {
        const seam sides = work->seams[i].sides;
        work->seam_on[sides.first.part][sides.first.segment] = i;
        if (sides.second.part != NONE) {
            work->seam_on[sides.second.part][sides.second.segment] = i;
        }
    }
    return ECBEM_OK;
}

static found_seam *seam_at(const matcher *work, const pairing *pairs, segment_address where)
{
    const size_t number = work->seam_on[where.part][where.segment];
    return number != NONE && work->seams[number].owner == pairs ? &work->seams[number] : NULL;
}

/* From `place` on `part` to the nearest segment of another shape that answers to `name`. */
static double gap_to(const matcher *work, size_t part, point place, const char *name)
{
    double gap = INFINITY;
    for (segment_address at = {0, 0}; at.part < work->model.part_count; at.part++) {
        const size_t count = at.part == part ? 0 : work->split[at.part].segment_count;
        for (at.segment = 0; at.segment < count; at.segment++) {
            if (answers_to(work->split, at, name)) {
                gap = fmin(gap, curve_distance(&segment_at(work->split, at)->path, place));
            }
        }
    }
    return gap;
}

static ecbem_status refuse_gap(const matcher *work, const pairing *pairs, segment_address bare,
                               const char *name, const char *other)
{
    const curve *path = &segment_at(work->split, bare)->path;
    point place = path->start;
    double widest = -1;
    for (size_t quarter = 0; quarter <= 4; quarter++) {
        const point trial = curve_at(path, (double)quarter / 4);
        const double gap = gap_to(work, bare.part, trial, other);
        if (gap > widest) {
            widest = gap;
            place = trial;
        }
    }
    const char *body = work->split[bare.part].body;
    if (isinf(widest)) {
        return FAIL(work->why, ECBEM_ERROR_MODEL,
                    "interface '%s': '%s' and '%s' do not meet, as both belong to body '%s' alone; "
                    "an interface joins two bodies, or an edge and the rigid base",
                    pairs->name, name, other, body);
    }
    return FAIL(work->why, ECBEM_ERROR_MODEL,
                "interface '%s': edge '%s' of body '%s' does not meet '%s' between (%.9g, %.9g) "
                "and (%.9g, %.9g): the gap is %.3g at (%.9g, %.9g); make them coincide, or name "
                "the two bodies to join only their common boundary",
                pairs->name, name, body, other, path->start.x, path->start.y, path->end.x,
                path->end.y, widest, place.x, place.y);
}

static ecbem_status require_covered(const matcher *work, const pairing *pairs, const char *name,
                                    const char *other)
{
    const index_list parts = bearers_of(&work->edges, name);
    for (size_t k = 0; k < parts.count; k++) {
        for (segment_address at = {parts.at[k], 0}; at.segment < work->split[at.part].segment_count;
             at.segment++) {
            if (seam_at(work, pairs, at) == NULL &&
                segment_has_name(segment_at(work->split, at), name)) {
                return refuse_gap(work, pairs, at, name, other);
            }
        }
    }
    return ECBEM_OK;
}

/* The seam of the same pairing whose first side comes next, or before, round the loop. */
static found_seam *neighbour_of(const matcher *work, const found_seam *found, bool ahead)
{
    segment_address where = found->sides.first;
    const shape *piece = &work->split[where.part];
    where.segment = ahead ? shape_next(piece, where.segment) : shape_previous(piece, where.segment);
    found_seam *neighbour = seam_at(work, found->owner, where);
    return neighbour != NULL && neighbour->sides.first.part == where.part ? neighbour : NULL;
}

static void list_chain(const matcher *work, found_seam *found, pairing *pairs)
{
    while (found != NULL && !found->listed) {
        found->listed = true;
        pairs->seams[pairs->seam_count++] = found->sides;
        found = neighbour_of(work, found, true);
    }
}

/* Open chains come first, then closed ones. */
static ecbem_status list_seams(const matcher *work, size_t count, found_seam *seams, arena *pool,
                               pairing *pairs)
{
    if (pairs->second != NULL) {
        TRY(require_covered(work, pairs, pairs->first, pairs->second));
        TRY(require_covered(work, pairs, pairs->second, pairs->first));
    }
    if (count == 0) {
        return FAIL(work->why, ECBEM_ERROR_MODEL,
                    "interface '%s': bodies '%s' and '%s' do not meet along any edge; draw their "
                    "common boundary through the same points in both",
                    pairs->name, pairs->first, pairs->second);
    }
    pairs->seam_count = 0;
    TRY_ALLOCATE(work->why, pool, pairs->seams, count);
    for (size_t i = 0; i < count; i++) {
        if (neighbour_of(work, &seams[i], false) == NULL) {
            list_chain(work, &seams[i], pairs);
        }
    }
    for (size_t i = 0; i < count; i++) {
        list_chain(work, &seams[i], pairs);
    }
    return ECBEM_OK;
}

static ecbem_status match(matcher *work, size_t part_count, shape *shapes, size_t count,
                          pairing *pairings, arena *pool)
{
    TRY(layout_build(part_count, shapes, &work->scratch, &work->model, work->why));
    TRY(list_names(work));
    TRY_ALLOCATE(work->why, &work->scratch, work->seams, count);
    for (size_t i = 0; i < count; i++) {
        TRY(check_names(work, &pairings[i]));
        TRY(find_seams(work, &pairings[i]));
    }
    TRY(layout_refuse_overlap(&work->model, &work->scratch, work->why));
    TRY(split_shapes(work, pool));
    TRY(sort_seams(work));
    size_t next = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t first = next;
        while (next < work->seam_count && work->seams[next].owner == &pairings[i]) {
            next++;
        }
        TRY(list_seams(work, next - first, &work->seams[first], pool, &pairings[i]));
    }
    for (size_t part = 0; part < part_count; part++) {
        shapes[part] = work->split[part];
    }
    return ECBEM_OK;
}

ecbem_status pairings_find(size_t part_count, shape *shapes, size_t count, pairing *pairings,
                           arena *pool, message *why)
{
    matcher work = {.why = why};
    const ecbem_status status = match(&work, part_count, shapes, count, pairings, pool);
    arena_free(&work.scratch);
    return status;
}
