#include "fracture/zone_system.h"

#include "energy/user_laws.h"
#include "fracture/point_tangent.h"
#include "interface/cohesive_element.h"

#include <string.h>

/* The Lebesgue constant of four Lobatto nodes: no value exceeds the nodal ones by more. */
static const double OVERSHOOT = 1.5;

static double stiffest_of(const zone_system *zone, size_t i)
{
    const double scale = zone->work->dofs->scales[i];
    return zone->form.own[i] == NONE ? REDUNDANT_STIFFNESS * scale * scale : INFINITY;
}

static dof_law law_of(const zone_system *zone, size_t i, const interface *cohesive)
{
    dof_law own = zone->work->contact.dof_laws[i];
    const double spring = cohesive == NULL ? 0 : own.stiffness;
    const double lumped = cohesive == NULL ? 0 : spring * zone->x0[i] + own.offset;
    if (cohesive != NULL && cohesive->glue.is_compressible && (i - cohesive->first_dof) % 2 == 0) {
        return (dof_law){.kind = DOF_SPRING};
    }
    if (own.cushion > 0) {
        return (dof_law){DOF_SPRING, own.stiffness, .cushion = own.cushion};
    }
    const bool rubs = own.kind == DOF_FRICTION ||
                      (own.kind == DOF_SPRING && cohesive != NULL && cohesive->glue.friction > 0);
    if (rubs && zone->form.own[i] != NONE && zone->form.own[own.partner] != NONE) {
        return (dof_law){DOF_FRICTION, own.stiffness - spring, .limit = own.limit,
                         .centre = own.centre, .partner = own.partner};
    }
    if (own.kind == DOF_BOUND && own.stiffness - spring < stiffest_of(zone, i)) {
        return (dof_law){DOF_BOUND, .stiffness = own.stiffness - spring};
    }
    if (own.kind == DOF_SPRING && cohesive != NULL) {
        return (dof_law){.kind = DOF_SPRING};
    }
    const double stiffness = fmin(zone->linear->lines[i].stiffness - spring, stiffest_of(zone, i));
    return (dof_law){DOF_SPRING, stiffness,
                     .offset =
                         zone->f0[i] - lumped - (isinf(stiffness) ? 0 : stiffness * zone->x0[i])};
}

static void add_interface(zone_system *zone, const interface *bond)
{
    for (size_t i = bond->first_dof; i < interface_node_dof(bond, bond->surface.node_count); i++) {
        zone->laws[i] = law_of(zone, i, bond);
    }
    for (size_t index = 0; index < bond->surface.element_count; index++) {
        const double *history = zone->history + cohesive_point(bond, index);
        const double *earlier = zone->before->state.point_integrity + cohesive_point(bond, index);
        element_tangent *tangent = &zone->tangents[zone->element_count];
        tangent->count = 2 * (bond->surface.order + 1);
        for (size_t k = 0; k < tangent->count; k++) {
            tangent->pairs[k] =
                interface_node_dof(bond, bond->surface.elements[index].nodes[k / 2]) + k % 2;
        }
        zone->elements[zone->element_count++] =
            (zone_element){bond, index, .holds = dense_largest(COHESIVE_POINTS, history) > 0,
                           .is_formed = dense_largest(COHESIVE_POINTS, earlier) == 0};
    }
}

ecbem_status zone_system_create(assembled_model *work, const snapshot *before, snapshot *now,
                                bool is_frozen, arena *pool, zone_system *made, message *why)
{
    const dof_map *dofs = work->dofs;
    const size_t size = dof_count(dofs);
    const size_t most_elements = dofs->point_count / COHESIVE_POINTS;
    *made = (zone_system){work, work->contact.linear, before, now, .is_frozen = is_frozen};
    TRY(made->linear->operations->describe_stiffness(made->linear, &made->form, why));
    TRY_ALLOCATE(why, pool, made->laws, size);
    TRY_ALLOCATE(why, pool, made->x0, 3 * size + dofs->point_count + made->form.size);
    TRY_ALLOCATE(why, pool, made->elements, most_elements);
    TRY_ALLOCATE(why, pool, made->tangents, 2 * most_elements);
    made->f0 = made->x0 + size;
    made->forces = made->f0 + size;
    made->history = made->forces + size;
    made->residual = made->history + dofs->point_count;
    made->remainders = made->tangents + most_elements;
    memcpy(made->x0, now->state.x, size * sizeof(double));
    memcpy(made->f0, now->state.f, size * sizeof(double));
    memcpy(made->history, (is_frozen ? now : before)->state.point_integrity,
           dofs->point_count * sizeof(double));
    for (size_t i = 0; i < size; i++) {
        made->laws[i] = law_of(made, i, NULL);
    }
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        if (bond->is_cohesive) {
            add_interface(made, bond);
        }
    }
    return ECBEM_OK;
}

double zone_system_spring(const zone_system *zone, size_t dof)
{
    const dof_law *own = &zone->laws[dof];
    if (zone->now->state.x[dof] >= 0) {
        return own->stiffness;
    }
    return own->kind == DOF_BOUND && zone->form.own[dof] == NONE ? stiffest_of(zone, dof)
                                                                 : own->stiffness + own->cushion;
}

static bool is_below_onset(const zone_element *own, const double *x)
{
    const interface *bond = own->bond;
    double largest[2] = {0, 0};
    for (size_t k = 0; k < 2 * (bond->surface.order + 1); k++) {
        const double size = fabs(
            x[interface_node_dof(bond, bond->surface.elements[own->index].nodes[k / 2]) + k % 2]);
        largest[k % 2] = size > largest[k % 2] ? size : largest[k % 2];
    }
    return bond->glue.law->soften(&bond->glue, OVERSHOOT * largest[0], OVERSHOOT * largest[1]) >=
           bond->gauss.ceiling;
}

static double dip_tangent(const zone_system *zone, const interface *bond, size_t i, double opening)
{
    return cohesive_dip(bond, i, opening, &zone->before->state, &zone->now->state).tangent;
}

/* Whether a dip gives a point another tangent than it had. */
static bool dip_tells(const zone_system *zone, const interface *bond, size_t i, double opening)
{
    return opening < 0 && dip_tangent(zone, bond, i, opening) !=
                              bond->glue.normal_stiffness * zone->before->state.point_integrity[i];
}

/* The integrity of a point at a separation, and whether its tangent is then another than it had. */
static bool update_point(const zone_system *zone, const interface *bond, size_t i,
                         const double separation[2], bool keeps_history)
{
    double *integrity = &zone->now->state.point_integrity[i];
    const double earlier = zone->before->state.point_integrity[i];
    if (bond->host != NULL) {
        return *integrity < earlier ||
               !point_tangent_is_secant(&bond->glue, earlier, zone->work->room.tangents[i][0]);
    }
    const double history = zone->history[i];
    const double wanted = keeps_history || history == 0
                              ? history
                              : bond->glue.law->soften(&bond->glue, separation[0], separation[1]);
    *integrity = wanted < history ? wanted : history;
    return *integrity < earlier;
}

static void evaluate_element(zone_system *zone, zone_element *own)
{
    const interface *bond = own->bond;
    const interface_state *state = &zone->now->state;
    const point_pairs separations = cohesive_separations(bond, own->index, state->x);
    const bool keeps_history =
        zone->is_frozen || bond->host != NULL || is_below_onset(own, state->x);
    own->holds = own->softens = false;
    for (size_t q = 0, i = cohesive_point(bond, own->index); q < COHESIVE_POINTS; q++, i++) {
        own->softens = update_point(zone, bond, i, separations.at[q], keeps_history) ||
                       own->softens || dip_tells(zone, bond, i, separations.at[q][0]);
        own->holds = own->holds || state->point_integrity[i] > 0;
    }
    const point_response response =
        cohesive_respond(bond, own->index, &separations, &zone->before->state, state);
    zone->stored +=
        cohesive_add_forces(bond, own->index, &separations, &response.forces, zone->forces);
}

void zone_system_evaluate(zone_system *zone, const double *u, const double *pushed)
{
    const dof_map *dofs = zone->work->dofs;
    double *x = zone->now->state.x;
    for (size_t i = 0; i < dof_count(dofs); i++) {
        const double moved = sparse_dot(zone->form.rows, i, u);
        x[i] = zone->x0[i] + moved;
        zone->forces[i] = zone->laws[i].offset - zone->f0[i] - dofs->ground[i] * moved;
    }
    if (zone->failure == ECBEM_OK) {
        zone->failure =
            user_laws_update(zone->work, zone->before, zone->history, zone->now, &zone->cause);
    }
    zone->stored = 0;
    for (zone_element *own = zone->elements; own < zone->elements + zone->element_count; own++) {
        if (own->holds || own->softens) {
            evaluate_element(zone, own);
        }
    }
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        if (bond->is_cohesive && bond->glue.is_compressible) {
            cohesive_set_cushions(bond, zone->now->state.point_integrity, zone->laws);
        }
    }
    memcpy(zone->residual, pushed, zone->form.size * sizeof *pushed);
    for (size_t i = 0; i < dof_count(dofs); i++) {
        const double spring = zone_system_spring(zone, i);
        zone->forces[i] += isinf(spring) ? 0 : spring * x[i];
        sparse_scatter(zone->form.rows, i, zone->forces[i], zone->residual);
    }
}

static void add_point(const double *shapes, double weight, double moduli[2][2], size_t count,
                      element_tangent *sum)
{
    for (size_t i = 0; i < count; i++) {
        const double share = weight * shapes[i / 2];
        const double row[2] = {share * moduli[i % 2][0], share * moduli[i % 2][1]};
        for (size_t j = 0; j < count; j += 2) {
            sum->stiffness[i][j] += row[0] * shapes[j / 2];
            sum->stiffness[i][j + 1] += row[1] * shapes[j / 2];
        }
    }
}

/* Per area. */
static point_tangent tangent_at(const zone_system *zone, const interface *bond, size_t i,
                                const double separation[2], double blend)
{
    const double integrity = zone->now->state.point_integrity[i];
    point_tangent own =
        bond->host != NULL
            ? point_tangent_split(&bond->glue, separation, zone->work->room.tangents[i][0], blend)
        : integrity > 0 && integrity < zone->history[i]
            ? point_tangent_softening(&bond->glue, separation, integrity, blend)
            : point_tangent_secant(&bond->glue, integrity);
    if (separation[0] < 0) {
        own.symmetric[0][0] = dip_tangent(zone, bond, i, separation[0]);
    }
    return own;
}

static void form_element(const zone_system *zone, size_t number, double blend)
{
    const zone_element *own = &zone->elements[number];
    const interface *bond = own->bond;
    const point_pairs separations = cohesive_separations(bond, own->index, zone->now->state.x);
    element_tangent *tangent = &zone->tangents[number];
    element_tangent *rest = &zone->remainders[number];
    memset(tangent->stiffness, 0, sizeof tangent->stiffness);
    memset(rest->stiffness, 0, sizeof rest->stiffness);
    rest->count = 0;
    for (size_t q = 0, i = cohesive_point(bond, own->index); q < COHESIVE_POINTS; q++, i++) {
        point_tangent at = tangent_at(zone, bond, i, separations.at[q], blend);
        const double weight = bond->gauss.weights[i - bond->first_point];
        if (at.has_remainder) {
            rest->count = tangent->count;
            add_point(bond->gauss.shapes[q], weight, at.remainder, rest->count, rest);
        }
        if (zone->now->state.point_integrity[i] > 0 || at.symmetric[0][0] > 0) {
            add_point(bond->gauss.shapes[q], weight, at.symmetric, tangent->count, tangent);
        }
    }
}

void zone_system_form_tangents(const zone_system *zone, double blend)
{
    for (size_t number = 0; number < zone->element_count; number++) {
        zone_element *own = &zone->elements[number];
        if (own->softens || !own->is_formed) {
            form_element(zone, number, blend);
        }
        own->is_formed = !own->softens;
    }
}

void zone_system_update_friction(const zone_system *zone)
{
    for (const zone_element *own = zone->elements; own < zone->elements + zone->element_count;
         own++) {
        const interface *bond = own->bond;
        for (size_t node = 0; own->index == 0 && node < bond->surface.node_count; node++) {
            zone->laws[interface_node_dof(bond, node) + 1].limit = 0;
        }
        if (bond->glue.friction > 0) {
            cohesive_add_friction(bond, own->index, zone->now->state.point_integrity, zone->laws);
        }
    }
}

void zone_system_keep_broken(const zone_system *zone)
{
    for (const zone_element *own = zone->elements; own < zone->elements + zone->element_count;
         own++) {
        const size_t first = cohesive_point(own->bond, own->index);
        for (size_t i = first; own->bond->glue.friction > 0 && i < first + COHESIVE_POINTS; i++) {
            zone->history[i] = zone->now->state.point_integrity[i] == 0 ? 0 : zone->history[i];
        }
    }
}
