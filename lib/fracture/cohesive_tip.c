#include "fracture/cohesive_tip.h"

#include "fracture/path_walk.h"

#include <string.h>

enum {
    BISECTIONS = 40,
    HELD_ELEMENTS = 2 /* after that of the tip */
};

/* The share of its toughness that a node keeps for the tip to release, per length of its element
 * over that of softening. The held nodes then span most of an element, which is the period of the
 * ripple that they must outweigh. */
static const double HELD_SHARE = 0.7;

/* A share of the softening length. On shorter elements a zone moves smoothly by itself. */
static const double FINEST_DRIVEN = 0.06;

/* With a longer tail, a law has too little toughness left near the tip to outweigh the ripple. */
static const double LONGEST_DRIVEN_TAIL = 4;

bool has_long_tail(const adhesive *glue)
{
    return adhesive_tail(glue) > LONGEST_DRIVEN_TAIL;
}

size_t cohesive_zone_span(const crack_paths *paths, const interface_state *state, crack_tip tip)
{
    const path_element *own = &paths->elements[tip.element];
    if (own->previous == NONE || own->is_short || has_long_tail(&own->bond->glue) ||
        own->length < FINEST_DRIVEN * cohesive_length(paths, state, tip)) {
        return 0;
    }
    const path_element *behind = &paths->elements[own->previous];
    for (size_t k = 0; k < paths->order; k++) {
        if (state->integrity[path_unknown(behind, k)] > 0 ||
            behind->bond->initial_integrity[behind->nodes[k]] == 0) {
            return 0;
        }
    }
    size_t span = 0;
    for (bool goes_on = true; goes_on; span++) {
        if (tip.element == NONE || !path_has_same_adhesive(own, &paths->elements[tip.element])) {
            return 0;
        }
        for (goes_on = span == 0; tip.local <= paths->order; tip.local++) {
            if (state->integrity[tip_unknown(paths, tip)] == 0) {
                return 0;
            }
            goes_on = goes_on || path_has_softened(paths, state, tip);
        }
        tip = (crack_tip){paths->elements[tip.element].next, 0};
    }
    return span;
}

bool tip_is_driven(const crack_paths *paths, const interface_state *state, crack_tip tip)
{
    return !paths->elements[tip.element].resolves_softening ||
           state->bonded[tip_unknown(paths, tip)] < 1 || cohesive_zone_span(paths, state, tip) > 0;
}

/* The integrity that has `share` of the toughness left. It spans many decades. */
static double integrity_leaving(const adhesive *glue, double mode_ratio, double share)
{
    const double wanted = share * glue->law->dissipation(glue, mode_ratio, 1, 0);
    double low = 1e-30;
    double high = 1;
    for (size_t k = 0; k < BISECTIONS; k++) {
        const double middle = sqrt(low * high);
        *(glue->law->dissipation(glue, mode_ratio, middle, 0) < wanted ? &low : &high) = middle;
    }
    return low;
}

static double mode_ratio_at(const crack_paths *paths, const interface_state *state, crack_tip place)
{
    const law_state at = path_state_at(paths, state, place);
    return adhesive_mode_ratio(&paths->elements[place.element].bond->glue, at.opening, at.sliding);
}

static double length_at_ratio(const path_element *piece, double ratio)
{
    return 1 / ((1 - ratio) / piece->softening_lengths[0] + ratio / piece->softening_lengths[1]);
}

double cohesive_length(const crack_paths *paths, const interface_state *state, crack_tip place)
{
    return length_at_ratio(&paths->elements[place.element], mode_ratio_at(paths, state, place));
}

/* That of its release rates when the step began, so that a tip's excess depends on its place alone,
 * and not on the way there. A new tip has only the jumps of its node. */
static double settled_mode_ratio(const crack_paths *paths, const snapshot *before,
                                 const interface_state *state, crack_tip tip)
{
    crack_tip at = tip;
    while (!tip_exists(paths, &before->state, at) && path_walk_back(paths, &at) &&
           state->integrity[tip_unknown(paths, at)] == 0) {
    }
    const size_t i = tip_unknown(paths, at);
    const double total = before->fronts.rates[0][i] + before->fronts.rates[1][i];
    return total > 0 ? before->fronts.rates[1][i] / total : mode_ratio_at(paths, state, tip);
}

static double held_share(const path_element *piece, double ratio)
{
    return HELD_SHARE * piece->length / length_at_ratio(piece, ratio);
}

/* The floor passes from that of the tip's node to that of the next as the tip releases it. */
static double floor_of_zone(const crack_paths *paths, const snapshot *before,
                            const interface_state *state, crack_tip tip)
{
    const path_element *piece = &paths->elements[tip.element];
    const double bonded = state->bonded[tip_unknown(paths, tip)];
    const double ratio = settled_mode_ratio(paths, before, state, tip);
    crack_tip next = tip;
    (void)path_walk_on(paths, &next);
    return integrity_leaving(&piece->bond->glue, ratio,
                             bonded * held_share(piece, ratio) +
                                 (1 - bonded) * held_share(&paths->elements[next.element], ratio));
}

static void hold_back(assembled_model *work, const interface_state *state, crack_tip tip,
                      double least)
{
    const crack_paths *paths = work->paths;
    for (size_t k = 0; k <= HELD_ELEMENTS * paths->order; k++) {
        work->floor[tip_unknown(paths, tip)] = least;
        if (!path_walk_on(paths, &tip) || state->integrity[tip_unknown(paths, tip)] == 0) {
            break;
        }
    }
}

void cohesive_tips_hold_back(assembled_model *work, const snapshot *before,
                             const interface_state *state)
{
    const crack_paths *paths = work->paths;
    memset(work->floor, 0, work->dofs->damage_count * sizeof *work->floor);
    for (crack_tip tip = {0, 0}; tip_find(paths, state, &tip); tip = tip_following(tip)) {
        const path_element *piece = &paths->elements[tip.element];
        if (piece->bond->glue.law->soften != NULL && !piece->resolves_softening) {
            hold_back(work, state, tip, 1);
        } else if (piece->resolves_softening && cohesive_zone_span(paths, state, tip) > 0) {
            hold_back(work, state, tip, floor_of_zone(paths, before, state, tip));
        }
    }
}

static double soften_between(const adhesive *glue, law_state a, law_state b, double t)
{
    return glue->law->soften(glue, a.opening + t * (b.opening - a.opening),
                             a.sliding + t * (b.sliding - a.sliding));
}

/* The share of the way from a broken node to the next at which the law gives way. */
static double breaking_place(const adhesive *glue, law_state broken, law_state holding)
{
    double low = 0;
    double high = 1;
    for (size_t k = 0; k < BISECTIONS; k++) {
        const double t = (low + high) / 2;
        *(soften_between(glue, broken, holding, t) == 0 ? &low : &high) = t;
    }
    return low;
}

/* J is the integral of the traction over the jump, from where the adhesive is sound to the tip. */
bool cohesive_tip_rates(const crack_paths *paths, const interface_state *state, crack_tip tip,
                        double rates[2])
{
    const adhesive *glue = &paths->elements[tip.element].bond->glue;
    law_state last = path_state_at(paths, state, tip);
    crack_tip behind = tip;
    const bool has_grown = path_walk_back(paths, &behind);
    if (has_grown) {
        const law_state broken = path_state_at(paths, state, behind);
        const double t = breaking_place(glue, broken, last);
        last = (law_state){.opening = broken.opening + t * (last.opening - broken.opening),
                           .sliding = broken.sliding + t * (last.sliding - broken.sliding)};
    }
    double tractions[2] = {0, 0};
    size_t count = 0;
    rates[0] = rates[1] = 0;
    for (bool goes_on = true; goes_on; count++) {
        const law_state at = path_state_at(paths, state, tip);
        const double jumps[2] = {at.opening, at.sliding};
        const double earlier[2] = {last.opening, last.sliding};
        glue = &paths->elements[tip.element].bond->glue;
        goes_on = path_has_softened(paths, state, tip) && path_walk_on(paths, &tip);
        for (size_t mode = 0; mode < 2; mode++) {
            const double traction = at.integrity * adhesive_stiffness(glue, mode) * jumps[mode];
            rates[mode] += (tractions[mode] + traction) * (earlier[mode] - jumps[mode]) / 2;
            rates[mode] = goes_on ? rates[mode] : fmax(0, rates[mode] + traction * jumps[mode] / 2);
            tractions[mode] = traction;
        }
        last = at;
    }
    return count > (has_grown ? 2 : paths->order + 1);
}

double cohesive_tip_lead(const crack_paths *paths, const interface_state *state, crack_tip tip)
{
    const path_element *own = &paths->elements[tip.element];
    const adhesive *glue = &own->bond->glue;
    /* From the length that the nodes have released to the tip's node. */
    double lead = own->length * basis_nodes(paths->order)[tip.local];
    for (size_t k = 0; k <= tip.local; k++) {
        lead -= own->weights[k];
    }
    lead +=
        own->bond->damage.weights[own->nodes[tip.local]] * state->bonded[tip_unknown(paths, tip)];
    crack_tip behind = tip;
    for (size_t k = 0; k <= paths->order && path_walk_back(paths, &behind); k++, tip = behind) {
        const double *places = basis_nodes(paths->order) + behind.local;
        const law_state broken = path_state_at(paths, state, behind);
        const double gap = paths->elements[behind.element].length * (places[1] - places[0]);
        if (soften_between(glue, broken, broken, 0) == 0) {
            return lead -
                   gap * (1 - breaking_place(glue, broken, path_state_at(paths, state, tip)));
        }
        lead -= gap;
    }
    return 0;
}
