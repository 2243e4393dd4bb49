#include "interface/interface.h"

#include "core/gauss.h"
#include "interface/cohesive_element.h"
#include "interface/user/user_points.h"
#include "laws/paris.h"

static const double LEAST_HARDENING = 1e-9;

static bool is_the_papers(const adhesive *glue)
{
    return adhesive_is_present(glue) && glue->law->soften == NULL && glue->friction == 0 &&
           !glue->is_rigid && !adhesive_has_fatigue(glue) && !adhesive_depends_on_mixity(glue);
}

/* At `where`, as seen from `towards`. */
static ecbem_status initial_damage_at(const interface_entry *entry, const interface *bond,
                                      point where, point towards, double *damage, message *why)
{
    *damage = entry->damage_profile == NULL
                  ? bond->glue.initial_damage
                  : profile_beside(entry->damage_profile, entry->damage_context, where, towards);
    if (!(*damage >= 0 && *damage <= 1)) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': the initial damage is %g at (%g, %g), and must be from 0 to 1",
                    bond->name, *damage, where.x, where.y);
    }
    return ECBEM_OK;
}

/* Each unknown takes the mean that its shape function weighs, so it stays within 0 and 1. */
static ecbem_status sample_at_points(const interface_entry *entry, interface *bond, message *why)
{
    for (size_t index = 0; index < bond->points.count; index++) {
        const integration_point *at = &bond->points.at[index];
        double damage;
        TRY(initial_damage_at(entry, bond, at->position, at->position, &damage, why));
        sparse_scatter(&bond->damage.shapes, index, at->weight * (1 - damage),
                       bond->initial_integrity);
    }
    return ECBEM_OK;
}

/* A node at the edge of a flaw stands for the adhesive on its one side. */
static ecbem_status sample_by_elements(const interface_entry *entry, arena *pool, interface *bond,
                                       message *why)
{
    const face *surface = &bond->surface;
    double *glued;
    TRY_ALLOCATE(why, pool, glued, surface->node_count);
    for (const face_element *piece = surface->elements;
         piece < surface->elements + surface->element_count; piece++) {
        for (size_t k = 0; k <= surface->order; k++) {
            const size_t node = piece->nodes[k];
            double damage;
            TRY(initial_damage_at(entry, bond, surface->nodes[node].position,
                                  surface->nodes[piece->nodes[k == 0 ? 1 : k - 1]].position,
                                  &damage, why));
            bond->initial_integrity[node] += piece->weights[k] * (1 - damage);
            glued[node] += damage < 1 ? piece->weights[k] : 0;
        }
    }
    for (size_t node = 0; node < surface->node_count; node++) {
        bond->damage.weights[node] = glued[node] > 0 ? glued[node] : bond->damage.weights[node];
    }
    return ECBEM_OK;
}

static ecbem_status set_initial_integrity(const interface_entry *entry, profile_sampling sampling,
                                          arena *pool, interface *bond, message *why)
{
    TRY_ALLOCATE(why, pool, bond->initial_integrity, bond->damage.count);
    if (bond->glue.law->bond == BOND_NONE) {
        return ECBEM_OK;
    }
    TRY(entry->damage_profile != NULL && bond->points.are_nodes && sampling == SAMPLED_BY_ELEMENTS
            ? sample_by_elements(entry, pool, bond, why)
            : sample_at_points(entry, bond, why));
    for (size_t k = 0; k < bond->damage.count; k++) {
        bond->initial_integrity[k] = fmin(1, bond->initial_integrity[k] / bond->damage.weights[k]);
    }
    return ECBEM_OK;
}

static ecbem_status place_cohesive_points(const interface_entry *entry, arena *pool,
                                          interface *bond, message *why)
{
    const face *surface = &bond->surface;
    cohesive_points *gauss = &bond->gauss;
    double weights[COHESIVE_POINTS];
    gauss->count = COHESIVE_POINTS * surface->element_count;
    TRY_ALLOCATE(why, pool, gauss->weights, gauss->count);
    TRY_ALLOCATE(why, pool, gauss->positions, gauss->count);
    TRY_ALLOCATE(why, pool, gauss->initial_integrity, gauss->count);
    gauss_rule(COHESIVE_POINTS, gauss->places, weights);
    for (size_t q = 0; q < COHESIVE_POINTS; q++) {
        basis_values(surface->order, gauss->places[q], gauss->shapes[q]);
    }
    for (size_t i = 0; i < gauss->count; i++) {
        const face_element *piece = &surface->elements[i / COHESIVE_POINTS];
        const size_t q = i % COHESIVE_POINTS;
        point where = {0, 0};
        double damage;
        for (size_t k = 0; k <= surface->order; k++) {
            gauss->weights[i] += weights[q] * gauss->shapes[q][k] * piece->weights[k] /
                                 basis_weights(surface->order)[k];
            where = point_add(
                where, point_scale(gauss->shapes[q][k], surface->nodes[piece->nodes[k]].position));
        }
        TRY(initial_damage_at(entry, bond, where, where, &damage, why));
        gauss->positions[i] = where;
        gauss->initial_integrity[i] = 1 - damage;
    }
    gauss->ceiling = 1;
    bond->is_cohesive = true;
    return ECBEM_OK;
}

/* The integral of (factor / r) |difference / length|^r along a link. */
static void weigh_links(const adhesive *glue, space *damage)
{
    damage->link_count = glue->gradient_factor > 0 ? damage->link_count : 0;
    for (size_t k = 0; k < damage->link_count; k++) {
        damage->links[k].factor =
            glue->gradient_factor * pow(damage->links[k].factor, 1 - glue->gradient_exponent);
    }
}

ecbem_status interface_build(const interface_entry *entry, ecbem_discretisation discretisation,
                             profile_sampling sampling, arena *pool, interface *bond, message *why)
{
    const bool as_paper =
        discretisation == ECBEM_DISCRETISATION_PAPER && is_the_papers(&bond->glue);
    const bool is_plastic = bond->glue.law->slip_under != NULL;
    ecbem_space damage = as_paper ? ECBEM_SPACE_CONSTANT : ECBEM_SPACE_POINTWISE;
    ecbem_space slip = as_paper ? ECBEM_SPACE_CONTINUOUS_LINEAR : ECBEM_SPACE_POINTWISE;
    if (adhesive_is_present(&bond->glue)) {
        damage = entry->damage_space == ECBEM_SPACE_DEFAULT ? damage : entry->damage_space;
        slip = entry->slip_space == ECBEM_SPACE_DEFAULT ? slip : entry->slip_space;
    }
    bond->name = entry->name;
    const bool at_nodes =
        damage == ECBEM_SPACE_POINTWISE && (slip == ECBEM_SPACE_POINTWISE || !is_plastic);
    TRY(integration_points_place(&bond->surface, at_nodes, pool, &bond->points, why));
    TRY(space_build(&bond->surface, &bond->points, damage, pool, &bond->damage, why));
    if (is_plastic) {
        TRY(space_build(&bond->surface, &bond->points, slip, pool, &bond->slip, why));
    }
    weigh_links(&bond->glue, &bond->damage);
    TRY_ALLOCATE(why, pool, bond->body_compliance, bond->surface.node_count);
    TRY(bond->glue.law->soften != NULL ? place_cohesive_points(entry, pool, bond, why) : ECBEM_OK);
    return set_initial_integrity(entry, sampling, pool, bond, why);
}

static double value_at(const interface *bond, const space *field, const double *unknowns,
                       size_t index)
{
    if (field->count == 0) {
        return 0;
    }
    return bond->points.are_nodes ? unknowns[index] : sparse_dot(&field->shapes, index, unknowns);
}

/* A soft spring weakens in proportion. A stiff one is put in series with a share of the bodies' own
 * compliance, so that it too releases its energy at an even pace. */
double interface_spring_share(const interface *bond, size_t node, size_t mode, double integrity,
                              double bonded)
{
    const double spring =
        integrity * adhesive_stiffness(&bond->glue, mode) * bond->damage.weights[node];
    return bonded / (1 + (1 - bonded) * spring * bond->body_compliance[node]);
}

law_state interface_state_at(const interface *bond, const interface_state *state, size_t index)
{
    const double *jumps = state->x + interface_point_dof(bond, index);
    const double slip = value_at(bond, &bond->slip, state->slip + bond->first_slip, index);
    law_state at = {
        .opening = jumps[0],
        .sliding = bond->points.are_nodes ? jumps[1] : jumps[1] + slip,
        .slip = slip,
        .integrity = value_at(bond, &bond->damage, state->integrity + bond->first_damage, index),
        .bonded = 1,
        .shares = {1, 1},
    };
    if (bond->points.are_nodes && at.integrity > 0 &&
        state->bonded[bond->first_damage + index] < 1) {
        at.bonded = state->bonded[bond->first_damage + index];
        for (size_t mode = 0; mode < 2; mode++) {
            at.shares[mode] = interface_spring_share(bond, index, mode, at.integrity, at.bonded);
        }
    } else if (bond->is_cohesive && at.integrity > bond->gauss.ceiling) {
        at.shares[0] = at.shares[1] = bond->gauss.ceiling / at.integrity;
    }
    return at;
}

double interface_adhesive_traction(const interface *bond, const interface_state *state,
                                   size_t index, size_t mode)
{
    const law_state at = interface_state_at(bond, state, index);
    if (bond->host != NULL && at.integrity > 0) {
        return user_value_at_node(bond, state, index, RECORD_TRACTION + mode);
    }
    if (mode == 0 && at.opening < 0 && bond->glue.is_compressible) {
        return interface_pressed_stiffness(bond, index) / bond->points.at[index].weight *
               at.opening;
    }
    return at.integrity * at.shares[mode] * adhesive_stiffness(&bond->glue, mode) *
           (mode == 0 ? at.opening : at.sliding - at.slip);
}

double interface_mean_slip(const interface *bond, const interface_state *state, size_t node)
{
    const law_state at = interface_state_at(bond, state, node);
    return at.slip * at.shares[1] / at.bonded;
}

static dof_law weighed(dof_law unit, double weight, size_t partner)
{
    unit.stiffness *= weight;
    unit.hardening *= weight;
    unit.limit *= unit.kind == DOF_FRICTION ? 1 : weight;
    unit.partner = partner;
    return unit;
}

/* Where friction takes hold of a node that is broken now. One that was whole has first slid on to
 * where it broke. If friction drew it back from there, it would shield its neighbours, and a crack
 * under pressure would leave every other node behind. */
static double sliding_at_release(const interface *bond, const interface_state *before, size_t node)
{
    const adhesive *glue = &bond->glue;
    const law_state at = interface_state_at(bond, before, node);
    const double stored = at.integrity > 0 && at.bonded == 1 ? law_driving_energy(glue, at) : 0;
    if (!(stored > 0 && glue->friction > 0 && glue->fracture_energy > 0)) {
        return at.sliding;
    }
    const double ratio = adhesive_mode_ratio(glue, at.opening, at.sliding - at.slip);
    const double stretch =
        (at.sliding - at.slip) * sqrt(fmax(1, adhesive_toughness(glue, ratio) / stored));
    return stretch +
           (bond->slip.count == 0 || glue->hardening == 0
                ? at.slip
                : glue->law->slip_under(glue, at.slip,
                                        at.integrity * glue->tangential_stiffness * stretch));
}

point_laws interface_node_laws(const interface *bond, const interface_state *before,
                               const interface_state *now, size_t node)
{
    const size_t first = interface_node_dof(bond, node);
    const double weight = bond->damage.weights[node];
    law_state state = interface_state_at(bond, now, node);
    state.sliding = state.integrity == 0 || state.bonded < 1
                        ? sliding_at_release(bond, before, node)
                        : before->x[first + 1];
    state.slip = bond->slip.count > 0 ? before->slip[bond->first_slip + node] : 0;
    point_laws pair = bond->glue.law->dof_laws(&bond->glue, state);
    if (state.bonded < 1 && bond->glue.friction > 0 && pair.shear.kind == DOF_SPRING) {
        pair.shear.kind = DOF_FRICTION;
        pair.shear.limit = (1 - state.bonded) * bond->glue.friction;
        pair.shear.centre = state.sliding;
    }
    pair = (point_laws){weighed(pair.normal, weight * state.shares[0], first),
                        weighed(pair.shear, weight * state.shares[1], first)};
    if (bond->glue.is_compressible) {
        pair.normal = dof_law_cushioned(pair.normal, interface_pressed_stiffness(bond, node));
        pair.shear.kind = pair.shear.kind == DOF_FRICTION && pair.normal.kind == DOF_SPRING
                              ? DOF_SPRING
                              : pair.shear.kind;
    }
    return pair;
}

static void set_nodes(const interface *bond, const interface_state *before,
                      const interface_state *now, dof_law *dof_laws)
{
    for (size_t node = 0; node < bond->surface.node_count; node++) {
        const point_laws pair = interface_node_laws(bond, before, now, node);
        dof_laws[interface_node_dof(bond, node)] = pair.normal;
        dof_laws[interface_node_dof(bond, node) + 1] = pair.shear;
    }
}

static void set_gauss_points(const interface *bond, const double *slip, const double *integrity,
                             dof_law *dof_laws)
{
    for (size_t node = 0; node < bond->surface.node_count; node++) {
        dof_laws[interface_node_dof(bond, node)] =
            (dof_law){.kind = bond->glue.is_compressible ? DOF_SPRING : DOF_BOUND};
    }
    for (size_t index = 0; index < bond->points.count; index++) {
        const double area =
            bond->points.at[index].weight * value_at(bond, &bond->damage, integrity, index);
        dof_law *springs = dof_laws + interface_point_dof(bond, index);
        springs[0] = (dof_law){.kind = DOF_SPRING, .stiffness = area * bond->glue.normal_stiffness};
        if (bond->glue.is_compressible) {
            springs[0] = dof_law_cushioned(springs[0], interface_pressed_stiffness(bond, index));
        }
        springs[1] =
            (dof_law){.kind = DOF_SPRING, .stiffness = area * bond->glue.tangential_stiffness};
    }
    for (size_t k = 0; k < bond->slip.count; k++) {
        dof_laws[interface_slider_dof(bond, k)] =
            (dof_law){.kind = DOF_SLIDER,
                      .stiffness = INFINITY,
                      .limit = bond->glue.yield_stress * bond->slip.weights[k],
                      .centre = slip[k]};
    }
}

void interface_set_dof_laws(const interface *bond, const interface_state *before,
                            const interface_state *now, dof_law *dof_laws)
{
    if (bond->is_cohesive) {
        cohesive_set_dof_laws(bond, before, now, dof_laws);
    } else if (bond->points.are_nodes) {
        set_nodes(bond, before, now, dof_laws);
    } else {
        set_gauss_points(bond, before->slip + bond->first_slip, now->integrity + bond->first_damage,
                         dof_laws);
    }
}

double interface_slider_hardening(const interface *bond)
{
    return fmax(bond->glue.hardening, LEAST_HARDENING * bond->glue.tangential_stiffness);
}

bool interface_has_debonded(const interface *bond, const interface_state *first,
                            const interface_state *later)
{
    for (size_t i = bond->first_damage; i < bond->first_damage + bond->damage.count; i++) {
        if (first->integrity[i] > 0 &&
            (later->integrity[i] == 0 || later->bonded[i] < first->bonded[i])) {
            return true;
        }
    }
    return false;
}
