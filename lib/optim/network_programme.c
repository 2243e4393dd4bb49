/* A network as a quadratic programme in v: the x of each bound and the slip of each slider. With
 * every v held, the rest is linear, and the energy has the gradient (parallel stiffness) v - f. */
#include "optim/network.h"

#include <math.h>

typedef struct held_network {
    arena pool;
    size_t count;
    size_t *list;
    double *v;
    double *linear;
    double *lower;
    double *weight;
    double *centre;
    matrix hessian;
} held_network;

static bool has_unknown(const channel *law)
{
    return law->kind == CHANNEL_BOUND || law->kind == CHANNEL_SLIDER;
}

static ecbem_status list_unknowns(network *net, held_network *held, message *why)
{
    const size_t size = net->system->size;
    TRY_ALLOCATE(why, &held->pool, held->list, size);
    TRY_ALLOCATE(why, &held->pool, held->v, 5 * size);
    held->linear = held->v + size;
    held->lower = held->v + 2 * size;
    held->weight = held->v + 3 * size;
    held->centre = held->v + 4 * size;
    for (size_t i = 0; i < size; i++) {
        const channel *law = &net->channels[i];
        const bool is_bound = law->kind == CHANNEL_BOUND;
        /* A redundant bound repeats another, which then holds for both. */
        if (has_unknown(law) && !(is_bound && net->redundant[i])) {
            const size_t k = held->count++;
            held->list[k] = i;
            held->v[k] = is_bound ? fmax(0, net->x[i]) : network_slip(net, i);
            held->lower[k] = is_bound ? 0 : -INFINITY;
            held->weight[k] = is_bound ? 0 : law->limit;
            held->centre[k] = is_bound ? 0 : law->centre;
        } else {
            tableau_set(&net->table, i, network_line(net, i));
        }
    }
    return matrix_create(&held->pool, held->count, held->count, &held->hessian, why);
}

/* The offset of the line that holds an unknown, per unit of it. */
static law_line holding_line(const channel *law)
{
    const bool is_rigid = law->kind == CHANNEL_BOUND || isinf(law->stiffness);
    return is_rigid ? (law_line){.stiffness = INFINITY, .offset = 1}
                    : (law_line){.stiffness = law->stiffness, .offset = -law->stiffness};
}

static ecbem_status solve_held(network *net, const held_network *held, const double *amplitudes,
                               message *why)
{
    for (size_t k = 0; k < held->count; k++) {
        law_line line = holding_line(&net->channels[held->list[k]]);
        line.offset *= held->v[k];
        tableau_set(&net->table, held->list[k], line);
    }
    network_drop_anchors(net, true);
    do {
        TRY(tableau_solve(&net->table, amplitudes, net->x, net->f, why));
    } while (!tableau_verify(&net->table, amplitudes, net->x, net->f));
    return ECBEM_OK;
}

static ecbem_status form_programme(network *net, held_network *held, message *why)
{
    matrix unused;
    TRY(matrix_create(&held->pool, held->count, held->count, &unused, why));
    TRY(tableau_respond(&net->table, held->count, held->list, unused, held->hessian, why));
    for (size_t j = 0; j < held->count; j++) {
        const channel *law = &net->channels[held->list[j]];
        const double parallel = law->kind == CHANNEL_BOUND ? law->stiffness : law->hardening;
        const double offset = holding_line(law).offset;
        for (size_t i = 0; i < held->count; i++) {
            *matrix_at(held->hessian, i, j) *= -offset;
        }
        *matrix_at(held->hessian, j, j) += parallel;
        held->linear[j] = net->f[held->list[j]] - parallel * held->v[j];
    }
    matrix_symmetrise(held->hessian);
    dense_apply(1, held->hessian, AS_IS, held->v, 1, held->linear);
    return ECBEM_OK;
}

/* Leaves the tableau on the branches of the solution, for those who ask for its response. */
static ecbem_status release_held(network *net, held_network *held, const double *amplitudes,
                                 message *why)
{
    for (size_t k = 0; k < held->count; k++) {
        tableau_set(&net->table, held->list[k], network_line(net, held->list[k]));
    }
    network_drop_anchors(net, true);
    return tableau_solve(&net->table, amplitudes, held->linear, held->lower, why);
}

static ecbem_status minimise_held(network *net, held_network *held, quadratic_minimiser minimise,
                                  const double *amplitudes, message *why)
{
    TRY(list_unknowns(net, held, why));
    TRY(solve_held(net, held, amplitudes, why));
    if (held->count > 0) {
        TRY(form_programme(net, held, why));
        const quadratic_programme programme = {held->hessian, held->linear, held->lower,
                                               held->weight, held->centre};
        size_t iterations = 0;
        TRY(minimise(&programme, held->v, &iterations, why));
        net->iterations += iterations;
        TRY(solve_held(net, held, amplitudes, why));
    }
    if (network_is_adrift(net, false)) {
        return FAIL(why, ECBEM_NO_EQUILIBRIUM, "nothing holds a body against its loads any more");
    }
    for (size_t k = 0; k < held->count; k++) {
        const double travel = held->v[k] - held->centre[k];
        const bool is_bound = net->channels[held->list[k]].kind == CHANNEL_BOUND;
        const branch moving = is_bound     ? BRANCH_FREE
                              : travel > 0 ? BRANCH_FORWARD
                                           : BRANCH_BACKWARD;
        net->branches[held->list[k]] = travel == 0 ? BRANCH_HELD : moving;
    }
    return release_held(net, held, amplitudes, why);
}

static bool has_loose_body(const network *net)
{
    for (size_t i = 0; i < net->system->size; i++) {
        if (net->channels[i].kind == CHANNEL_ANCHOR && net->branches[i] == BRANCH_HELD) {
            return true;
        }
    }
    return false;
}

ecbem_status network_minimise(network *net, quadratic_minimiser minimise, const double *amplitudes,
                              message *why)
{
    held_network held = {0};
    const ecbem_status status = minimise_held(net, &held, minimise, amplitudes, why);
    arena_free(&held.pool);
    /* Rounding tilts the flat valley of a loose body, and descent follows it far or for ever. */
    if (status == ECBEM_NO_EQUILIBRIUM || (status == ECBEM_OK && has_loose_body(net))) {
        net->anchors_are_stale = true;
        return active_set_solve(net, amplitudes, why);
    }
    TRY(status);
    net->largest = network_magnitude(net);
    return ECBEM_OK;
}
