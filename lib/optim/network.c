#include "optim/network.h"

#include <math.h>

/* Relative to the channel's scale. Rounding grows with it, and the error falls with it. */
static const double REDUNDANT_STIFFNESS = 1e4;
/* An anchor's force counts as none below this share of the other forces, or of the magnitude. */
static const double ANCHOR_FORCE_SHARE = 1e-5;
static const double ANCHOR_NOISE = 1e-10;
/* In a mechanism that displacements drive, every force is rounding. */
static const double MECHANISM_NOISE = 1e-7;

ecbem_status network_create(const linear_system *system, const bool *redundant, size_t mode_count,
                            const sparse_rows *mode_rows, double reach, arena *pool, network *net,
                            message *why)
{
    *net = (network){.system = system,
                     .redundant = redundant,
                     .reach = reach,
                     .is_forced = true,
                     .anchors_are_stale = true};
    TRY_ALLOCATE(why, pool, net->channels, system->size);
    TRY_ALLOCATE(why, pool, net->branches, system->size);
    TRY_ALLOCATE(why, pool, net->x, system->size);
    TRY_ALLOCATE(why, pool, net->f, system->size);
    TRY_ALLOCATE(why, pool, net->restrained, system->size);
    TRY_ALLOCATE(why, pool, net->drift, system->size);
    TRY_ALLOCATE(why, pool, net->scratch, system->size);
    TRY(free_modes_create(mode_count, mode_rows, pool, &net->modes, why));
    return tableau_create(system, pool, &net->table, why);
}

static law_line spring_at(const network *net, size_t index, double stiffness, double rest)
{
    if (isinf(stiffness) && net->redundant[index]) {
        stiffness = REDUNDANT_STIFFNESS * net->system->scales[index] * net->system->scales[index];
    }
    return (law_line){.stiffness = stiffness,
                      .offset = isinf(stiffness) ? rest : -stiffness * rest};
}

law_line network_line(const network *net, size_t index)
{
    const channel *law = &net->channels[index];
    const branch on = net->branches[index];
    const double direction = on == BRANCH_FORWARD ? 1 : on == BRANCH_BACKWARD ? -1 : 0;
    switch (law->kind) {
    case CHANNEL_BOUND:
        return spring_at(net, index, on == BRANCH_HELD ? INFINITY : law->stiffness, 0);
    case CHANNEL_SLIDER: {
        if (direction == 0) {
            return spring_at(net, index, law->stiffness, law->centre);
        }
        const double share = 1 / (1 + law->hardening / law->stiffness);
        return (law_line){.stiffness = share * law->hardening,
                          .offset = share * direction * law->limit};
    }
    case CHANNEL_FRICTION:
        if (on == BRANCH_HELD) {
            return spring_at(net, index, INFINITY, law->centre);
        }
        return (law_line){.coupling = -direction * law->limit, .partner = law->partner};
    case CHANNEL_ANCHOR:
        return spring_at(net, index, on == BRANCH_HELD ? net->system->ground[index] : 0,
                         law->centre);
    default:
        return spring_at(net, index, law->stiffness, 0);
    }
}

double network_slip(const network *net, size_t index)
{
    const channel *law = &net->channels[index];
    const bool slides =
        net->branches[index] == BRANCH_FORWARD || net->branches[index] == BRANCH_BACKWARD;
    return slides ? net->x[index] - net->f[index] / law->stiffness : law->centre;
}

bool network_has_friction(const network *net)
{
    for (size_t i = 0; i < net->system->size; i++) {
        if (net->channels[i].kind == CHANNEL_FRICTION) {
            return true;
        }
    }
    return false;
}

void network_drop_anchors(network *net, bool may_lift)
{
    const size_t size = net->system->size;
    for (size_t i = 0; net->modes.count > 0 && i < size; i++) {
        const bool restrains = (net->channels[i].kind != CHANNEL_ANCHOR || !may_lift) &&
                               net->table.lines[i].stiffness > 0;
        net->anchors_are_stale = net->anchors_are_stale || restrains != net->restrained[i];
        net->restrained[i] = restrains;
    }
    if (!net->anchors_are_stale) {
        return;
    }
    double *preference = net->scratch;
    for (size_t i = 0; i < size; i++) {
        preference[i] = 0;
        if (net->channels[i].kind == CHANNEL_ANCHOR && !net->restrained[i]) {
            /* An anchor that is down stays down while it serves. */
            preference[i] = net->branches[i] == BRANCH_HELD ? 10 : 1;
            net->branches[i] = BRANCH_FREE;
        }
    }
    for (size_t remaining = free_modes_search(&net->modes, net->restrained); remaining > 0;
         remaining--) {
        const size_t anchor = free_modes_stop_one(&net->modes, remaining, preference);
        if (anchor != NONE) {
            net->branches[anchor] = BRANCH_HELD;
        }
    }
    for (size_t i = 0; i < size; i++) {
        if (net->channels[i].kind == CHANNEL_ANCHOR) {
            tableau_set(&net->table, i, network_line(net, i));
        }
    }
    net->anchors_are_stale = false;
}

static double magnitude_with(const network *net, const double *x, const double *f)
{
    double largest = net->largest;
    for (size_t i = 0; i < net->system->size; i++) {
        const double scale = net->system->scales[i];
        const double size = fabs(x[i]) * scale + fabs(f[i]) / scale;
        /* Written so that a NaN is passed on. */
        largest = size <= largest || isnan(largest) ? largest : size;
    }
    return largest;
}

double network_magnitude(const network *net)
{
    return magnitude_with(net, net->x, net->f);
}

void network_recall(network *net, const double *x, const double *f)
{
    net->largest = net->largest == 0 ? magnitude_with(net, x, f) : net->largest;
}

bool network_is_adrift(const network *net, bool was_dragged)
{
    double on_anchors = 0;
    double on_others = 0;
    for (size_t i = 0; net->modes.count > 0 && i < net->system->size; i++) {
        double *largest = net->channels[i].kind == CHANNEL_ANCHOR ? &on_anchors : &on_others;
        const double force = fabs(net->f[i]) / net->system->scales[i];
        *largest = force > *largest ? force : *largest;
    }
    if (was_dragged && !net->is_forced &&
        fmax(on_anchors, on_others) < MECHANISM_NOISE * network_magnitude(net)) {
        return false;
    }
    return on_anchors > ANCHOR_FORCE_SHARE * on_others + ANCHOR_NOISE * net->largest &&
           on_anchors > 1e-4 * ANCHOR_NOISE * network_magnitude(net);
}

void network_forget(network *net)
{
    net->largest = 0;
    net->anchors_are_stale = true;
}
