#include "fracture/zone_energy.h"

#include "fracture/path_walk.h"

enum {
    /* Beyond the zone, where open nodes give way to closed ones and so add to Betti's sum. */
    ELASTIC_ELEMENTS = 3,
    SAMPLES_PER_NODE = 8
};

/* Contact pressure counts, and friction does not. */
static void tractions_of(const crack_paths *paths, const interface_state *state, crack_tip at,
                         law_state own, double tractions[2])
{
    const path_element *piece = &paths->elements[at.element];
    const interface *bond = piece->bond;
    const size_t node = piece->nodes[at.local];
    tractions[0] = state->f[interface_node_dof(bond, node)] / bond->surface.nodes[node].weight;
    tractions[1] = own.integrity * own.shares[1] * bond->glue.tangential_stiffness * own.sliding;
}

/* At `distance` from the start of an element, along its path. */
static void jumps_at(const crack_paths *paths, const interface_state *state, size_t index,
                     double distance, double jumps[2])
{
    const path_element *piece = &paths->elements[index];
    while (distance < 0 && piece->previous != NONE) {
        piece = &paths->elements[index = piece->previous];
        distance += piece->length;
    }
    while (distance > piece->length && piece->next != NONE) {
        distance -= piece->length;
        piece = &paths->elements[index = piece->next];
    }
    double shapes[MAX_NODES];
    basis_values(paths->order, fmin(fmax(distance / piece->length, -0.5), 1), shapes);
    jumps[0] = jumps[1] = 0;
    for (size_t k = 0; k <= paths->order; k++) {
        const law_state at = path_state_at(paths, state, (crack_tip){index, k});
        jumps[0] += shapes[k] * at.opening;
        jumps[1] += shapes[k] * at.sliding;
    }
}

/* Betti's theorem between the solution and its copy at a distance H gives the J that the bodies
 * see, whatever the nodes of the zone do: the sum of w t (jump(x - H) - jump(x + H)) / 2 H. This
 * adds one of the two terms for one element, whose last node counts with the next. */
static void add_betti(const crack_paths *paths, const interface_state *state, size_t index,
                      double shift, double rates[2])
{
    const path_element *piece = &paths->elements[index];
    for (crack_tip at = {index, 0}; at.local < paths->order; at.local++) {
        const double behind =
            at.local > 0 ? 0
                         : paths->elements[piece->previous == NONE ? index : piece->previous]
                               .weights[paths->order];
        double tractions[2];
        double jumps[2];
        tractions_of(paths, state, at, path_state_at(paths, state, at), tractions);
        jumps_at(paths, state, index, piece->length * basis_nodes(paths->order)[at.local] + shift,
                 jumps);
        for (size_t mode = 0; mode < 2; mode++) {
            rates[mode] -=
                (piece->weights[at.local] + behind) * tractions[mode] * jumps[mode] / (2 * shift);
        }
    }
}

static bool is_sound(const crack_paths *paths, const interface_state *state,
                     const path_element *like, size_t index)
{
    bool is_whole = index != NONE && path_has_same_adhesive(like, &paths->elements[index]);
    for (crack_tip at = {index, 0}; is_whole && at.local <= paths->order; at.local++) {
        is_whole =
            state->integrity[tip_unknown(paths, at)] > 0 && !path_has_softened(paths, state, at);
    }
    return is_whole;
}

/* The nodal forces beside a tip are right for an advance of this length only. */
static double size_at_tip(const crack_paths *paths, const interface_state *state, crack_tip tip)
{
    const path_element *own = &paths->elements[tip.element];
    const double progress =
        ((double)tip.local + 1 - state->bonded[tip_unknown(paths, tip)]) / (double)paths->order;
    const double behind = paths->elements[own->previous].length;
    const double ahead = paths->elements[own->next].length;
    return own->length *
           sqrt(pow(behind / own->length, 1 - progress) * pow(ahead / own->length, progress));
}

/* What a point has dissipated on its way through some states, and the last of those. */
typedef struct passage {
    double energy;
    law_state last;
} passage;

/* At the mode ratio of the mean jump, since that of a node which has hardly moved is noise. */
static passage pass_to(const adhesive *glue, passage from, law_state to)
{
    const double ratio =
        adhesive_mode_ratio(glue, from.last.opening + to.opening, from.last.sliding + to.sliding);
    return (passage){
        from.energy + glue->law->dissipation(glue, ratio, from.last.integrity, to.integrity), to};
}

/* Through the jumps on the way to those of `to`, with the damage that the law gives for each. */
static passage soften_to(const adhesive *glue, passage from, law_state to)
{
    for (size_t k = SAMPLES_PER_NODE; k > 0 && from.last.integrity > 0; k--) {
        law_state next = from.last;
        next.opening += (to.opening - next.opening) / (double)k;
        next.sliding += (to.sliding - next.sliding) / (double)k;
        next.integrity = fmin(next.integrity, glue->law->soften(glue, next.opening, next.sliding));
        from = pass_to(glue, from, next);
    }
    return from;
}

/* What a point dissipates as the zone passes over it. That is read from the jumps alone, which
 * change smoothly while the tip goes from node to node. */
static double zone_toughness(const crack_paths *paths, const interface_state *state, crack_tip tip)
{
    const adhesive *glue = &paths->elements[tip.element].bond->glue;
    size_t count = 2 * paths->order;
    while (path_has_softened(paths, state, tip) && path_walk_on(paths, &tip)) {
        count++;
    }
    passage way = {0, path_state_at(paths, state, tip)};
    for (; count > 0 && path_walk_back(paths, &tip); count--) {
        way = soften_to(glue, way, path_state_at(paths, state, tip));
    }
    law_state broken = way.last;
    broken.integrity = 0;
    return pass_to(glue, way, broken).energy;
}

double cohesive_zone_balance(const crack_paths *paths, const interface_state *state, crack_tip tip,
                             size_t span, double rates[2])
{
    rates[0] = rates[1] = 0;
    const path_element *own = &paths->elements[tip.element];
    const double shift = size_at_tip(paths, state, tip);
    size_t index = tip.element;
    add_betti(paths, state, own->previous, shift, rates);
    for (size_t k = 1; k < span || (k < span + ELASTIC_ELEMENTS &&
                                    is_sound(paths, state, own, paths->elements[index].next));
         k++, index = paths->elements[index].next) {
        add_betti(paths, state, index, -shift, rates);
        add_betti(paths, state, index, shift, rates);
    }
    /* Over linear springs the terms cancel, but for this one at their start. */
    const path_element *last = &paths->elements[index];
    add_betti(paths, state, index, -(last->length + paths->elements[last->previous].length) / 2,
              rates);
    rates[0] = fmax(rates[0], 0);
    rates[1] = fmax(rates[1], 0);
    return zone_toughness(paths, state, tip);
}

/* A point that passes through the zone of one state, from its sound end. */
typedef struct traveller {
    const interface_state *state;
    size_t start; /* its first node, to which a ring leads back */
    crack_tip place;
    passage way;
} traveller;

/* What it has dissipated when it is down to `integrity`. */
static double travel_to(const crack_paths *paths, traveller *own, double integrity)
{
    const adhesive *glue = &paths->elements[own->place.element].bond->glue;
    law_state next = own->way.last;
    for (crack_tip ahead = own->place;
         own->way.last.integrity > integrity && path_walk_back(paths, &ahead); own->place = ahead) {
        next = path_state_at(paths, own->state, ahead);
        if (next.integrity < integrity || tip_unknown(paths, ahead) == own->start) {
            break;
        }
        own->way = pass_to(glue, own->way, next);
    }
    next.integrity = integrity;
    return pass_to(glue, own->way, next).energy;
}

/* The zone changes as it moves. Both ends of a node's step are valued on the mean of the two zones,
 * so that what it dissipated earlier stays as it was. */
static double spent_at(const crack_paths *paths, traveller pair[2], double integrity)
{
    return (travel_to(paths, &pair[0], integrity) + travel_to(paths, &pair[1], integrity)) / 2;
}

double cohesive_zone_surplus(const assembled_model *work, const interface_state *before,
                             const interface_state *now, crack_tip tip)
{
    const crack_paths *paths = work->paths;
    const path_element *own = &paths->elements[tip.element];
    crack_tip at = tip;
    while (path_has_softened(paths, now, at)) {
        if (!path_walk_on(paths, &at) || paths->elements[at.element].bond != own->bond) {
            return 0;
        }
    }
    if (now->integrity[tip_unknown(paths, at)] == 0) {
        return 0;
    }
    const size_t start = tip_unknown(paths, at);
    traveller old[2] = {{before, start, at, {0, path_state_at(paths, before, at)}},
                        {now, start, at, {0, path_state_at(paths, now, at)}}};
    traveller new[2] = {old[0], old[1]};
    double surplus = 0;
    double released = 0;
    /* A crack that began in this step has no earlier tip, and its path may be a ring. */
    while (!tip_exists(paths, before, at)) {
        if (!path_walk_back(paths, &at) || paths->elements[at.element].bond != own->bond ||
            before->integrity[tip_unknown(paths, at)] == 0 || tip_unknown(paths, at) == start) {
            return 0;
        }
        const size_t i = tip_unknown(paths, at);
        const size_t node = paths->elements[at.element].nodes[at.local];
        const double weight = own->bond->damage.weights[node];
        const double left = now->integrity[i] == 0 ? 0 : now->bonded[i];
        released += weight * (before->bonded[i] - left);
        surplus += weight * ((left == 0 ? 0 : left * spent_at(paths, new, now->integrity[i])) -
                             before->bonded[i] * spent_at(paths, old, before->integrity[i])) -
                   node_dissipation(own->bond, node, before, &work->path, now);
    }
    const double toughness =
        (zone_toughness(paths, before, at) + zone_toughness(paths, now, tip)) / 2;
    return released <= 0 ? 0 : surplus + released * toughness;
}
