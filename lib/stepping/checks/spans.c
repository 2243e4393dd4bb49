#include "stepping/checks/spans.h"

#include "geometry/thickness.h"
#include "model/model.h"

/* In thicknesses. A shorter span buckles at a strain of over 2%. */
static const double LEAST_LENGTH = 3;
/* A span ends where the stack under it changes its thickness by this factor. */
static const double THICKNESS_STEP = 1.5;

static void mark_bonded_nodes(const span_survey *found)
{
    const dof_map *dofs = &found->step->meshed->dofs;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t k = 0; bond->glue.law->bond != BOND_NONE && k < bond->surface.node_count; k++) {
            const face_node *node = &bond->surface.nodes[k];
            const bool holds = !interface_has_fronts(bond) ||
                               interface_state_at(bond, &found->step->state, k).integrity > 0;
            for (size_t j = 0; holds && j < node->term_count; j++) {
                found->is_bonded[node->terms[j].part][node->terms[j].node] = true;
            }
        }
    }
}

static bool is_bonded(const span_survey *found, size_t part, size_t index)
{
    const model *meshed = found->step->meshed;
    const boundary_mesh *mesh = &meshed->meshes[part];
    return meshed->interface_on[part][mesh->elements[index].segment] != NONE &&
           found->is_bonded[part][mesh_node(mesh, index, mesh->order / 2)] &&
           found->is_bonded[part][mesh_node(mesh, index, (mesh->order + 1) / 2)];
}

static bool is_along(point support, point direction)
{
    return fabs(point_dot(support, direction)) > SLIGHT_KINK * point_norm(support);
}

/* What supports do to an element. */
typedef struct hold {
    bool is_fixed; /* along the direction, at each point */
    bool is_pinned;
    bool is_turned;
} hold;

static hold hold_of(const model *meshed, size_t part, size_t index, point direction)
{
    const dof_map *dofs = &meshed->dofs;
    const ecbem_boundary_part *parts = dofs->problems[part].element_parts + 2 * index;
    const size_t number = meshed->meshes[part].elements[index].segment;
    hold own = {.is_fixed =
                    (parts[0] == ECBEM_PART_DIRICHLET && is_along((point){1, 0}, direction)) ||
                    (parts[1] == ECBEM_PART_DIRICHLET && is_along((point){0, 1}, direction))};
    for (const load_link *link = dofs->links; link < dofs->links + dofs->link_count; link++) {
        for (const link_share *share = link->shares; share < link->shares + link->share_count;
             share++) {
            if (share->where.part == part && share->where.segment == number) {
                own.is_turned = own.is_turned || link->turns;
                own.is_pinned = own.is_pinned || is_along(share->density, direction);
            }
        }
    }
    return own;
}

static bool is_held(hold own)
{
    return own.is_fixed || own.is_pinned;
}

/* Adds the tractions on an element up to the parameter t, and the weight of what it sweeps. */
static void add_loads(const boundary_mesh *mesh, const boundary_state *state, mesh_place up_to,
                      point pole, double sign, point *sum)
{
    const double area =
        point_cross(point_subtract(mesh_position(mesh, up_to.element, 0), pole),
                    point_subtract(mesh_position(mesh, up_to.element, up_to.t), pole)) /
        2;
    *sum = point_add(*sum, point_scale(sign * area, state->volume.force));
    for (size_t q = 0; q <= mesh->order; q++) {
        double shapes[MAX_NODES];
        basis_values(mesh->order, up_to.t * basis_nodes(mesh->order)[q], shapes);
        for (size_t k = 0; k <= mesh->order; k++) {
            const double *traction = state->tractions + traction_index(mesh, up_to.element, k, 0);
            const double weight = sign * up_to.t * mesh_weight(mesh, up_to.element, q) * shapes[k];
            *sum = point_add(*sum, point_scale(weight, (point){traction[0], traction[1]}));
        }
    }
}

/* The loads on the piece of a part that a chord cuts off, going from its first end to its second.
 */
static point force_on_chord(const span_survey *found, size_t part, mesh_place from, mesh_place to)
{
    const boundary_mesh *mesh = &found->step->meshed->meshes[part];
    const boundary_state *state = &found->boundaries[part];
    const point pole = mesh_position(mesh, from.element, from.t);
    point sum = {0, 0};
    add_loads(mesh, state, from, pole, -1, &sum);
    for (size_t index = from.element; index != to.element; index = mesh->elements[index].next) {
        add_loads(mesh, state, (mesh_place){index, 1}, pole, 1, &sum);
    }
    add_loads(mesh, state, to, pole, 1, &sum);
    return sum;
}

static mesh_place place_near(const boundary_mesh *mesh, size_t number, point where)
{
    const double t = curve_nearest(&mesh->outline->segments[number].path, where);
    const size_t index = mesh_element_from(mesh, number, t);
    const element *piece = &mesh->elements[index];
    return (mesh_place){index, (t - piece->from) / (piece->to - piece->from)};
}

/* Goes through the layers under an element. It has no thickness if they end on a support. */
static span_section section_under(const span_survey *found, size_t part, size_t index,
                                  bool needs_force)
{
    const model *meshed = found->step->meshed;
    const point direction = mesh_tangent(&meshed->meshes[part], index, 0.5);
    const point place = mesh_position(&meshed->meshes[part], index, 0.5);
    segment_address near = {part, meshed->meshes[part].elements[index].segment};
    span_section sum = {0};
    double moment = 0;
    for (size_t layer = 0; layer < meshed->dofs.part_count; layer++) {
        const boundary_mesh *mesh = &meshed->meshes[near.part];
        segment_index *outline = &meshed->indices[near.part];
        const double t = curve_nearest(&segment_at(meshed->shapes, near)->path, place);
        segment_address far = near;
        const double thickness =
            thickness_up_to(outline, near.segment, t, outline->extent, &far.segment);
        if (far.segment == NONE ||
            segment_at(meshed->shapes, far)->loop != segment_at(meshed->shapes, near)->loop) {
            break;
        }
        const mesh_place beyond = place_near(mesh, far.segment, place);
        const double axial =
            material_modulus_along(model_solid(meshed, near.part), direction) * thickness;
        const double depth = sum.thickness + thickness / 2;
        sum.thickness += thickness;
        sum.axial += axial;
        moment += axial * depth;
        sum.flexural += axial * (depth * depth + thickness * thickness / 12);
        if (needs_force) {
            const point force =
                force_on_chord(found, near.part, place_near(mesh, near.segment, place), beyond);
            sum.force = point_add(
                sum.force, (point){point_dot(direction, force), point_cross(direction, force)});
        }
        if (hold_of(meshed, near.part, beyond.element, point_outward(direction)).is_fixed) {
            break;
        }
        if (!is_bonded(found, near.part, beyond.element)) {
            sum.flexural -= moment * moment / sum.axial;
            return sum;
        }
        near = meshed->twins[far.part][far.segment];
        if (near.part == NONE) {
            break;
        }
    }
    return (span_section){0};
}

/* The thickness under an element, or 0 if it is not free to bend. */
static double free_thickness(const span_survey *found, size_t part, size_t index)
{
    const model *meshed = found->step->meshed;
    const point normal = point_outward(mesh_tangent(&meshed->meshes[part], index, 0.5));
    return is_bonded(found, part, index) || is_held(hold_of(meshed, part, index, normal))
               ? 0
               : section_under(found, part, index, false).thickness;
}

/* By the element beyond it. More of the same face holds it as a clamp does, unless that is pinned.
 */
static span_end end_at(const span_survey *found, const span *own, size_t index)
{
    const model *meshed = found->step->meshed;
    const hold along = hold_of(meshed, own->part, index, own->direction);
    const hold across = hold_of(meshed, own->part, index, point_outward(own->direction));
    const bool goes_on =
        point_dot(mesh_tangent(&meshed->meshes[own->part], index, 0.5), own->direction) > 0.5;
    const bool is_glued = is_bonded(found, own->part, index);
    const bool is_clamped = is_glued || (goes_on && !across.is_pinned);
    return (span_end){is_glued, is_clamped || is_held(across),
                      is_clamped || along.is_fixed || along.is_turned};
}

/* Of the elements from `first` up to `end`. */
static ecbem_status add_span(span_survey *found, size_t part, size_t first, size_t end, arena *pool,
                             message *why)
{
    const boundary_mesh *mesh = &found->step->meshed->meshes[part];
    const double *moved = found->boundaries[part].displacements;
    const point start = mesh_position(mesh, first, 0);
    const point chord = point_subtract(mesh_position(mesh, end, 0), start);
    span own = {part, point_add(start, point_scale(0.5, chord)),
                point_scale(1 / point_norm(chord), chord), point_norm(chord), .sway = 0};
    size_t middle = first;
    for (size_t index = first; index != end; index = mesh->elements[index].next) {
        for (size_t local = 0; local < mesh->order; local++) {
            const size_t from = mesh_node(mesh, index, local);
            const size_t to = mesh_node(mesh, index, local + 1);
            const double sway =
                point_cross(own.direction, (point){moved[2 * to] - moved[2 * from],
                                                   moved[2 * to + 1] - moved[2 * from + 1]});
            own.sway += sway;
            own.shortening +=
                sway * sway / (2 * point_distance(mesh->nodes[from], mesh->nodes[to]));
        }
        middle =
            point_distance(start, mesh_position(mesh, index, 0)) < own.length / 2 ? index : middle;
    }
    own.section = section_under(found, part, middle, true);
    own.ends[0] = end_at(found, &own, mesh->elements[first].previous);
    own.ends[1] = end_at(found, &own, end);
    TRY_GROW(why, pool, found->spans, found->count + 1);
    found->spans[found->count++] = own;
    return ECBEM_OK;
}

static bool is_alike(const boundary_mesh *mesh, const double *thicknesses, size_t a, size_t b)
{
    return fmax(thicknesses[a], thicknesses[b]) <
               THICKNESS_STEP * fmin(thicknesses[a], thicknesses[b]) &&
           point_dot(mesh_tangent(mesh, a, 0.5), mesh_tangent(mesh, b, 0.5)) > cos(SLIGHT_KINK);
}

static ecbem_status survey_part(span_survey *found, size_t part, arena *pool, message *why)
{
    const boundary_mesh *mesh = &found->step->meshed->meshes[part];
    const element *elements = mesh->elements;
    double *thicknesses;
    TRY_ALLOCATE(why, pool, thicknesses, mesh->element_count);
    for (size_t index = 0; index < mesh->element_count; index++) {
        thicknesses[index] = free_thickness(found, part, index);
    }
    for (size_t index = 0; index < mesh->element_count; index++) {
        size_t first = index;
        size_t end = elements[index].next;
        if (thicknesses[index] == 0) {
            continue;
        }
        while (is_alike(mesh, thicknesses, elements[first].previous, index)) {
            first = elements[first].previous;
        }
        while (is_alike(mesh, thicknesses, end, index)) {
            end = elements[end].next;
        }
        const double length =
            point_distance(mesh_position(mesh, first, 0), mesh_position(mesh, end, 0));
        TRY(length > LEAST_LENGTH * thicknesses[index]
                ? add_span(found, part, first, end, pool, why)
                : ECBEM_OK);
        for (; first != end; first = elements[first].next) {
            thicknesses[first] = 0;
        }
    }
    return ECBEM_OK;
}

ecbem_status spans_find(const snapshot *step, const boundary_state *boundaries, arena *pool,
                        span_survey *found, message *why)
{
    const model *meshed = step->meshed;
    *found = (span_survey){step, boundaries, .count = 0};
    TRY_ALLOCATE(why, pool, found->is_bonded, meshed->dofs.part_count);
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        TRY_ALLOCATE(why, pool, found->is_bonded[part], mesh_node_count(&meshed->meshes[part]));
    }
    mark_bonded_nodes(found);
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        TRY(survey_part(found, part, pool, why));
    }
    return ECBEM_OK;
}

bool spans_are_anchored(const span_survey *found, const span *own)
{
    const model *meshed = found->step->meshed;
    bool sides[2] = {false, false};
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const boundary_mesh *mesh = &meshed->meshes[part];
        for (size_t index = 0; index < mesh->element_count; index++) {
            const bool is_grounded =
                is_bonded(found, part, index) &&
                meshed->twins[part][mesh->elements[index].segment].part == NONE;
            const point arm = point_subtract(mesh_position(mesh, index, 0.5), own->middle);
            sides[point_dot(arm, own->direction) > 0] |=
                is_grounded || is_held(hold_of(meshed, part, index, own->direction));
        }
    }
    return sides[0] && sides[1];
}
