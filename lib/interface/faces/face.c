#include "interface/faces/face.h"

#include "interface/faces/mortar.h"
#include "interface/layer.h"

/* A smaller factor is what rounding leaves of zero. */
static const double NEGLIGIBLE_FACTOR = 1e-14;

/* The side whose elements a seam takes, and the other, which has no mesh on the rigid base. */
typedef struct seam_sides {
    element_run fine;
    element_run coarse;
    size_t fine_part;
    size_t coarse_part;
    bool on_second;
} seam_sides;

typedef struct face_builder {
    const pairing *pairs;
    const boundary_mesh *meshes;
    arena *pool;
    message *why;
    face *built;
    mortar_rows rows;
    double distance; /* up to the element in hand */
} face_builder;

static size_t order_of(const boundary_mesh *meshes, segment_address side)
{
    return side.part == NONE ? 0 : meshes[side.part].order;
}

static size_t seam_order(const boundary_mesh *meshes, seam pair)
{
    return larger(order_of(meshes, pair.first), order_of(meshes, pair.second));
}

/* The side of higher order is the finer, and else the one with more elements. */
static seam_sides sides_of(const boundary_mesh *meshes, const pairing *pairs, seam pair)
{
    element_run first = mortar_run(&meshes[pair.first.part], pair.first.segment);
    if (pair.second.part == NONE) {
        return (seam_sides){.fine = first, .fine_part = pair.first.part, .coarse_part = NONE};
    }
    element_run second = mortar_run(&meshes[pair.second.part], pair.second.segment);
    if (pairs->kind == PAIRING_APART) {
        first.role = pairs->first_is_master ? RUN_MASTER : RUN_SLAVE;
        second.role = pairs->first_is_master ? RUN_SLAVE : RUN_MASTER;
    }
    if (second.mesh->order != first.mesh->order ? second.mesh->order > first.mesh->order
                                                : second.count > first.count) {
        return (seam_sides){second, first, pair.second.part, pair.first.part, true};
    }
    return (seam_sides){first, second, pair.first.part, pair.second.part, false};
}

static ecbem_status make_room(face_builder *work)
{
    const pairing *pairs = work->pairs;
    size_t elements = 0;
    size_t coarse_elements = 0;
    for (size_t i = 0; i < pairs->seam_count; i++) {
        const size_t order = seam_order(work->meshes, pairs->seams[i]);
        if (i > 0 && order != work->built->order) {
            return FAIL(work->why, ECBEM_ERROR_MODEL,
                        "interface '%s' runs along elements of orders %zu and %zu; give its bodies "
                        "one order, or split it into several interfaces",
                        pairs->name, work->built->order, order);
        }
        work->built->order = order;
        const seam_sides sides = sides_of(work->meshes, pairs, pairs->seams[i]);
        elements += sides.fine.count;
        coarse_elements = larger(coarse_elements, sides.coarse.count);
    }
    TRY_ALLOCATE(work->why, work->pool, work->built->elements, elements);
    TRY_ALLOCATE(work->why, work->pool, work->built->nodes,
                 elements * work->built->order + pairs->seam_count);
    TRY_ALLOCATE(work->why, work->pool, work->rows.factors, coarse_elements * MAX_ORDER + 1);
    return ECBEM_OK;
}

static bool follows(const boundary_mesh *meshes, segment_address before, segment_address after)
{
    return before.part == after.part &&
           (before.part == NONE ||
            shape_next(meshes[before.part].outline, before.segment) == after.segment);
}

/* How the outline turns at the end of a side, or at its start. */
static double kink_at(const boundary_mesh *meshes, segment_address side, bool at_end)
{
    const shape *outline = meshes[side.part].outline;
    const size_t before = at_end ? side.segment : shape_previous(outline, side.segment);
    return curve_kink(&outline->segments[before].path,
                      &outline->segments[shape_next(outline, before)].path);
}

/* For seams that follow each other on the first face. */
static bool share_node(const boundary_mesh *meshes, seam before, seam after)
{
    return follows(meshes, after.second, before.second) &&
           fabs(kink_at(meshes, before.first, true)) < SLIGHT_KINK;
}

static bool runs_on(const boundary_mesh *meshes, seam pair, bool at_end)
{
    return kink_at(meshes, pair.first, at_end) < SLIGHT_KINK ||
           (pair.second.part != NONE && kink_at(meshes, pair.second, !at_end) < SLIGHT_KINK);
}

static size_t add_node(face *built, size_t previous)
{
    const size_t number = built->node_count++;
    built->nodes[number] = (face_node){.previous = previous, .next = NONE};
    if (previous != NONE) {
        built->nodes[previous].next = number;
    }
    return number;
}

static ecbem_status add_term(face_builder *work, face_node *node, jump_term term)
{
    for (size_t i = 0; i < node->term_count; i++) {
        if (node->terms[i].part == term.part && node->terms[i].node == term.node) {
            node->terms[i].factor += term.factor;
            return ECBEM_OK;
        }
    }
    TRY_GROW(work->why, work->pool, node->terms, larger(2, node->term_count + 1));
    node->terms[node->term_count++] = term;
    return ECBEM_OK;
}

/* At the parameter t of the fine side, whose tangent gives way to that of the master. */
static double measure_gap(const seam_sides *sides, double t, point *tangent)
{
    const double other = mortar_across(&sides->fine, t, &sides->coarse);
    if (sides->fine.role == RUN_SLAVE) {
        *tangent = point_scale(-1, curve_tangent(sides->coarse.path, other));
    }
    return point_dot(point_outward(*tangent), point_subtract(curve_at(sides->coarse.path, other),
                                                             curve_at(sides->fine.path, t)));
}

/* Adds what node `local` of a boundary element gives to a node of the face. Tangents and factors
 * are summed by weight, for take_means() to divide. */
static ecbem_status add_share(face_builder *work, const seam_sides *sides, size_t index,
                              size_t local, face_node *node)
{
    const boundary_mesh *mesh = sides->fine.mesh;
    const double weight = mesh_weight(mesh, index, local);
    const double signed_weight = sides->on_second ? -weight : weight;
    const double t = element_parameter(&mesh->elements[index], basis_nodes(mesh->order)[local]);
    point tangent = curve_tangent(sides->fine.path, t);
    if (sides->fine.role != RUN_TOUCHING) {
        const double gap = measure_gap(sides, t, &tangent);
        node->gap +=
            work->pairs->is_spanned ? 0 : weight * (work->pairs->is_pressed ? gap : fmax(gap, 0));
    }
    const size_t own = mesh_node(mesh, index, local);
    node->position = mesh->nodes[own];
    node->tangent = point_add(node->tangent, point_scale(signed_weight, tangent));
    node->weight += weight;
    TRY(add_term(work, node, (jump_term){sides->fine_part, own, signed_weight, sides->on_second}));
    for (size_t j = 0; sides->coarse_part != NONE && j < work->rows.count; j++) {
        const double factor = work->rows.factors[j][local];
        if (fabs(factor) > NEGLIGIBLE_FACTOR) {
            const size_t other = mortar_node(&sides->coarse, work->rows.first + j);
            TRY(add_term(work, node,
                         (jump_term){sides->coarse_part, other, -signed_weight * factor,
                                     !sides->on_second}));
        }
    }
    return ECBEM_OK;
}

/* Lays the element that is `along` places down the first face. It starts at the newest node, and
 * ends at the node `last` unless that is NONE. */
static ecbem_status add_element(face_builder *work, const seam_sides *sides, size_t along,
                                size_t last)
{
    face *built = work->built;
    const size_t order = built->order;
    const size_t place = sides->on_second ? sides->fine.count - 1 - along : along;
    const size_t index = sides->fine.first + place;
    if (sides->coarse_part != NONE) {
        mortar_project(&sides->fine, place, &sides->coarse, &work->rows);
    }
    const element *piece = &sides->fine.mesh->elements[index];
    const double start = sides->on_second ? piece->to : piece->from;
    const double base = work->distance;
    face_element *laid = &built->elements[built->element_count++];
    *laid =
        (face_element){.part = sides->fine_part, .element = index, .on_second = sides->on_second};
    for (size_t i = 0; i <= order; i++) {
        const size_t local = sides->on_second ? order - i : i;
        const double t = element_parameter(piece, basis_nodes(order)[local]);
        work->distance = base + fabs(curve_length(sides->fine.path, start, t));
        if (i == order && last != NONE) {
            laid->nodes[i] = last;
        } else {
            laid->nodes[i] =
                i == 0 ? built->node_count - 1 : add_node(built, built->node_count - 1);
            built->nodes[laid->nodes[i]].distance = work->distance;
        }
        laid->weights[i] = mesh_weight(sides->fine.mesh, index, local);
        TRY(add_share(work, sides, index, local, &built->nodes[laid->nodes[i]]));
    }
    return ECBEM_OK;
}

static ecbem_status add_chain(face_builder *work, size_t count, const seam *seams)
{
    face *built = work->built;
    const boundary_mesh *meshes = work->meshes;
    const seam final = seams[count - 1];
    const bool closed = follows(meshes, final.first, seams[0].first);
    const bool seamless = closed && share_node(meshes, final, seams[0]);
    const size_t head = add_node(built, NONE);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && !share_node(meshes, seams[i - 1], seams[i])) {
            add_node(built, built->node_count - 1);
        }
        const seam_sides sides = sides_of(meshes, work->pairs, seams[i]);
        for (size_t along = 0; along < sides.fine.count; along++) {
            const bool closing = seamless && i + 1 == count && along + 1 == sides.fine.count;
            TRY(add_element(work, &sides, along, closing ? head : NONE));
        }
    }
    const size_t tail = built->node_count - 1;
    if (closed) {
        built->nodes[head].previous = tail;
        built->nodes[tail].next = head;
    } else {
        built->nodes[head].at_notch = runs_on(meshes, seams[0], false);
        built->nodes[tail].at_notch = runs_on(meshes, final, true);
    }
    return ECBEM_OK;
}

static void take_means(face *built)
{
    for (size_t i = 0; i < built->node_count; i++) {
        face_node *node = &built->nodes[i];
        node->tangent = point_unit(node->tangent);
        node->gap /= node->weight;
        for (size_t j = 0; j < node->term_count; j++) {
            node->terms[j].factor /= node->weight;
        }
    }
}

ecbem_status face_build(const pairing *pairs, const boundary_mesh *meshes, arena *pool, face *built,
                        message *why)
{
    *built = (face){0};
    face_builder work = {
        .pairs = pairs, .meshes = meshes, .pool = pool, .why = why, .built = built};
    TRY(make_room(&work));
    const seam *seams = pairs->seams;
    size_t first = 0;
    for (size_t end = 1; end <= pairs->seam_count; end++) {
        if (end == pairs->seam_count || !follows(meshes, seams[end - 1].first, seams[end].first)) {
            TRY(add_chain(&work, end - first, &seams[first]));
            first = end;
        }
    }
    take_means(built);
    arena_release(pool, work.rows.factors);
    return pairs->is_spanned ? layer_find_turns(meshes, pool, built, why) : ECBEM_OK;
}
