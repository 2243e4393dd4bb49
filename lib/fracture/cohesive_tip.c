#include "fracture/cohesive_tip.h"

#include "fracture/path_walk.h"
#include "fracture/zone_size.h"
#include "interface/cohesive_element.h"
#include "interface/user/user_points.h"

#include <string.h>

enum {
    BISECTIONS = 40
};

/* How to tell whether a separation breaks the adhesive at a tip. */
typedef struct breaking_test {
    const adhesive *glue;
    double limit; /* of the driving energy, for a user law; or NAN */
} breaking_test;

/* A user law breaks where the traction of its first point that holds would reach 0, and no later
 * than the point behind that did. */
static breaking_test test_at(const crack_paths *paths, const interface_state *state, crack_tip tip)
{
    const interface *bond = paths->elements[tip.element].bond;
    breaking_test test = {&bond->glue, NAN};
    const size_t previous = paths->elements[tip.element].previous;
    size_t index =
        previous != NONE && paths->elements[previous].bond == bond ? previous : tip.element;
    for (size_t count = 0;
         bond->host != NULL && index != NONE && paths->elements[index].bond == bond && count < 3;
         count++, index = paths->elements[index].next) {
        for (size_t q = 0; q < COHESIVE_POINTS; q++) {
            const size_t i = zone_point(paths, index, q) - bond->first_point;
            const point_pairs all = cohesive_separations(bond, i / COHESIVE_POINTS, state->x);
            const point d = {all.at[i % COHESIVE_POINTS][0], all.at[i % COHESIVE_POINTS][1]};
            const double energy =
                law_driving_energy(&bond->glue, (law_state){.opening = d.x, .sliding = d.y});
            if (state->point_integrity[bond->first_point + i] > 0) {
                test.limit =
                    fmin(test.limit, energy * pow(1 + user_reach_to_break(bond, state, i, d), 2));
                return test;
            }
            test.limit = energy;
        }
    }
    return test;
}

static bool breaks_between(breaking_test test, law_state a, law_state b, double t)
{
    const law_state at = {.opening = a.opening + t * (b.opening - a.opening),
                          .sliding = a.sliding + t * (b.sliding - a.sliding)};
    return isnan(test.limit) ? test.glue->law->soften(test.glue, at.opening, at.sliding) == 0
                             : law_driving_energy(test.glue, at) >= test.limit;
}

/* The share of the way from a broken node to the next at which the law gives way. */
static double breaking_place(breaking_test test, law_state broken, law_state holding)
{
    double low = 0;
    double high = 1;
    for (size_t k = 0; k < BISECTIONS; k++) {
        const double t = (low + high) / 2;
        *(breaks_between(test, broken, holding, t) ? &low : &high) = t;
    }
    return low;
}

/* J is the integral of the traction over the jump, from where the adhesive is sound to the tip. */
bool cohesive_tip_rates(const crack_paths *paths, const interface_state *state, crack_tip tip,
                        double rates[2])
{
    law_state last = path_state_at(paths, state, tip);
    crack_tip behind = tip;
    const bool has_grown = path_walk_back(paths, &behind);
    if (has_grown) {
        const law_state broken = path_state_at(paths, state, behind);
        const double t = breaking_place(test_at(paths, state, tip), broken, last);
        last = (law_state){.opening = broken.opening + t * (last.opening - broken.opening),
                           .sliding = broken.sliding + t * (last.sliding - broken.sliding)};
    }
    double tractions[2] = {0, 0};
    size_t count = 0;
    rates[0] = rates[1] = 0;
    for (bool goes_on = true; goes_on; count++) {
        const law_state at = path_state_at(paths, state, tip);
        const double jumps[2] = {fmax(at.opening, 0), at.sliding};
        const double earlier[2] = {fmax(last.opening, 0), last.sliding};
        const path_element *piece = &paths->elements[tip.element];
        const size_t node = piece->nodes[tip.local];
        goes_on = path_has_softened(paths, state, tip) && path_walk_on(paths, &tip);
        for (size_t mode = 0; mode < 2; mode++) {
            const double traction =
                jumps[mode] == 0 ? 0 : interface_adhesive_traction(piece->bond, state, node, mode);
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
    const breaking_test test = test_at(paths, state, tip);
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
        if (breaks_between(test, broken, broken, 0)) {
            return lead -
                   gap * (1 - breaking_place(test, broken, path_state_at(paths, state, tip)));
        }
        lead -= gap;
    }
    return 0;
}
