#include "fracture/crack_front.h"

#include "fracture/release.h"

/* An advance never releases more than the energy at the tip over this. */
static const double NEGLIGIBLE_DRIVE = 1e-4;

/* A process zone, or an open stretch ahead of a tip, over more elements than these is resolved and
 * needs no help. */
enum {
    RESOLVED_ZONE = 3,
    RESOLVED_OPENING = 10
};

/* The nodes of an element differ in weight and stiffness, and the strongest would trap a crack. So
 * a front is shifted by an element's worth of nodes, its stride, which evens that out. */
typedef struct front {
    window near;
    size_t behind; /* the broken nodes that the window starts with */
    size_t stride;
} front;

/* Takes in the broken nodes behind the tip that have an integrity in `sound`. */
static size_t first_of_window(front *tip, const double *integrity, const double *sound, size_t node,
                              bool forward)
{
    const interface *bond = tip->near.bond;
    for (tip->behind = 0; tip->behind < bond->surface.order; tip->behind++) {
        const size_t back = front_neighbour(bond, node, !forward);
        if (back == NONE || integrity[back] > 0 || sound[back] == 0) {
            break;
        }
        node = back;
    }
    return node;
}

/* The pressed zone ahead of a tip moves with it, so the window also takes the nodes within a stride
 * of where that zone starts. */
static void watch_contact(const assembled_model *work, front *tip, size_t node, bool forward)
{
    window *near = &tip->near;
    const interface *bond = near->bond;
    const double *integrity = near->now->state.integrity + bond->first_damage;
    size_t ahead[RESOLVED_OPENING * MAX_ORDER];
    size_t count = 0;
    size_t pressed = NONE;
    for (; node != NONE && integrity[node] > 0 && count < RESOLVED_OPENING * bond->surface.order;
         node = front_neighbour(bond, node, forward)) {
        if (pressed == NONE &&
            isinf(work->contact.linear->lines[interface_node_dof(bond, node)].stiffness)) {
            pressed = count;
        }
        ahead[count++] = node;
    }
    near->watched = 0;
    for (size_t k = near->count - tip->behind; pressed != NONE && k < count; k++) {
        if (k + tip->stride >= pressed && k < pressed + tip->stride) {
            near->nodes[near->count + near->watched++] = ahead[k];
        }
    }
}

/* Most of a ligament must stay, or the rest would be a hinge that releases any energy. */
static void find_front(const assembled_model *work, const interface *bond, const snapshot *now,
                       const double *sound, size_t node, bool forward, front *tip)
{
    const double *integrity = now->state.integrity + bond->first_damage;
    const size_t order = bond->surface.order;
    size_t softened = 0;
    size_t beyond = 0;
    for (size_t at = node; at != NONE && integrity[at] > 0 && beyond <= 2 * order &&
                           softened <= RESOLVED_ZONE * order;
         at = front_neighbour(bond, at, forward)) {
        ++*(beyond == 0 && integrity[at] < bond->initial_integrity[at] ? &softened : &beyond);
    }
    tip->stride = beyond == 0 ? 0 : (beyond - 1) / 2;
    tip->near.bond = bond;
    tip->near.now = now;
    size_t next = first_of_window(tip, integrity, sound, node, forward);
    tip->near.count = tip->behind + (tip->stride == 0 ? 0 : softened + tip->stride);
    for (size_t place = 0; place < tip->near.count; place++) {
        tip->near.nodes[place] = next;
        next = front_neighbour(bond, next, forward);
    }
    watch_contact(work, tip, node, forward);
}

/* The pattern of damage moves forward by `shift` nodes. */
static release advance(const assembled_model *work, const front *tip, size_t shift, double *target)
{
    for (size_t place = 0; place < tip->near.count; place++) {
        const double arriving =
            place < tip->behind + shift ? 0 : window_integrity(&tip->near, place - shift);
        const double present = window_integrity(&tip->near, place);
        target[place] = arriving == 0 || tip->near.bond->glue.law->soften != NULL
                            ? fmin(present, arriving)
                            : present;
    }
    return window_release(work, &tip->near, target);
}

/* It moves back by `shift` nodes, but mends none beyond `sound`. */
static release retreat(const assembled_model *work, const front *tip, size_t shift,
                       const double *sound, double *target)
{
    for (size_t place = 0; place < tip->near.count; place++) {
        const double arriving =
            place + shift < tip->near.count ? window_integrity(&tip->near, place + shift) : 1;
        target[place] = fmax(window_integrity(&tip->near, place),
                             fmin(arriving, sound[tip->near.nodes[place]]));
    }
    return window_release(work, &tip->near, target);
}

/* The strides ahead and behind are weighed so as to centre on the next node's break. The slip that
 * a broken point had is gone, so a plastic front looks ahead only, for any shift that pays. */
static release drive_front(const assembled_model *work, const front *tip)
{
    const interface *bond = tip->near.bond;
    double target[WINDOW_NODES];
    release ahead = advance(work, tip, tip->stride, target);
    for (size_t shift = 1; bond->slip.count > 0 && shift < tip->stride; shift++) {
        const release shorter = advance(work, tip, shift, target);
        ahead = shorter.driving > ahead.driving ? shorter : ahead;
    }
    if (bond->slip.count > 0 || tip->behind < tip->stride) {
        return ahead;
    }
    const release behind = retreat(work, tip, tip->stride, bond->initial_integrity, target);
    const double share = 0.5 - 0.5 / (double)tip->stride;
    return (release){ahead.driving + share * (behind.driving - ahead.driving),
                     ahead.mode_ratio + share * (behind.mode_ratio - ahead.mode_ratio)};
}

static release drive_point(const interface *bond, law_state at, double stored)
{
    if (bond->glue.law->soften != NULL ||
        stored < fmin(bond->glue.fracture_energy, bond->glue.fracture_energy_2) / 4) {
        return (release){0};
    }
    const double mode_ratio = adhesive_mode_ratio(&bond->glue, at.opening, at.sliding - at.slip);
    return (release){stored / adhesive_toughness(&bond->glue, mode_ratio), mode_ratio};
}

/* A softening point that a front overruns within a step is seen only in the wake, where opening
 * prevails. The front's own mode ratio says better what it has dissipated. */
static void mark_wake(assembled_model *work, const front *tip, const snapshot *before, size_t node,
                      bool forward, double mode_ratio)
{
    const interface *bond = tip->near.bond;
    for (node = front_neighbour(bond, node, !forward); node != NONE;
         node = front_neighbour(bond, node, !forward)) {
        const size_t i = bond->first_damage + node;
        if (tip->near.now->state.integrity[i] > 0 || before->state.integrity[i] == 0) {
            break;
        }
        work->path.mode_ratio[i] = mode_ratio;
    }
}

ecbem_status crack_front_drive(assembled_model *work, const interface *bond, const snapshot *before,
                               const snapshot *now, message *why)
{
    const double *integrity = now->state.integrity + bond->first_damage;
    for (size_t node = 0; node < bond->damage.count; node++) {
        work->driving[bond->first_damage + node] = 0;
        if (integrity[node] == 0) {
            continue;
        }
        const law_state at = interface_state_at(bond, &now->state, node);
        const double stored = law_driving_energy(&bond->glue, at);
        release best = drive_point(bond, at, stored);
        for (int side = 0; side < 2 && stored > NEGLIGIBLE_DRIVE * bond->glue.fracture_energy;
             side++) {
            if (front_is_tip(bond, integrity, node, side == 0)) {
                front tip;
                find_front(work, bond, now, bond->initial_integrity, node, side == 0, &tip);
                TRY(window_measure(work, &tip.near, why));
                const release found = tip.stride == 0 ? best : drive_front(work, &tip);
                if (bond->glue.law->soften != NULL && found.driving > 0) {
                    mark_wake(work, &tip, before, node, side == 0, found.mode_ratio);
                }
                best = found.driving > best.driving ? found : best;
            }
        }
        work->driving[bond->first_damage + node] = best.driving;
        if (best.driving > 1) {
            work->path.mode_ratio[bond->first_damage + node] = best.mode_ratio;
        }
    }
    return ECBEM_OK;
}

typedef struct front_move {
    double promise; /* above 1 if it lowers the energy */
    size_t count;
    size_t unknowns[WINDOW_NODES];
    double target[WINDOW_NODES];
} front_move;

static void consider(const front *tip, double promise, const double *target, front_move *best)
{
    if (promise > best->promise) {
        best->promise = promise;
        best->count = tip->near.count;
        for (size_t place = 0; place < best->count; place++) {
            best->unknowns[place] = tip->near.bond->first_damage + tip->near.nodes[place];
            best->target[place] = target[place];
        }
    }
}

static ecbem_status weigh_moves(assembled_model *work, front *tip, const double *earlier,
                                front_move *best, message *why)
{
    double target[WINDOW_NODES];
    TRY(window_measure(work, &tip->near, why));
    for (size_t shift = 1; shift <= tip->stride; shift++) {
        consider(tip, advance(work, tip, shift, target).driving, target, best);
    }
    for (size_t shift = 1; shift <= tip->behind; shift++) {
        consider(tip, 1 / retreat(work, tip, shift, earlier, target).driving, target, best);
    }
    return ECBEM_OK;
}

ecbem_status crack_front_move(assembled_model *work, const snapshot *before, const snapshot *now,
                              double *integrity, bool *moved, message *why)
{
    const dof_map *dofs = work->dofs;
    front_move best = {.promise = 1};
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        const double *earlier = before->state.integrity + bond->first_damage;
        for (size_t k = 0; interface_has_fronts(bond) && k < 2 * bond->damage.count; k++) {
            if (front_is_tip(bond, now->state.integrity + bond->first_damage, k / 2, k % 2 == 0)) {
                front tip;
                find_front(work, bond, now, earlier, k / 2, k % 2 == 0, &tip);
                TRY(weigh_moves(work, &tip, earlier, &best, why));
            }
        }
    }
    for (size_t place = 0; place < best.count; place++) {
        integrity[best.unknowns[place]] = best.target[place];
    }
    *moved = best.count > 0;
    return ECBEM_OK;
}
