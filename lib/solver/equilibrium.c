#include "solver/equilibrium.h"

#include <string.h>

/* A share of the jumps that the loads cause in free faces. Redundant channels yield far less. */
static const double OVERRULED_SHARE = 1e-3;
/* A share of earlier solutions, whose rounding is all that is left when the loads return to 0. */
static const double EARLIER_SHARE = 1e-7;
/* A share of the yield stress. */
static const double OVERLOAD_SHARE = 1e-4;

/* Pivoting can wander for long where a mode is all but free. Descent cannot, but needs an energy.
 */
static ecbem_status solve_directly(network *net, const double *amplitudes, message *why)
{
    const ecbem_status status = active_set_solve(net, amplitudes, why);
    if (status != ECBEM_NO_CONVERGENCE || network_has_friction(net) ||
        !isfinite(network_magnitude(net))) {
        return status;
    }
    return network_minimise(net, mprgp_minimise, amplitudes, why);
}

static ecbem_status minimise(engine *work, const double *amplitudes, message *why)
{
    switch (work->given->minimiser) {
    case ECBEM_MINIMISER_MPRGP:
        return network_minimise(&work->net, mprgp_minimise, amplitudes, why);
    case ECBEM_MINIMISER_GRADIENT_PROJECTION:
        return network_minimise(&work->net, gradient_projection_minimise, amplitudes, why);
    case ECBEM_MINIMISER_LBFGSB:
        return network_minimise(&work->net, lbfgsb_minimise, amplitudes, why);
    default:
        return solve_directly(&work->net, amplitudes, why);
    }
}

/* The slip of a broken point carries no traction, and falls back as its hardening drives it. */
static void read_slip(const engine *work, const joint *bond, snapshot *now)
{
    for (size_t k = 0; k < bond->slip.count; k++) {
        const size_t i = bond->points.are_nodes ? joint_node_channel(bond, k) + 1
                                                : joint_slider_channel(bond, k);
        now->state.slip[bond->first_slip + k] =
            work->net.channels[i].kind == CHANNEL_SLIDER
                ? network_slip(&work->net, i)
                : plastic_slip_under(&bond->glue, work->path.breaking_slip[bond->first_slip + k],
                                     0);
    }
}

/* Where an interface ends against another at a slight angle, their two bounds make a wedge, which
 * friction would lock with any force at all. */
static void smooth_wedges(const wiring *wires, const joint *bond, channel *channels)
{
    for (size_t node = 0; bond->glue.friction > 0 && node < bond->surface.node_count; node++) {
        const face_node *at = &bond->surface.nodes[node];
        const size_t i = joint_node_channel(bond, node) + 1;
        if (channels[i].kind == CHANNEL_FRICTION && wires->redundant[i] &&
            (at->previous == NONE || at->next == NONE)) {
            channels[i] = (channel){.kind = CHANNEL_SPRING};
        }
    }
}

/* Sliders with channels of their own always harden a little, which must not carry a load. */
static ecbem_status check_limit_load(const joint *bond, const snapshot *now, message *why)
{
    const double slip = dense_largest(joint_slider_count(bond), now->state.slip + bond->first_slip);
    if ((joint_slider_hardening(bond) - bond->glue.hardening) * slip >
        OVERLOAD_SHARE * bond->glue.yield_stress) {
        return FAIL(why, ECBEM_NO_EQUILIBRIUM,
                    "interface '%s' has no hardening, and slips without end under its loads",
                    bond->name);
    }
    return ECBEM_OK;
}

ecbem_status equilibrium_solve(engine *work, const snapshot *before, snapshot *now, message *why)
{
    const wiring *wires = work->wires;
    const size_t size = wiring_channel_count(wires);
    network *net = &work->net;
    for (size_t index = 0; index < wires->joint_count; index++) {
        joint_set_channels(&wires->joints[index], &before->state, now->state.integrity,
                           net->channels);
        smooth_wedges(wires, &wires->joints[index], net->channels);
    }
    /* A body that nothing holds stays where it was. */
    for (size_t i = wires->first_support; i < size; i++) {
        net->channels[i].centre = now->state.x[i];
        net->anchors_are_stale = net->anchors_are_stale || net->branches[i] != now->branches[i];
    }
    for (size_t i = 0; i < size; i++) {
        net->branches[i] = now->branches[i];
    }
    net->is_forced = false;
    for (size_t load = 0; load < wires->load_count; load++) {
        net->is_forced |= wires->exerts_force[load] && now->amplitudes[load] != 0;
    }
    network_recall(net, before->state.x, before->state.f);
    const ecbem_status status = minimise(work, now->amplitudes, why);
    if (status != ECBEM_OK) {
        network_forget(net);
        return status;
    }
    memcpy(now->state.x, net->x, size * sizeof *net->x);
    memcpy(now->state.f, net->f, size * sizeof *net->f);
    for (size_t i = 0; i < size; i++) {
        now->branches[i] = (uint8_t)net->branches[i];
    }
    for (size_t index = 0; index < wires->joint_count; index++) {
        read_slip(work, &wires->joints[index], now);
        TRY(net->is_forced ? check_limit_load(&wires->joints[index], now, why) : ECBEM_OK);
    }
    return ECBEM_OK;
}

static double largest_free_jump(const engine *work, const snapshot *now)
{
    const matrix response = work->bodies.system.load_response;
    double largest = dense_largest(response.rows, now->state.x);
    for (size_t load = 0; load < response.columns; load++) {
        largest = fmax(largest, fabs(now->amplitudes[load]) *
                                    dense_largest(response.rows, matrix_at(response, 0, load)));
    }
    return largest;
}

ecbem_status equilibrium_check_faces(const engine *work, const snapshot *now, message *why)
{
    const wiring *wires = work->wires;
    const double allowed = OVERRULED_SHARE * largest_free_jump(work, now);
    for (const joint *bond = wires->joints; bond < wires->joints + wires->joint_count; bond++) {
        const bool is_tied = bond->glue.law == ECBEM_LAW_TIED;
        for (size_t node = 0; node < bond->surface.node_count; node++) {
            const size_t i = joint_node_channel(bond, node);
            const double *jump = now->state.x + i;
            const double noise = EARLIER_SHARE * work->net.largest / wires->scales[i];
            if ((wires->redundant[i] || wires->redundant[i + 1]) &&
                (is_tied ? fabs(jump[0]) + fabs(jump[1]) : -jump[0]) > allowed + noise) {
                const point where = bond->surface.nodes[node].position;
                return FAIL(why, ECBEM_NO_EQUILIBRIUM,
                            "prescribed displacements %s the faces of interface '%s' at (%g, %g); "
                            "change the conditions on the edges that meet there",
                            is_tied ? "part" : "press through", bond->name, where.x, where.y);
            }
        }
    }
    return ECBEM_OK;
}
