#include "fracture/cohesive_tip.h"

#include "fracture/path_walk.h"

#include <string.h>

enum {
    BISECTIONS = 40
};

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
            const double traction =
                at.integrity * at.shares[mode] * adhesive_stiffness(glue, mode) * jumps[mode];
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
