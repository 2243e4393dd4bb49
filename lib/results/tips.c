/* The tips of the cracks of an interface. */
#include "core/host.h"
#include "fracture/tip.h"
#include "model/joints.h"
#include "results/recovery.h"

#include <string.h>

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

/* The tips that go by one name: those on its interface, and those of its cracks within bodies. */
typedef struct tip_walk {
    const model *meshed;
    const char *name;
    size_t own; /* the interface of that name, or NONE */
    size_t index;
    crack_tip tip;
} tip_walk;

static ecbem_status begin_walk(ecbem_solver *solver, const snapshot *step, const char *name,
                               tip_walk *walk)
{
    const model *meshed = step->meshed;
    REQUIRE_POINTER(&solver->why, name);
    size_t own = name_table_find(&solver->given.interface_names, name);
    TRY(name_table_find(&meshed->crack_names, name) == NONE ? find_interface(solver, name, &own)
                                                            : ECBEM_OK);
    *walk =
        (tip_walk){meshed, name, own, own == NONE ? solver->given.interface_count : own, {0, 0}};
    return ECBEM_OK;
}

static bool find_own_tip(tip_walk *walk, const snapshot *step)
{
    const model *meshed = walk->meshed;
    for (; walk->index < meshed->dofs.interface_count;
         walk->index = larger(walk->index + 1, meshed->given->interface_count)) {
        const interface *bond = &meshed->dofs.interfaces[walk->index];
        if (walk->index != walk->own &&
            !(bond->glue.is_solid && strcmp(bond->name, walk->name) == 0)) {
            continue;
        }
        crack_paths own = meshed->paths;
        const size_t first = first_element_from(&own, bond);
        own.count = first_element_from(&own, bond + 1);
        walk->tip = walk->tip.element < first ? (crack_tip){first, 0} : walk->tip;
        if (tip_find(&own, &step->state, &walk->tip)) {
            return true;
        }
    }
    return false;
}

static size_t count_tips(tip_walk walk, const snapshot *step)
{
    size_t count = 0;
    for (; find_own_tip(&walk, step); walk.tip = tip_following(walk.tip)) {
        count++;
    }
    return count;
}

ecbem_status ecbem_solver_get_tip_count(ecbem_solver *solver, size_t step, const char *name,
                                        size_t *count)
{
    const snapshot *found;
    tip_walk walk;
    TRY(solver_find_step(solver, step, &found));
    TRY(begin_walk(solver, found, name, &walk));
    REQUIRE_POINTER(&solver->why, count);
    *count = count_tips(walk, found);
    return ECBEM_OK;
}

/* A tip within a body lies at the end of the faces behind it. */
static double distance_within_body(const tip_walk *walk, point position, double *sense)
{
    const model *meshed = walk->meshed;
    const segment *behind = segment_at(meshed->shapes, joints_face_behind(meshed, walk->index));
    double distance = 0;
    *sense = behind->is_right_face ? -1 : 1;
    if (walk->own == NONE) {
        for (size_t part = 0; *sense > 0 && part < meshed->dofs.part_count; part++) {
            for (size_t k = 0; k < meshed->shapes[part].segment_count; k++) {
                const segment *edge = &meshed->shapes[part].segments[k];
                distance += !edge->is_right_face && segment_has_name(edge, walk->name)
                                ? curve_length(&edge->path, 0, 1)
                                : 0;
            }
        }
        return distance;
    }
    const face *surface = &meshed->dofs.interfaces[walk->own].surface;
    const face_node *nearest = surface->nodes;
    for (const face_node *node = surface->nodes; node < surface->nodes + surface->node_count;
         node++) {
        nearest =
            point_distance(node->position, position) < point_distance(nearest->position, position)
                ? node
                : nearest;
    }
    *sense = nearest->next == NONE ? 1 : -1;
    return nearest->distance;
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

static double tip_value(const tip_walk *walk, const snapshot *step, ecbem_tip_field field)
{
    const model *meshed = walk->meshed;
    const crack_tip tip = walk->tip;
    const path_element *piece = &meshed->paths.elements[tip.element];
    const size_t i = tip_unknown(&meshed->paths, tip);
    const double rates[2] = {step->fronts.rates[0][i], step->fronts.rates[1][i]};
    const double share = place_of(&meshed->paths, step, tip);
    const point position = mesh_position(&meshed->meshes[piece->part], piece->element,
                                         piece->is_reversed ? 1 - share : share);
    const adhesive *glue = &piece->bond->glue;
    double sense = tip_sense(tip);
    const double distance =
        glue->is_solid ? distance_within_body(walk, position, &sense)
                       : piece->bond->surface.nodes[piece->nodes[1]].distance +
                             sense * (share - basis_nodes(meshed->paths.order)[1]) * piece->length;
    switch (field) {
    case ECBEM_TIP_X:
        return position.x;
    case ECBEM_TIP_Y:
        return position.y;
    case ECBEM_TIP_DISTANCE:
        return distance;
    case ECBEM_TIP_DIRECTION:
        return sense;
    case ECBEM_TIP_TOUGHNESS:
        return glue->is_solid ? INFINITY
                              : glue->law->dissipation(
                                    glue, rates[1] > 0 ? rates[1] / (rates[0] + rates[1]) : 0,
                                    piece->bond->initial_integrity[piece->nodes[tip.local]], 0) /
                                    piece->bond->relative_width;
    default:
        return rates[field == ECBEM_TIP_G2] / piece->bond->relative_width;
    }
}

static ecbem_status read_field(tip_walk walk, const snapshot *step, ecbem_tip_field field,
                               double *values)
{
    for (; find_own_tip(&walk, step); walk.tip = tip_following(walk.tip)) {
        *values++ = tip_value(&walk, step, field);
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_tip_field(ecbem_solver *solver, size_t step, const char *name,
                                        ecbem_tip_field field, size_t capacity, double *values)
{
    const snapshot *found;
    tip_walk walk;
    TRY(solver_find_step(solver, step, &found));
    TRY(begin_walk(solver, found, name, &walk));
    REQUIRE_POINTER(&solver->why, values);
    TRY(require_enumerator(&solver->why, "field", (int)field, ECBEM_TIP_TOUGHNESS));
    TRY(require_capacity(solver, capacity, count_tips(walk, found)));
    RETURN_IN_DEFAULT_ARITHMETIC(read_field(walk, found, field, values));
}
