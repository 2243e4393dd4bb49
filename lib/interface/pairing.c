#include "interface/pairing.h"

#include "interface/claims.h"
#include "interface/seam_search.h"

#include <stdlib.h>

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
            claims[count++] = (claim){
                *sides[j],
                spans[j][0],
                spans[j][1],
                3 * found->tolerance + (j == found->owner->first_is_master ? 0 : found->slack),
                found->owner,
                sides[j]};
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
            if (segment_answers_to(work->split, at, name)) {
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
        return FAIL(
            work->why, ECBEM_ERROR_MODEL,
            "interface '%s': '%s' and '%s' do not meet, as both belong to body '%s' alone; "
            "an interface joins two bodies, the faces of a crack, or an edge and the rigid base",
            pairs->name, name, other, body);
    }
    return FAIL(work->why, ECBEM_ERROR_MODEL,
                "interface '%s': edge '%s' of body '%s' does not meet '%s' between (%.9g, %.9g) "
                "and (%.9g, %.9g): the gap is %.3g at (%.9g, %.9g); make them coincide, name "
                "the two bodies to join only their common boundary, or allow a gap",
                pairs->name, name, body, other, path->start.x, path->start.y, path->end.x,
                path->end.y, widest, place.x, place.y);
}

static ecbem_status refuse_mismatch(const matcher *work, const pairing *pairs, segment_address bare,
                                    const char *name, const char *other)
{
    const curve *path = &segment_at(work->split, bare)->path;
    return FAIL(work->why, ECBEM_ERROR_MODEL,
                "the periodic sides '%s' and '%s' do not match: under the shift (%.9g, %.9g) "
                "between their middles, nothing faces '%s' from (%.9g, %.9g) to (%.9g, %.9g); make "
                "one a moved copy of the other",
                name, other, pairs->period.x, pairs->period.y, name, path->start.x, path->start.y,
                path->end.x, path->end.y);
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
                return pairs->kind == PAIRING_PERIODIC
                           ? refuse_mismatch(work, pairs, at, name, other)
                           : refuse_gap(work, pairs, at, name, other);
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
    return neighbour != NULL && neighbour->sides.first.part == where.part &&
                   neighbour->sides.first.segment == where.segment
               ? neighbour
               : NULL;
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
    if (pairs->second != NULL &&
        (pairs->kind == PAIRING_TOUCHING || pairs->kind == PAIRING_PERIODIC)) {
        TRY(require_covered(work, pairs, pairs->first, pairs->second));
        TRY(require_covered(work, pairs, pairs->second, pairs->first));
    }
    if (count == 0 && pairs->kind == PAIRING_APART) {
        return FAIL(work->why, ECBEM_ERROR_MODEL,
                    "interface '%s': the edges '%s' and '%s' nowhere face each other; name the two "
                    "that may touch",
                    pairs->name, pairs->first, pairs->second);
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
    TRY(seam_search_begin(work));
    TRY_ALLOCATE(work->why, &work->scratch, work->seams, count);
    for (size_t i = 0; i < count; i++) {
        TRY(seam_search_run(work, &pairings[i]));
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
