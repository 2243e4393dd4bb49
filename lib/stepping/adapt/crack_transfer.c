#include "stepping/adapt/crack_transfer.h"

#include "fracture/tip.h"
#include "interface/faces/face_place.h"

#include <string.h>

/* A smaller share of a node is what the quadrature of a curve leaves of none. */
static const double SLIVER = 1e-4;

/* Between two distances. One that runs backwards takes its length away. */
typedef struct crack_stretch {
    double from;
    double to;
} crack_stretch;

typedef struct crack_list {
    arena pool;
    size_t count;
    crack_stretch *at;
} crack_list;

/* The part of an element that its node `local` stands for. */
static crack_stretch cell_of(const face *surface, size_t index, size_t local)
{
    const double *weights = basis_weights(surface->order);
    double t = 0;
    for (size_t k = 0; k < local; k++) {
        t += weights[k];
    }
    return (crack_stretch){
        face_distance(surface, index, t),
        face_distance(surface, index, local == surface->order ? 1 : t + weights[local])};
}

/* A node at the edge of a flaw has adhesive on one side only. */
static bool is_glued(const interface *bond, size_t index, size_t local)
{
    const size_t *nodes = bond->surface.elements[index].nodes;
    return bond->initial_integrity[nodes[local]] > 0 &&
           bond->initial_integrity[nodes[local == 0 ? 1 : local - 1]] > 0;
}

static ecbem_status add_stretch(crack_list *cracks, crack_stretch added, message *why)
{
    if (cracks->count > 0 && cracks->at[cracks->count - 1].to == added.from) {
        cracks->at[cracks->count - 1].to = added.to;
        return ECBEM_OK;
    }
    TRY_GROW(why, &cracks->pool, cracks->at, cracks->count + 1);
    cracks->at[cracks->count++] = added;
    return ECBEM_OK;
}

double tip_distance(const crack_paths *paths, crack_tip tip)
{
    const path_element *piece = &paths->elements[tip.element];
    const double t = basis_nodes(paths->order)[tip.local];
    return face_distance(&piece->bond->surface, (tip.element - piece->first_of_interface) / 2,
                         tip_sense(tip) > 0 ? t : 1 - t);
}

/* From the last broken node to where the tip acts. */
static crack_stretch stretch_of_tip(const snapshot *step, crack_tip tip)
{
    const crack_paths *paths = &step->meshed->paths;
    const path_element *piece = &paths->elements[tip.element];
    double released = step->fronts.lead[tip_unknown(paths, tip)];
    for (size_t k = tip.local; k <= tip_last_local(paths, tip); k++) {
        released += piece->bond->damage.weights[piece->nodes[k]] *
                    (1 - step->state.bonded[path_unknown(piece, k)]);
    }
    double behind = piece->bond->damage.weights[piece->nodes[tip.local]];
    for (size_t k = 0; k <= tip.local; k++) {
        behind -= piece->weights[k];
    }
    const double start = tip_distance(paths, (crack_tip){tip.element, 0}) - tip_sense(tip) * behind;
    return tip_sense(tip) > 0 ? (crack_stretch){start, start + released}
                              : (crack_stretch){start - released, start};
}

static ecbem_status list_cracks(const snapshot *step, const interface *bond, crack_list *cracks,
                                message *why)
{
    const face *surface = &bond->surface;
    const crack_paths *paths = &step->meshed->paths;
    for (size_t index = 0; index < surface->element_count; index++) {
        for (size_t k = 0; k <= surface->order; k++) {
            if (step->state.integrity[bond->first_damage + surface->elements[index].nodes[k]] ==
                    0 ||
                !is_glued(bond, index, k)) {
                TRY(add_stretch(cracks, cell_of(surface, index, k), why));
            }
        }
    }
    for (crack_tip tip = {0, 0}; tip_find(paths, &step->state, &tip); tip = tip_following(tip)) {
        TRY(paths->elements[tip.element].bond == bond
                ? add_stretch(cracks, stretch_of_tip(step, tip), why)
                : ECBEM_OK);
    }
    return ECBEM_OK;
}

static double cracked_share(const crack_list *cracks, crack_stretch cell)
{
    double length = 0;
    for (const crack_stretch *crack = cracks->at; crack < cracks->at + cracks->count; crack++) {
        length +=
            fmin(fmax(crack->to, cell.from), cell.to) - fmin(fmax(crack->from, cell.from), cell.to);
    }
    return length / (cell.to - cell.from);
}

/* A tip releases the last two nodes of an interface together. */
static void join_ends(const crack_paths *paths, const interface *bond, double *bonded)
{
    for (size_t index = 0; index < paths->count; index++) {
        const path_element *piece = &paths->elements[index];
        if (piece->bond == bond &&
            tip_last_local(paths, (crack_tip){index, paths->order - 1}) == paths->order) {
            const size_t *pair = piece->nodes + paths->order - 1;
            const double *weights = bond->damage.weights;
            if (bonded[pair[0]] < bonded[pair[1]]) {
                bonded[pair[0]] = bonded[pair[1]] =
                    (weights[pair[0]] * bonded[pair[0]] + weights[pair[1]] * bonded[pair[1]]) /
                    (weights[pair[0]] + weights[pair[1]]);
            }
        }
    }
}

static void release_nodes(const crack_list *cracks, const interface *bond, snapshot *to)
{
    const face *surface = &bond->surface;
    double *bonded = to->state.bonded + bond->first_damage;
    for (size_t node = 0; node < surface->node_count; node++) {
        bonded[node] = 1;
    }
    for (size_t index = 0; index < surface->element_count; index++) {
        for (size_t k = 0; k <= surface->order; k++) {
            const face_element *piece = &surface->elements[index];
            bonded[piece->nodes[k]] -= is_glued(bond, index, k)
                                           ? cracked_share(cracks, cell_of(surface, index, k)) *
                                                 piece->weights[k] /
                                                 bond->damage.weights[piece->nodes[k]]
                                           : 0;
        }
    }
    for (size_t node = 0; node < surface->node_count; node++) {
        bonded[node] = bonded[node] < SLIVER ? 0 : bonded[node] > 1 - SLIVER ? 1 : bonded[node];
    }
    join_ends(&to->meshed->paths, bond, bonded);
    for (size_t node = 0; node < surface->node_count; node++) {
        to->state.integrity[bond->first_damage + node] =
            bonded[node] == 0 ? 0 : bond->initial_integrity[node];
    }
}

ecbem_status crack_transfer(const snapshot *from, snapshot *to, size_t index, message *why)
{
    const interface *old = &from->meshed->dofs.interfaces[index];
    bool has_grown = false;
    for (size_t k = 0, i = old->first_damage; k < old->damage.count; k++, i++) {
        has_grown = has_grown ||
                    from->state.integrity[i] * from->state.bonded[i] < old->initial_integrity[k];
    }
    crack_list cracks = {0};
    const ecbem_status status = has_grown ? list_cracks(from, old, &cracks, why) : ECBEM_OK;
    release_nodes(&cracks, &to->meshed->dofs.interfaces[index], to);
    arena_free(&cracks.pool);
    return status;
}

static size_t interface_number(const snapshot *step, crack_tip tip)
{
    return (size_t)(step->meshed->paths.elements[tip.element].bond - step->meshed->dofs.interfaces);
}

/* A sharp tip has its lead in its place already. */
static void take_record(const snapshot *from, snapshot *to, crack_tip tip)
{
    const crack_paths *paths = &from->meshed->paths;
    const size_t i = tip_unknown(&to->meshed->paths, tip);
    const double distance = tip_distance(&to->meshed->paths, tip);
    double nearest = INFINITY;
    for (crack_tip old = {0, 0}; tip_find(paths, &from->state, &old); old = tip_following(old)) {
        const double gap = fabs(tip_distance(paths, old) - distance);
        if (interface_number(from, old) == interface_number(to, tip) &&
            tip_sense(old) == tip_sense(tip) && gap < nearest) {
            const size_t j = tip_unknown(paths, old);
            const bool stays =
                !tip_is_sharp(paths, old) && gap < SLIVER * paths->elements[old.element].length;
            nearest = gap;
            to->fronts.rates[0][i] = from->fronts.rates[0][j];
            to->fronts.rates[1][i] = from->fronts.rates[1][j];
            to->fronts.travel[i] = from->fronts.travel[j];
            to->fronts.rate_error[i] = from->fronts.rate_error[j];
            to->fronts.lead[i] = stays ? from->fronts.lead[j] : 0;
        }
    }
}

void crack_transfer_fronts(const snapshot *from, snapshot *to)
{
    const front_record *fronts = &to->fronts;
    double *const records[] = {fronts->rates[0], fronts->rates[1],   fronts->lead,
                               fronts->travel,   fronts->rate_error, fronts->margin};
    for (size_t k = 0; k < sizeof records / sizeof *records; k++) {
        memset(records[k], 0, to->meshed->dofs.damage_count * sizeof(double));
    }
    for (crack_tip tip = {0, 0}; tip_find(&to->meshed->paths, &to->state, &tip);
         tip = tip_following(tip)) {
        take_record(from, to, tip);
    }
}
