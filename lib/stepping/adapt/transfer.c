#include "stepping/adapt/transfer.h"

#include "interface/cohesive_element.h"
#include "interface/faces/face_place.h"
#include "model/supports.h"
#include "stepping/adapt/crack_transfer.h"
#include "stepping/adapt/pose_transfer.h"

#include <string.h>

/* Of the way between two points: one that is closer to either is that point. */
static const double SAME_POINT = 1e-5;

/* One interface on both meshes. */
typedef struct interface_pair {
    const interface *old;
    const interface *new;
    const snapshot *from;
    snapshot *to;
} interface_pair;

static interface_pair pair_of(const snapshot *from, snapshot *to, size_t index)
{
    return (interface_pair){&from->meshed->dofs.interfaces[index],
                            &to->meshed->dofs.interfaces[index], from, to};
}

static face_place old_place(const interface_pair *pair, size_t index, double t)
{
    return face_locate(&pair->new->surface, index, t, &pair->old->surface);
}

static double between(double first, double second, double share)
{
    return share < SAME_POINT       ? first
           : share > 1 - SAME_POINT ? second
                                    : cohesive_integrity_between(first, second, share);
}

static void carry_node(const interface_pair *pair, size_t node, face_place place)
{
    const face *surface = &pair->old->surface;
    const size_t *nodes = surface->elements[place.element].nodes;
    const size_t nearest = nodes[place.local + (place.share > 0.5)];
    double shapes[MAX_NODES];
    basis_values(surface->order, place.t, shapes);
    for (size_t c = 0, i = interface_node_dof(pair->new, node); c < 2; c++, i++) {
        double x = 0;
        for (size_t k = 0; k <= surface->order; k++) {
            x += shapes[k] * pair->from->state.x[interface_node_dof(pair->old, nodes[k]) + c];
        }
        const size_t j = interface_node_dof(pair->old, nearest) + c;
        pair->to->state.x[i] = c == 0 && !pair->new->glue.is_compressible ? fmax(x, 0) : x;
        pair->to->state.f[i] = pair->from->state.f[j] / surface->nodes[nearest].weight *
                               pair->new->surface.nodes[node].weight;
        pair->to->branches[i] = pair->from->branches[j];
    }
}

static void carry_nodes(const interface_pair *pair)
{
    const face *surface = &pair->new->surface;
    for (size_t index = 0; index < surface->element_count; index++) {
        for (size_t k = 0; k <= surface->order; k++) {
            carry_node(pair, surface->elements[index].nodes[k],
                       old_place(pair, index, basis_nodes(surface->order)[k]));
        }
    }
}

/* The points of the old mesh on both sides of a place. At an end both are the nearest. */
typedef struct point_gap {
    size_t points[2];
    double share; /* of the way from the first to the second */
    bool is_sound;
} point_gap;

static point_gap old_points(const interface_pair *pair, face_place place)
{
    const cohesive_points *gauss = &pair->old->gauss;
    const face *surface = &pair->old->surface;
    size_t q = 0;
    while (q < COHESIVE_POINTS && gauss->places[q] < place.t) {
        q++;
    }
    const size_t after = COHESIVE_POINTS * place.element + q;
    const size_t points[2] = {after - (after > 0), after - (after == gauss->count)};
    const double *integrity = pair->from->state.point_integrity + pair->old->first_point;
    double distances[2];
    bool is_sound = true;
    for (size_t k = 0; k < 2; k++) {
        distances[k] = face_distance(surface, points[k] / COHESIVE_POINTS,
                                     gauss->places[points[k] % COHESIVE_POINTS]);
        is_sound = is_sound && integrity[points[k]] == gauss->initial_integrity[points[k]];
    }
    const double share = (face_distance(surface, place.element, place.t) - distances[0]) /
                         (distances[1] - distances[0]);
    const bool are_neighbours =
        points[0] != points[1] &&
        (q % COHESIVE_POINTS != 0 ||
         surface->elements[points[0] / COHESIVE_POINTS].nodes[surface->order] ==
             surface->elements[points[1] / COHESIVE_POINTS].nodes[0]);
    return are_neighbours ? (point_gap){{points[0], points[1]}, share, is_sound}
                          : (point_gap){{points[q == 0], points[q == 0]}, 0, is_sound};
}

/* Each number stays between its two old values, so that a law meets no state beyond its own. It is
 * that of one point if the integrity is. */
static void carry_record(const interface_pair *pair, face_place place, point_gap gap, size_t index)
{
    const double *old = pair->from->state.point_integrity + pair->old->first_point;
    const double integrity = pair->to->state.point_integrity[pair->new->first_point + index];
    const bool is_taken[2] = {old[gap.points[0]] == integrity, old[gap.points[1]] == integrity};
    const double share = is_taken[0] == is_taken[1] ? gap.share : is_taken[1];
    const double *first = user_record(pair->old, &pair->from->state, gap.points[0]);
    const double *second = user_record(pair->old, &pair->from->state, gap.points[1]);
    double *record = user_record(pair->new, &pair->to->state, index);
    for (size_t k = 0; k < user_record_size(pair->new); k++) {
        const double smooth =
            user_value_by_cubic(pair->old, &pair->from->state, place.element, place.t, k);
        const double value =
            isnan(smooth) || is_taken[0] != is_taken[1]
                ? first[k] + share * (second[k] - first[k])
                : fmin(fmax(smooth, fmin(first[k], second[k])), fmax(first[k], second[k]));
        record[k] = integrity == 0 && k < RECORD_STATE ? 0 : value;
    }
}

static void carry_points(const interface_pair *pair)
{
    const interface *bond = pair->new;
    const double *old = pair->from->state.point_integrity + pair->old->first_point;
    for (size_t index = 0; index < bond->gauss.count / COHESIVE_POINTS; index++) {
        const point_pairs separations = cohesive_separations(bond, index, pair->to->state.x);
        for (size_t q = 0, i = COHESIVE_POINTS * index; q < COHESIVE_POINTS; q++, i++) {
            const face_place place = old_place(pair, index, bond->gauss.places[q]);
            const point_gap gap = old_points(pair, place);
            const double carried =
                gap.is_sound ? 1 : between(old[gap.points[0]], old[gap.points[1]], gap.share);
            const double by_law = gap.is_sound || bond->host != NULL
                                      ? 1
                                      : bond->glue.law->soften(&bond->glue, separations.at[q][0],
                                                               separations.at[q][1]);
            pair->to->state.point_integrity[bond->first_point + i] =
                fmin(fmin(carried, by_law), bond->gauss.initial_integrity[i]);
            if (bond->host != NULL) {
                carry_record(pair, place, gap, i);
            }
        }
    }
}

void transfer_guess(const snapshot *from, snapshot *to)
{
    for (size_t index = 0; index < to->meshed->dofs.interface_count; index++) {
        const interface_pair pair = pair_of(from, to, index);
        carry_nodes(&pair);
        carry_points(&pair);
    }
}

/* `room` is for the integrity of all nodes. */
static void carry_cohesive_nodes(const interface_pair *pair, double *room)
{
    const interface *bond = pair->new;
    const double *old = pair->from->state.integrity + pair->old->first_damage;
    for (size_t node = 0; node < bond->surface.node_count; node++) {
        const face_place place =
            old_place(pair, bond->points.at[node].element, bond->points.at[node].t);
        const size_t *nodes = pair->old->surface.elements[place.element].nodes + place.local;
        const bool is_sound = old[nodes[0]] == pair->old->initial_integrity[nodes[0]] &&
                              old[nodes[1]] == pair->old->initial_integrity[nodes[1]];
        room[bond->first_damage + node] =
            fmin(bond->initial_integrity[node],
                 is_sound ? 1 : between(old[nodes[0]], old[nodes[1]], place.share));
    }
    cohesive_update_nodes(bond, &(interface_state){.integrity = room}, &pair->to->state);
}

/* Between the nodes on both sides, or from the one that holds as the new one does. */
static void carry_nodal_slip(const interface_pair *pair, size_t node)
{
    const interface *bond = pair->new;
    const face_place place =
        old_place(pair, bond->points.at[node].element, bond->points.at[node].t);
    const size_t *nodes = pair->old->surface.elements[place.element].nodes + place.local;
    const law_state at = interface_state_at(bond, &pair->to->state, node);
    double slips[2];
    bool is_alike[2];
    size_t released = 0;
    for (size_t k = 0; k < 2; k++) {
        const law_state old = interface_state_at(pair->old, &pair->from->state, nodes[k]);
        slips[k] = interface_mean_slip(pair->old, &pair->from->state, nodes[k]);
        is_alike[k] = (old.integrity == 0) == (at.integrity == 0);
        released = old.integrity * old.bonded < 1 ? k : released;
    }
    const double share = is_alike[0] == is_alike[1] ? place.share : is_alike[1];
    pair->to->state.slip[bond->first_slip + node] =
        (slips[0] + share * (slips[1] - slips[0])) * at.bonded / at.shares[1];
    pair->to->released_slip[bond->first_slip + node] =
        pair->from->released_slip[pair->old->first_slip + nodes[released]];
}

/* For the paper's spaces. Each unknown takes the mean that its shape function weighs. */
static void carry_means(const interface_pair *pair, const space *field, bool is_slip,
                        double *unknowns)
{
    const face *surface = &pair->old->surface;
    memset(unknowns, 0, field->count * sizeof *unknowns);
    for (size_t index = 0; field->count > 0 && index < pair->new->points.count; index++) {
        const integration_point *at = &pair->new->points.at[index];
        const face_place place = old_place(pair, at->element, at->t);
        const size_t local = place.local + (place.share > 0.5);
        const law_state old = interface_state_at(
            pair->old, &pair->from->state,
            pair->old->points.are_nodes ? surface->elements[place.element].nodes[local]
                                        : place.element * (surface->order + 1) + local);
        sparse_scatter(&field->shapes, index, at->weight * (is_slip ? old.slip : old.integrity),
                       unknowns);
    }
    for (size_t k = 0; k < field->count; k++) {
        unknowns[k] = is_slip
                          ? unknowns[k] / field->weights[k]
                          : fmin(unknowns[k] / field->weights[k], pair->new->initial_integrity[k]);
    }
}

static ecbem_status carry_history(const interface_pair *pair, size_t index, message *why)
{
    const interface *bond = pair->new;
    interface_state *state = &pair->to->state;
    if (bond->is_cohesive) {
        carry_cohesive_nodes(pair, pair->to->fronts.margin);
    } else if (interface_has_fronts(bond)) {
        TRY(crack_transfer(pair->from, pair->to, index, why));
    } else if (interface_can_break(bond)) {
        carry_means(pair, &bond->damage, false, state->integrity + bond->first_damage);
    } else {
        memcpy(state->integrity + bond->first_damage, bond->initial_integrity,
               bond->damage.count * sizeof(double));
    }
    for (size_t node = 0; bond->points.are_nodes && node < bond->slip.count; node++) {
        carry_nodal_slip(pair, node);
    }
    if (!bond->points.are_nodes) {
        carry_means(pair, &bond->slip, true, state->slip + bond->first_slip);
    }
    return ECBEM_OK;
}

/* A body that nothing holds stays where its supports were. Returns the dof after them. */
static size_t carry_supports(const snapshot *from, snapshot *to, size_t part, size_t dof)
{
    const dof_map *dofs = &to->meshed->dofs;
    const boundary_mesh *old = &from->meshed->meshes[part];
    size_t nodes[MOST_SUPPORTS];
    const size_t count = supports_choose(&dofs->problems[part], nodes);
    for (size_t k = 0; k < 2 * count; k++) {
        const size_t node = nodes[k / 2];
        if (dofs->port_of[part][2 * node + k % 2] == NONE) {
            continue;
        }
        const mesh_place place = mesh_place_of_node(&to->meshed->meshes[part], node, old);
        to->state.x[dof++] =
            mesh_interpolate(old, place, from->boundaries[part].displacements + k % 2, 2);
    }
    return dof;
}

ecbem_status transfer_step(const snapshot *from, snapshot *to, message *why)
{
    const dof_map *old = &from->meshed->dofs;
    const dof_map *dofs = &to->meshed->dofs;
    memcpy(to->amplitudes, from->amplitudes, dofs->load_count * sizeof(double));
    memcpy(to->gradient, from->gradient, dofs->load_count * sizeof(double));
    memcpy(to->quantities, from->quantities, QUANTITY_COUNT * sizeof(double));
    memcpy(to->notes, from->notes, NOTE_COUNT * sizeof(double));
    memcpy(to->state.x + dofs->first_link, from->state.x + old->first_link,
           dofs->link_count * sizeof(double));
    memcpy(to->state.f + dofs->first_link, from->state.f + old->first_link,
           dofs->link_count * sizeof(double));
    transfer_guess(from, to);
    for (size_t index = 0; index < dofs->interface_count; index++) {
        const interface_pair pair = pair_of(from, to, index);
        TRY(carry_history(&pair, index, why));
    }
    for (size_t part = 0, dof = dofs->first_support; part < dofs->part_count; part++) {
        dof = carry_supports(from, to, part, dof);
    }
    crack_transfer_fronts(from, to);
    pose_transfer(from, to);
    return ECBEM_OK;
}

/* Where the values at the point t of an element come from. False if that lies in the crack. */
static bool shifted_place(const interface_pair *pair, crack_tip tip, double travel, size_t index,
                          double t, face_place *place)
{
    const double start = tip_distance(&pair->from->meshed->paths, tip);
    const double ahead =
        tip_sense(tip) * (face_distance(&pair->new->surface, index, t) - start) - travel;
    const double behind = pair->from->meshed->paths.elements[tip.element].length;
    *place = face_place_at(&pair->old->surface, start + tip_sense(tip) * fmax(ahead, -behind));
    return ahead > -behind / 2;
}

void transfer_shift(const snapshot *from, snapshot *to, crack_tip tip, double travel, double reach)
{
    const crack_paths *paths = &from->meshed->paths;
    const interface *bond = paths->elements[tip.element].bond;
    const interface_pair pair = {bond, bond, from, to};
    for (size_t along = tip.element;
         along != NONE && paths->elements[along].bond == bond && reach > 0;
         along = paths->elements[along].next) {
        const size_t index = (along - paths->elements[along].first_of_interface) / 2;
        face_place place;
        for (size_t k = 0; k <= paths->order; k++) {
            (void)shifted_place(&pair, tip, travel, index, basis_nodes(paths->order)[k], &place);
            carry_node(&pair, bond->surface.elements[index].nodes[k], place);
        }
        const point_pairs separations = cohesive_separations(bond, index, to->state.x);
        for (size_t q = 0, i = cohesive_point(bond, index); q < COHESIVE_POINTS; q++, i++) {
            const bool holds =
                shifted_place(&pair, tip, travel, index, bond->gauss.places[q], &place);
            const double by_law =
                bond->glue.law->soften(&bond->glue, separations.at[q][0], separations.at[q][1]);
            to->state.point_integrity[i] = holds ? fmin(from->state.point_integrity[i], by_law) : 0;
        }
        reach -= paths->elements[along].length;
    }
}

void transfer_pace(const snapshot *older, const snapshot *before, double stride, snapshot *now)
{
    const dof_map *dofs = &now->meshed->dofs;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t i = bond->first_dof;
             bond->is_cohesive && i < interface_node_dof(bond, bond->surface.node_count); i++) {
            now->state.x[i] += stride * (before->state.x[i] - older->state.x[i]);
        }
        if (bond->is_cohesive) {
            cohesive_soften_points(bond, &now->state, &now->state);
        }
    }
}
