#include "fracture/zone_system.h"

#include "interface/cohesive_element.h"

#include <string.h>

/* Of the separation: about the root of the rounding. */
static const double DIFFERENCE_STEP = 1e-7;
/* A mode with less of the energy changes the tangent by less than the rounding of that step. */
static const double PURE_MODE = 1e-8;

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
    const bool is_pressed = zone->laws[dof].kind == DOF_BOUND && zone->form.own[dof] == NONE &&
                            zone->now->state.x[dof] < 0;
    return is_pressed ? stiffest_of(zone, dof) : zone->laws[dof].stiffness;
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

static bool dip_yields(const zone_system *zone, const interface *bond, size_t i, double opening)
{
    return cohesive_dip_yields(bond, zone->before->state.point_integrity[i] *
                                         bond->glue.normal_stiffness * opening);
}

static void evaluate_element(zone_system *zone, zone_element *own)
{
    const interface *bond = own->bond;
    const interface_state *state = &zone->now->state;
    const point_pairs separations = cohesive_separations(bond, own->index, state->x);
    const bool keeps_history = zone->is_frozen || is_below_onset(own, state->x);
    own->holds = own->softens = false;
    for (size_t q = 0, i = cohesive_point(bond, own->index); q < COHESIVE_POINTS; q++, i++) {
        const double history = zone->history[i];
        const double wanted =
            keeps_history || history == 0
                ? history
                : bond->glue.law->soften(&bond->glue, separations.at[q][0], separations.at[q][1]);
        state->point_integrity[i] = wanted < history ? wanted : history;
        own->holds = own->holds || state->point_integrity[i] > 0;
        own->softens = own->softens ||
                       state->point_integrity[i] < zone->before->state.point_integrity[i] ||
                       dip_yields(zone, bond, i, separations.at[q][0]);
    }
    const point_pairs springs =
        cohesive_springs(bond, own->index, &separations, state->point_integrity,
                         zone->before->state.point_integrity);
    zone->stored += cohesive_add_forces(bond, own->index, &separations, &springs, zone->forces);
}

void zone_system_evaluate(zone_system *zone, const double *u, const double *pushed)
{
    const dof_map *dofs = zone->work->dofs;
    double *x = zone->now->state.x;
    for (size_t i = 0; i < dof_count(dofs); i++) {
        const double moved = sparse_dot(zone->form.rows, i, u);
        x[i] = zone->x0[i] + moved;
        const double spring = zone_system_spring(zone, i);
        zone->forces[i] = (isinf(spring) ? 0 : spring * x[i]) + zone->laws[i].offset - zone->f0[i] -
                          dofs->ground[i] * moved;
    }
    zone->stored = 0;
    for (zone_element *own = zone->elements; own < zone->elements + zone->element_count; own++) {
        if (own->holds || own->softens) {
            evaluate_element(zone, own);
        }
    }
    memcpy(zone->residual, pushed, zone->form.size * sizeof *pushed);
    for (size_t i = 0; i < dof_count(dofs); i++) {
        sparse_scatter(zone->form.rows, i, zone->forces[i], zone->residual);
    }
}

/* A traction z k d has the tangent z k + (k d) grad z. At a fixed mode ratio z depends on the reach
 * r = sqrt(d k d) alone, and the second term is symmetric. False if that is all. */
static bool add_softening(const adhesive *glue, const double separation[2], double integrity,
                          double weight, double blend, double symmetric[2][2],
                          double remainder[2][2])
{
    const double d[2] = {fmax(separation[0], 0), separation[1]};
    const double sound[2] = {glue->normal_stiffness * d[0], glue->tangential_stiffness * d[1]};
    const double square = sound[0] * d[0] + sound[1] * d[1];
    const double larger_by = 1 + DIFFERENCE_STEP;
    /* Of z r by r. */
    const double slope =
        (larger_by * glue->law->soften(glue, larger_by * d[0], larger_by * d[1]) - integrity) /
        DIFFERENCE_STEP;
    const double radial = ((slope < 0 ? blend * slope : slope) - integrity) / square;
    /* The rest of the gradient lies across d, and follows from a step at a fixed reach. */
    const double turn = DIFFERENCE_STEP * fmin(d[0] / fabs(sound[1]), fabs(d[1]) / sound[0]);
    const bool is_mixed = fmin(sound[0] * d[0], sound[1] * d[1]) > PURE_MODE * square;
    const double across =
        is_mixed ? (glue->law->soften(glue, d[0] - turn * sound[1], d[1] + turn * sound[0]) -
                    integrity) /
                       (turn * square)
                 : 0;
    for (size_t i = 0; i < 2; i++) {
        for (size_t j = 0; j < 2; j++) {
            symmetric[i][j] += weight * sound[i] * radial * sound[j];
            remainder[i][j] = weight * sound[i] * across * (j == 0 ? -d[1] : d[0]);
        }
    }
    return is_mixed;
}

static void add_point(const double *shapes, double moduli[2][2], size_t count, element_tangent *sum)
{
    for (size_t i = 0; i < count; i++) {
        const double row[2] = {shapes[i / 2] * moduli[i % 2][0], shapes[i / 2] * moduli[i % 2][1]};
        for (size_t j = 0; j < count; j += 2) {
            sum->stiffness[i][j] += row[0] * shapes[j / 2];
            sum->stiffness[i][j + 1] += row[1] * shapes[j / 2];
        }
    }
}

static void form_element(const zone_system *zone, size_t number, double blend)
{
    const zone_element *own = &zone->elements[number];
    const interface *bond = own->bond;
    const interface_state *state = &zone->now->state;
    const point_pairs separations = cohesive_separations(bond, own->index, state->x);
    const point_pairs springs =
        cohesive_springs(bond, own->index, &separations, state->point_integrity,
                         zone->before->state.point_integrity);
    element_tangent *tangent = &zone->tangents[number];
    element_tangent *rest = &zone->remainders[number];
    memset(tangent->stiffness, 0, sizeof tangent->stiffness);
    memset(rest->stiffness, 0, sizeof rest->stiffness);
    rest->count = 0;
    for (size_t q = 0, i = cohesive_point(bond, own->index); q < COHESIVE_POINTS; q++, i++) {
        const double integrity = state->point_integrity[i];
        double symmetric[2][2] = {
            {dip_yields(zone, bond, i, separations.at[q][0]) ? 0 : springs.at[q][0], 0},
            {0, springs.at[q][1]}};
        if (integrity > 0 && integrity < zone->history[i]) {
            double remainder[2][2];
            if (add_softening(&bond->glue, separations.at[q], integrity,
                              bond->gauss.weights[i - bond->first_point], blend, symmetric,
                              remainder)) {
                rest->count = tangent->count;
                add_point(bond->gauss.shapes[q], remainder, rest->count, rest);
            }
        }
        if (integrity > 0 || springs.at[q][0] > 0) {
            add_point(bond->gauss.shapes[q], symmetric, tangent->count, tangent);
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
