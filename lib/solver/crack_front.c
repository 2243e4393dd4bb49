#include "solver/crack_front.h"

enum {
    MOST_CHANNELS = 2 * MAX_ORDER
};

/* Breaking never multiplies the stored energy by more than the inverse of this. */
static const double NEGLIGIBLE_DRIVE = 1e-4;

/* The first points of a front. The nodes of an element differ in weight and stiffness, so a front
 * looks as far as an element's worth of them, and is not trapped by one. */
typedef struct front {
    const joint *bond;
    size_t count;
    size_t nodes[MAX_ORDER];
    size_t
        channel_counts[MAX_ORDER + 1]; /* of the first 0, 1, 2... nodes; closed contact has none */
    size_t channels[MOST_CHANNELS];
    double response[MOST_CHANNELS * MOST_CHANNELS];
} front;

/* Over the first `count` points of a front. */
typedef struct release {
    double driving; /* energy over toughness */
    double mode_ratio;
    size_t count;
} release;

static size_t neighbour(const joint *bond, size_t node, bool forward)
{
    return forward ? bond->surface.nodes[node].next : bond->surface.nodes[node].previous;
}

/* Whether a crack lies behind an unbroken `node`. */
static bool is_tip(const joint *bond, const double *integrity, size_t node, bool forward)
{
    const size_t behind = neighbour(bond, node, !forward);
    return behind == NONE ? bond->surface.nodes[node].at_notch : integrity[behind] == 0;
}

/* Most of a ligament must stay, or the rest would be a hinge that releases any energy. */
static front front_ahead(const joint *bond, const double *integrity, size_t node, bool forward)
{
    front ahead = {.bond = bond};
    size_t length = 0;
    for (; node != NONE && integrity[node] > 0 && length <= 2 * bond->surface.order; length++) {
        if (length < MAX_ORDER) {
            ahead.nodes[length] = node;
        }
        node = neighbour(bond, node, forward);
    }
    ahead.count = length == 0 ? 0 : (length - 1) / 2;
    return ahead;
}

/* The points behind a tip that have broken in this step. */
static front front_behind(const joint *bond, const double *integrity, const double *earlier,
                          size_t node, bool forward)
{
    front behind = {.bond = bond};
    node = neighbour(bond, node, !forward);
    while (node != NONE && integrity[node] == 0 && earlier[node] > 0 &&
           behind.count < bond->surface.order) {
        behind.nodes[behind.count++] = node;
        node = neighbour(bond, node, !forward);
    }
    return behind;
}

static ecbem_status measure(engine *work, front *tip, message *why)
{
    size_t count = 0;
    for (size_t k = 0; k < tip->count; k++) {
        const size_t normal = joint_node_channel(tip->bond, tip->nodes[k]);
        if (!isinf(work->net.table.lines[normal].stiffness) || work->net.x[normal] > 0) {
            tip->channels[count++] = normal;
        }
        tip->channels[count++] = normal + 1;
        tip->channel_counts[k + 1] = count;
    }
    const matrix response = {tip->response, count, count, MOST_CHANNELS};
    return count == 0 ? ECBEM_OK
                      : tableau_respond(&work->net.table, count, tip->channels, response,
                                        (matrix){0}, why);
}

/* The jumps change by C f when the forces f on the first `size` channels go, and by that again for
 * the `springs` that go with them:  change = C (f + springs change). */
static bool relieve(const front *tip, size_t size, const double *f, const double *springs,
                    double *change)
{
    double entries[MOST_CHANNELS * MOST_CHANNELS];
    int pivots[MOST_CHANNELS];
    const matrix system = matrix_view(entries, size, size);
    for (size_t i = 0; i < size; i++) {
        change[i] = 0;
        for (size_t j = 0; j < size; j++) {
            const double compliance = -tip->response[i + MOST_CHANNELS * j];
            change[i] += compliance * f[j];
            *matrix_at(system, i, j) = (i == j) - compliance * springs[j];
        }
    }
    if (!dense_lu(system, pivots)) {
        return false;
    }
    dense_solve_lu(system, pivots, AS_IS, matrix_view(change, size, 1));
    return true;
}

static double sound_stiffness(const joint *bond, const double *integrity, size_t index)
{
    const size_t node = (index - bond->first_channel) / 2;
    const bool is_shear = index != joint_node_channel(bond, node);
    return integrity[node] * bond->damage.weights[node] *
           (is_shear ? bond->glue.tangential_stiffness : bond->glue.normal_stiffness);
}

static release rate(const front *tip, size_t count, const double *integrity,
                    const double energies[2])
{
    double area = 0;
    for (size_t k = 0; k < count; k++) {
        area += integrity[tip->nodes[k]] * tip->bond->damage.weights[tip->nodes[k]];
    }
    const double total = fmax(0, energies[0]) + fmax(0, energies[1]);
    const double mode_ratio = energies[1] > 0 ? energies[1] / total : 0;
    return (release){total / (area * adhesive_toughness(&tip->bond->glue, mode_ratio)), mode_ratio,
                     count};
}

/* Half of each force times its elastic jump after breaking. Under the local scheme a yielding
 * point would stretch elastically by only a share of the further jump, and slip by the rest. */
static release release_by_breaking(const engine *work, const front *tip, size_t count,
                                   const double *integrity)
{
    const network *net = &work->net;
    const size_t size = tip->channel_counts[count];
    double f[MOST_CHANNELS];
    double springs[MOST_CHANNELS];
    double change[MOST_CHANNELS];
    double energies[2] = {0, 0};
    for (size_t i = 0; i < size; i++) {
        f[i] = net->f[tip->channels[i]];
        springs[i] = net->table.lines[tip->channels[i]].stiffness;
    }
    const bool is_regular = relieve(tip, size, f, springs, change);
    for (size_t i = 0; is_regular && i < size; i++) {
        const double stiffness = sound_stiffness(tip->bond, integrity, tip->channels[i]);
        const double share = work->given->scheme == ECBEM_SCHEME_LOCAL ? springs[i] / stiffness : 1;
        const size_t mode = (tip->channels[i] - tip->bond->first_channel) % 2;
        const double jump = f[i] / stiffness + share * change[i];
        energies[mode] += f[i] * (mode == 0 ? fmax(0, jump) : jump) / 2;
    }
    return rate(tip, count, integrity, energies);
}

/* What broken points would release, had they been mended to their `earlier` integrity. */
static release release_if_mended(const front *tip, size_t count, const snapshot *now,
                                 const double *earlier)
{
    const joint *bond = tip->bond;
    const size_t size = tip->channel_counts[count];
    double stretch[MOST_CHANNELS];
    double f[MOST_CHANNELS];
    double springs[MOST_CHANNELS];
    double change[MOST_CHANNELS];
    for (size_t i = 0; i < size; i++) {
        const size_t local = tip->channels[i] - bond->first_channel;
        const law_state at = joint_state_at(bond, &now->state, local / 2);
        stretch[i] = local % 2 == 0 ? at.opening : at.sliding - at.slip;
        springs[i] = -sound_stiffness(bond, earlier, tip->channels[i]);
        f[i] = springs[i] * stretch[i];
    }
    const bool is_regular = relieve(tip, size, f, springs, change);
    double energies[2] = {is_regular ? 0 : INFINITY, 0};
    for (size_t i = 0; is_regular && i < size; i++) {
        energies[0] -= springs[i] * (stretch[i] + change[i]) * stretch[i] / 2;
    }
    return rate(tip, count, earlier, energies);
}

static ecbem_status greatest_release(engine *work, front *tip, const double *integrity,
                                     release *best, message *why)
{
    *best = (release){0};
    TRY(measure(work, tip, why));
    for (size_t count = 1; count <= tip->count; count++) {
        const release found = release_by_breaking(work, tip, count, integrity);
        *best = found.driving > best->driving ? found : *best;
    }
    return ECBEM_OK;
}

ecbem_status crack_front_drive(engine *work, const joint *bond, const snapshot *now, message *why)
{
    const double *integrity = now->state.integrity + bond->first_damage;
    const double least_toughness = fmin(bond->glue.fracture_energy, bond->glue.fracture_energy_2);
    for (size_t node = 0; node < bond->damage.count; node++) {
        work->driving[bond->first_damage + node] = 0;
        if (integrity[node] == 0) {
            continue;
        }
        const law_state at = joint_state_at(bond, &now->state, node);
        const double stored = law_driving_energy(&bond->glue, at);
        release best = {0};
        if (stored > least_toughness / 4) {
            best.mode_ratio = adhesive_mode_ratio(&bond->glue, at.opening, at.sliding - at.slip);
            best.driving = stored / adhesive_toughness(&bond->glue, best.mode_ratio);
        }
        for (int side = 0; side < 2 && stored > NEGLIGIBLE_DRIVE * least_toughness; side++) {
            if (is_tip(bond, integrity, node, side == 0)) {
                front tip = front_ahead(bond, integrity, node, side == 0);
                release found;
                TRY(greatest_release(work, &tip, integrity, &found, why));
                best = found.driving > best.driving ? found : best;
            }
        }
        work->driving[bond->first_damage + node] = best.driving;
        work->path.mode_ratio[bond->first_damage + node] = best.mode_ratio;
    }
    return ECBEM_OK;
}

typedef struct front_move {
    front points;
    double promise; /* above 1 if it lowers the energy */
    bool mends;
} front_move;

static ecbem_status weigh_moves(engine *work, const joint *bond, size_t node, bool forward,
                                const snapshot *before, const snapshot *now, front_move *best,
                                message *why)
{
    const double *integrity = now->state.integrity + bond->first_damage;
    const double *earlier = before->state.integrity + bond->first_damage;
    front ahead = front_ahead(bond, integrity, node, forward);
    release found;
    TRY(greatest_release(work, &ahead, integrity, &found, why));
    if (found.driving > best->promise) {
        *best = (front_move){ahead, found.driving, false};
        best->points.count = found.count;
    }
    front behind = front_behind(bond, integrity, earlier, node, forward);
    TRY(measure(work, &behind, why));
    for (size_t count = 1; count <= behind.count; count++) {
        const double promise = 1 / release_if_mended(&behind, count, now, earlier).driving;
        if (promise > best->promise) {
            *best = (front_move){behind, promise, true};
            best->points.count = count;
        }
    }
    return ECBEM_OK;
}

ecbem_status crack_front_move(engine *work, const snapshot *before, const snapshot *now,
                              double *integrity, bool *moved, message *why)
{
    const wiring *wires = work->wires;
    front_move best = {.promise = 1};
    for (const joint *bond = wires->joints; bond < wires->joints + wires->joint_count; bond++) {
        const double *own = now->state.integrity + bond->first_damage;
        for (size_t k = 0; joint_has_fronts(bond) && k < 2 * bond->damage.count; k++) {
            if (own[k / 2] > 0 && is_tip(bond, own, k / 2, k % 2 == 0)) {
                TRY(weigh_moves(work, bond, k / 2, k % 2 == 0, before, now, &best, why));
            }
        }
    }
    for (size_t k = 0; k < best.points.count; k++) {
        const size_t i = best.points.bond->first_damage + best.points.nodes[k];
        integrity[i] = best.mends ? before->state.integrity[i] : 0;
    }
    *moved = best.points.count > 0;
    return ECBEM_OK;
}
