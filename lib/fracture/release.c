#include "fracture/release.h"

enum {
    CONTACT_ROUNDS = 6
};

/* One dof whose integrity changes, or whose contact may. */
typedef struct disturbed {
    size_t row; /* in the window */
    bool is_shear;
    bool was_closed;
    bool is_closed;
    double x; /* less any plastic slip */
    double f;
    double force_rise; /* at a fixed jump */
    double stiffness_rise;
    double elastic_share; /* of any further jump */
    double x_change;
    double f_change;
} disturbed;

typedef struct disturbance {
    bool mends;
    size_t count;
    disturbed dof_laws[WINDOW_DOFS];
} disturbance;

ecbem_status window_measure(assembled_model *work, window *near, message *why)
{
    size_t count = 0;
    for (size_t k = 0; k < 2 * (near->count + near->watched); k++) {
        const size_t i = interface_node_dof(near->bond, near->nodes[k / 2]) + k % 2;
        const dof_law_kind kind = work->contact.dof_laws[i].kind;
        const bool is_stuck =
            kind == DOF_FRICTION || (kind == DOF_BOUND && work->dofs->redundant[i]);
        const bool may_change = k < 2 * near->count || k % 2 == 0;
        if (may_change && (!is_stuck || work->contact.branches[i] != BRANCH_HELD)) {
            near->dof_laws[count] = i;
            near->places[count++] = k / 2;
        }
    }
    near->dof_count = count;
    return count == 0 ? ECBEM_OK
                      : linear_respond(work->contact.linear, count, near->dof_laws,
                                       matrix_view(near->x_response, count, count),
                                       matrix_view(near->f_response, count, count), why);
}

/* Under the local scheme a yielding point slips on while the crack reaches it. Under the energetic
 * scheme only the two end states count. */
static disturbed disturb(const assembled_model *work, const window *near, size_t row,
                         double integrity)
{
    const interface *bond = near->bond;
    const size_t i = near->dof_laws[row];
    const size_t node = near->nodes[near->places[row]];
    const law_state at = interface_state_at(bond, &near->now->state, node);
    const bool is_shear = i != interface_node_dof(bond, node);
    const double sound = bond->damage.weights[node] *
                         (is_shear ? bond->glue.tangential_stiffness : bond->glue.normal_stiffness);
    const double line = work->contact.linear->lines[i].stiffness;
    const double tangent = is_shear && at.integrity > 0 ? line / at.integrity : sound;
    const double x = is_shear ? at.sliding - at.slip : at.opening;
    return (disturbed){
        .row = row,
        .is_shear = is_shear,
        .was_closed = isinf(line),
        .is_closed = isinf(line),
        .x = x,
        .f = near->now->state.f[i],
        .force_rise = (integrity - at.integrity) * sound * x,
        .stiffness_rise = (isinf(line) ? integrity : integrity - at.integrity) * tangent,
        .elastic_share = work->given->scheme == ECBEM_SCHEME_LOCAL ? tangent / sound : 1,
    };
}

/* Finds the offsets of the old laws that make them act as the new ones. */
static bool settle(const window *near, disturbance *change)
{
    const size_t count = change->count;
    double entries[WINDOW_DOFS * WINDOW_DOFS];
    double offsets[WINDOW_DOFS];
    int pivots[WINDOW_DOFS];
    const matrix system = matrix_view(entries, count, count);
    for (size_t i = 0; i < count; i++) {
        const disturbed *own = &change->dof_laws[i];
        offsets[i] = own->is_closed ? -own->x : own->was_closed ? -own->f : own->force_rise;
        for (size_t j = 0; j < count; j++) {
            const size_t entry = own->row + near->dof_count * change->dof_laws[j].row;
            const double force = own->was_closed ? near->f_response[entry] : i == j;
            *matrix_at(system, i, j) = own->is_closed
                                           ? near->x_response[entry]
                                           : force - own->stiffness_rise * near->x_response[entry];
        }
    }
    if (!dense_lu(system, pivots)) {
        return false;
    }
    dense_solve_lu(system, pivots, AS_IS, matrix_view(offsets, count, 1));
    for (disturbed *own = change->dof_laws; own < change->dof_laws + count; own++) {
        own->x_change = 0;
        own->f_change = 0;
        for (size_t j = 0; j < count; j++) {
            const size_t entry = own->row + near->dof_count * change->dof_laws[j].row;
            own->x_change += near->x_response[entry] * offsets[j];
            own->f_change += near->f_response[entry] * offsets[j];
        }
    }
    return true;
}

/* True if any face has to open or close. */
static bool switch_contact(disturbance *change)
{
    bool switches = false;
    for (disturbed *own = change->dof_laws; own < change->dof_laws + change->count; own++) {
        const bool closes = !own->is_shear && (own->is_closed ? own->f + own->f_change <= 0
                                                              : own->x + own->x_change < 0);
        switches = switches || closes != own->is_closed;
        own->is_closed = closes;
    }
    return switches;
}

/* By Betti's theorem, as in virtual crack closure: half of each old force times the new jump, less
 * half of each new force times the old jump. */
static void sum_energies(const disturbance *change, double energies[2])
{
    for (const disturbed *own = change->dof_laws; own < change->dof_laws + change->count; own++) {
        const double doubled =
            own->is_shear ? -own->force_rise * (own->x + own->elastic_share * own->x_change)
                          : own->f * own->x_change - own->f_change * own->x;
        energies[own->is_shear] += change->mends ? -doubled / 2 : doubled / 2;
    }
}

release window_release(const assembled_model *work, const window *near, const double *target)
{
    disturbance change;
    change.count = 0;
    change.mends = false;
    for (size_t row = 0; row < near->dof_count; row++) {
        const size_t place = near->places[row];
        const double present = window_integrity(near, place);
        const bool may_close =
            present > 0 &&
            near->dof_laws[row] == interface_node_dof(near->bond, near->nodes[place]);
        const double wanted = place < near->count ? target[place] : present;
        if (wanted != present || may_close) {
            change.mends = change.mends || wanted > present;
            change.dof_laws[change.count++] = disturb(work, near, row, wanted);
        }
    }
    size_t round = 0;
    do {
        if (change.count == 0 || !settle(near, &change)) {
            return (release){0};
        }
    } while (++round < CONTACT_ROUNDS && switch_contact(&change));
    double energies[2] = {0, 0};
    sum_energies(&change, energies);
    const double total = energies[0] + energies[1];
    const double mode_ratio = total > 0 ? fmin(1, fmax(0, energies[1] / total)) : 0;
    const interface *bond = near->bond;
    double price = 0;
    for (size_t place = 0; place < near->count; place++) {
        const double present = window_integrity(near, place);
        price += bond->damage.weights[near->nodes[place]] *
                 bond->glue.law->dissipation(&bond->glue, mode_ratio, fmax(present, target[place]),
                                             fmin(present, target[place]));
    }
    return (release){price > 0 && total > 0 ? total / price : 0, mode_ratio};
}
