#include "interface/seam_search.h"

#include "interface/gap.h"

#include <string.h>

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

index_list bearers_of(const bearers *all, const char *name)
{
    const size_t number = name_table_find(&all->names, name);
    return number == NONE ? (index_list){0} : all->of[number];
}

ecbem_status seam_search_begin(matcher *work)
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
                    pairs->second == NULL
                        ? "name its edge that rests on the rigid base"
                        : "it cannot be joined to itself, so name one of its cracks");
    }
    return ECBEM_OK;
}

bool segment_answers_to(const shape *shapes, segment_address where, const char *name)
{
    return strcmp(shapes[where.part].body, name) == 0 ||
           segment_has_name(segment_at(shapes, where), name);
}

static bool is_on(const shape *shapes, segment_address where, const pairing *pairs,
                  const char *name)
{
    const segment_kind kind = segment_at(shapes, where)->kind;
    if (pairs->kind == PAIRING_CUTS || pairs->kind == PAIRING_AHEAD) {
        return kind == (pairs->kind == PAIRING_CUTS ? SEGMENT_CUT : SEGMENT_AHEAD);
    }
    return segment_answers_to(shapes, where, name);
}

/* If the names fit either way round, the first face is that of the body whose name sorts first, or
 * within one body the left one. */
static bool is_second_face(const shape *shapes, const pairing *pairs, seam sides)
{
    const segment *first = segment_at(shapes, sides.first);
    const int order = strcmp(shapes[sides.first.part].body, shapes[sides.second.part].body);
    if (!is_on(shapes, sides.second, pairs, pairs->second) || pairs->kind == PAIRING_PERIODIC) {
        return is_on(shapes, sides.second, pairs, pairs->second);
    }
    if (order == 0 && (first->kind == SEGMENT_OUTLINE ||
                       first->is_right_face == segment_at(shapes, sides.second)->is_right_face)) {
        return false;
    }
    return (order == 0 ? !first->is_right_face : order < 0) ||
           !is_on(shapes, sides.second, pairs, pairs->first) ||
           !is_on(shapes, sides.first, pairs, pairs->second);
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
    const curve moved = curve_moved(&segment_at(index->shapes, first)->path, pairs->period);
    const curve *path = &moved;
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

/* The segments that bear a name, or belong to a body of that name. */
static ecbem_status list_face(matcher *work, const pairing *pairs, const char *name,
                              master_face *side)
{
    const shape *shapes = work->model.index.shapes;
    const index_list parts = bearers_of(is_body(work, name) ? &work->bodies : &work->edges, name);
    segment_address *found = NULL;
    *side = (master_face){.shapes = shapes, .tolerance = INFINITY};
    for (size_t k = 0; k < parts.count; k++) {
        for (segment_address at = {parts.at[k], 0}; at.segment < shapes[at.part].segment_count;
             at.segment++) {
            if (is_on(shapes, at, pairs, name)) {
                TRY_GROW(work->why, &work->scratch, found, side->count + 1);
                found[side->count++] = at;
                side->tolerance = fmin(side->tolerance, layout_tolerance(&work->model, at, at));
            }
        }
    }
    side->segments = found;
    return ECBEM_OK;
}

static point middle_of(const master_face *side)
{
    point sum = {0, 0};
    double length = 0;
    for (size_t k = 0; k < side->count; k++) {
        const curve *path = &segment_at(side->shapes, side->segments[k])->path;
        sum = point_add(sum, curve_moment(path));
        length += curve_length(path, 0, 1);
    }
    return point_scale(1 / length, sum);
}

static ecbem_status face_slave(matcher *work, pairing *pairs, const master_face *master,
                               segment_address slave)
{
    size_t count;
    facing_stretch *stretches;
    TRY(gap_find_stretches(master, slave, &work->scratch, &count, &stretches, work->why));
    for (size_t k = 0; k < count; k++) {
        const common_stretch at = stretches[k].stretch;
        found_seam found = {{slave, master->segments[stretches[k].master]},
                            pairs,
                            at,
                            master->tolerance,
                            .slack = stretches[k].slack};
        if (pairs->first_is_master) {
            found.sides = (seam){found.sides.second, slave};
            found.stretch =
                (common_stretch){{at.second[0], at.second[1]}, {at.first[0], at.first[1]}};
        }
        TRY(keep_seam(work, found));
        if (stretches[k].overlap > master->tolerance) {
            pairs->is_pressed = true;
            TRY(layout_admit_overlap(
                &work->model,
                (press_fit){{found.sides.first, found.sides.second}, stretches[k].overlap},
                &work->scratch, work->why));
        }
    }
    return ECBEM_OK;
}

static ecbem_status find_seams_apart(matcher *work, pairing *pairs, master_face sides[2])
{
    /* The margin settles a tie, whatever the rounding. */
    pairs->first_is_master = gap_turning(&sides[0]) < 0.999 * gap_turning(&sides[1]);
    master_face *master = &sides[!pairs->first_is_master];
    const master_face *slave = &sides[pairs->first_is_master];
    master->tolerance = fmin(master->tolerance, slave->tolerance);
    master->bodies = pairs->is_spanned ? NULL : &work->model.index;
    for (size_t k = 0; k < slave->count; k++) {
        TRY(face_slave(work, pairs, master, slave->segments[k]));
    }
    return ECBEM_OK;
}

static ecbem_status require_two_edges(const matcher *work, const pairing *pairs)
{
    if (is_body(work, pairs->first) || is_body(work, pairs->second) ||
        strcmp(pairs->first, pairs->second) == 0) {
        return FAIL(
            work->why, ECBEM_ERROR_MODEL,
            "interface '%s': %s need two edges with names of their own, in place of '%s' and '%s'",
            pairs->name, pairs->kind == PAIRING_APART ? "faces that stand apart" : "periodic sides",
            pairs->first, pairs->second);
    }
    return ECBEM_OK;
}

ecbem_status seam_search_run(matcher *work, pairing *pairs)
{
    if (pairs->kind == PAIRING_AHEAD) {
        return find_seams_on(work, pairs, pairs->ahead);
    }
    master_face sides[2];
    TRY(pairs->kind == PAIRING_CUTS ? ECBEM_OK : check_names(work, pairs));
    TRY(list_face(work, pairs, pairs->first, &sides[0]));
    if (pairs->kind == PAIRING_APART || pairs->kind == PAIRING_PERIODIC) {
        TRY(require_two_edges(work, pairs));
        TRY(list_face(work, pairs, pairs->second, &sides[1]));
        if (pairs->kind == PAIRING_APART) {
            return find_seams_apart(work, pairs, sides);
        }
        pairs->period = point_subtract(middle_of(&sides[1]), middle_of(&sides[0]));
    }
    for (size_t k = 0; k < sides[0].count; k++) {
        TRY(find_seams_on(work, pairs, sides[0].segments[k]));
    }
    return ECBEM_OK;
}
