/* The tips of the cracks of an interface, and when it began to debond. */
#include "core/host.h"
#include "fracture/tip.h"
#include "results/recovery.h"

/* The elements of the paths come in the order of their interfaces. */
static size_t first_element_from(const crack_paths *paths, const interface *bond)
{
    size_t low = 0;
    for (size_t high = paths->count; low < high;) {
        const size_t middle = (low + high) / 2;
        low = paths->elements[middle].bond < bond ? middle + 1 : low;
        high = paths->elements[middle].bond < bond ? high : middle;
    }
    return low;
}

static bool find_own_tip(const crack_paths *paths, const interface *bond, const snapshot *step,
                         crack_tip *tip)
{
    crack_paths own = *paths;
    own.count = first_element_from(paths, bond + 1);
    tip->element = larger(tip->element, first_element_from(paths, bond));
    return tip_find(&own, &step->state, tip);
}

static size_t count_tips(const crack_paths *paths, const interface *bond, const snapshot *step)
{
    size_t count = 0;
    for (crack_tip tip = {0, 0}; find_own_tip(paths, bond, step, &tip); tip = tip_following(tip)) {
        count++;
    }
    return count;
}

ecbem_status ecbem_solver_get_tip_count(ecbem_solver *solver, size_t step, const char *name,
                                        size_t *count)
{
    const snapshot *found;
    const interface *bond;
    TRY(solver_find_step(solver, step, &found));
    TRY(find_interface(solver, name, &bond));
    REQUIRE_POINTER(&solver->why, count);
    *count = count_tips(&solver->current.meshed->paths, bond, found);
    return ECBEM_OK;
}

/* As a share of its element, which it may overstep a little. */
static double place_of(const crack_paths *paths, const snapshot *step, crack_tip tip)
{
    const path_element *piece = &paths->elements[tip.element];
    const size_t i = tip_unknown(paths, tip);
    double released = step->fronts.lead[i] -
                      piece->bond->damage.weights[piece->nodes[tip.local]] * step->state.bonded[i];
    for (size_t k = 0; k <= tip.local; k++) {
        released += piece->weights[k];
    }
    return released / piece->length;
}

static double tip_value(const model *meshed, const snapshot *step, crack_tip tip,
                        ecbem_tip_field field)
{
    const path_element *piece = &meshed->paths.elements[tip.element];
    const size_t i = tip_unknown(&meshed->paths, tip);
    const double rates[2] = {step->fronts.rates[0][i], step->fronts.rates[1][i]};
    const double share = place_of(&meshed->paths, step, tip);
    const point position = mesh_position(&meshed->meshes[piece->part], piece->element,
                                         piece->is_reversed ? 1 - share : share);
    const double sense = tip.element % 2 == 0 ? 1 : -1;
    switch (field) {
    case ECBEM_TIP_X:
        return position.x;
    case ECBEM_TIP_Y:
        return position.y;
    case ECBEM_TIP_DISTANCE:
        return piece->bond->surface.nodes[piece->nodes[1]].distance +
               sense * (share - basis_nodes(meshed->paths.order)[1]) * piece->length;
    case ECBEM_TIP_DIRECTION:
        return sense;
    case ECBEM_TIP_TOUGHNESS:
        return piece->bond->glue.law->dissipation(
            &piece->bond->glue, rates[1] > 0 ? rates[1] / (rates[0] + rates[1]) : 0,
            piece->bond->initial_integrity[piece->nodes[tip.local]], 0);
    default:
        return rates[field == ECBEM_TIP_G2];
    }
}

static ecbem_status read_field(const model *meshed, const interface *bond, const snapshot *step,
                               ecbem_tip_field field, double *values)
{
    for (crack_tip tip = {0, 0}; find_own_tip(&meshed->paths, bond, step, &tip);
         tip = tip_following(tip)) {
        *values++ = tip_value(meshed, step, tip, field);
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_tip_field(ecbem_solver *solver, size_t step, const char *name,
                                        ecbem_tip_field field, size_t capacity, double *values)
{
    const snapshot *found;
    const interface *bond;
    TRY(solver_find_step(solver, step, &found));
    TRY(find_interface(solver, name, &bond));
    REQUIRE_POINTER(&solver->why, values);
    TRY(require_enumerator(&solver->why, "field", (int)field, ECBEM_TIP_TOUGHNESS));
    TRY(require_capacity(solver, capacity,
                         count_tips(&solver->current.meshed->paths, bond, found)));
    RETURN_IN_DEFAULT_ARITHMETIC(read_field(solver->current.meshed, bond, found, field, values));
}

ecbem_status ecbem_solver_get_onset(ecbem_solver *solver, const char *name, double *time)
{
    const snapshot *first;
    const interface *bond;
    TRY(solver_find_step(solver, 0, &first));
    TRY(find_interface(solver, name, &bond));
    REQUIRE_POINTER(&solver->why, time);
    const history *steps = &solver->current.steps;
    size_t index = 1;
    while (index < steps->count &&
           !interface_has_debonded(bond, &first->state, &history_at(steps, index)->state)) {
        index++;
    }
    /* On a path, time may fall from the onset on. */
    *time = index < steps->count ? fmax(history_at(steps, index - 1)->quantities[ECBEM_TIME],
                                        history_at(steps, index)->quantities[ECBEM_TIME])
                                 : NAN;
    return ECBEM_OK;
}
