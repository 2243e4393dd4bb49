#include "interface/cohesive_element.h"

#include "interface/user/user_points.h"

#include <math.h>

point_pairs cohesive_separations(const interface *bond, size_t index, const double *x)
{
    point_pairs found = {{{0}}};
    for (size_t k = 0; k <= bond->surface.order; k++) {
        const double *nodal = x + interface_node_dof(bond, bond->surface.elements[index].nodes[k]);
        for (size_t q = 0; q < COHESIVE_POINTS; q++) {
            found.at[q][0] += bond->gauss.shapes[q][k] * nodal[0];
            found.at[q][1] += bond->gauss.shapes[q][k] * nodal[1];
        }
    }
    return found;
}

static bool is_broken(const interface *bond, size_t index, const double *integrity)
{
    return dense_largest(COHESIVE_POINTS, integrity + cohesive_point(bond, index)) == 0;
}

dip_stiffness cohesive_dip(const interface *bond, size_t i, double opening,
                           const interface_state *before, const interface_state *now)
{
    const adhesive *glue = &bond->glue;
    if (glue->is_compressible) {
        const size_t index = (i - bond->first_point) / COHESIVE_POINTS;
        const bool holds =
            now->point_integrity[i] > 0 || !is_broken(bond, index, now->point_integrity);
        const double sound = holds ? glue->normal_stiffness * bond->gauss.ceiling : 0;
        return (dip_stiffness){sound, sound};
    }
    const double stiffness = glue->normal_stiffness * before->point_integrity[i];
    const double strength = DIP_STRENGTH * glue->normal_strength;
    return strength > 0 && stiffness * opening < -strength ? (dip_stiffness){-strength / opening, 0}
                                                           : (dip_stiffness){stiffness, stiffness};
}

double cohesive_cushion(const interface *bond, size_t index, size_t local, const double *integrity)
{
    return bond->glue.is_compressible && is_broken(bond, index, integrity)
               ? bond->surface.elements[index].weights[local] * bond->glue.normal_stiffness *
                     bond->gauss.ceiling
               : 0;
}

static void add_records(const interface *bond, size_t index, const point_pairs *separations,
                        const interface_state *now, point_response *response)
{
    for (size_t q = 0, i = COHESIVE_POINTS * index; q < COHESIVE_POINTS; q++, i++) {
        const double *record = user_record(bond, now, i);
        const double weight = bond->gauss.weights[i];
        for (size_t c = 0; c < 2; c++) {
            const bool dips = c == 0 && separations->at[q][0] < 0;
            response->forces.at[q][c] =
                weight * record[RECORD_TRACTION + c] + (dips ? response->forces.at[q][c] : 0);
            response->springs.at[q][c] =
                dips ? response->springs.at[q][c] : weight * record[RECORD_STIFFNESS + c];
        }
    }
}

point_response cohesive_respond(const interface *bond, size_t index, const point_pairs *separations,
                                const interface_state *before, const interface_state *now)
{
    const double *weights = bond->gauss.weights + COHESIVE_POINTS * index;
    point_response response;
    for (size_t q = 0, i = cohesive_point(bond, index); q < COHESIVE_POINTS; q++, i++) {
        const double *d = separations->at[q];
        double *springs = response.springs.at[q];
        springs[0] =
            weights[q] * (d[0] < 0 ? cohesive_dip(bond, i, d[0], before, now).secant
                                   : bond->glue.normal_stiffness * now->point_integrity[i]);
        springs[1] = weights[q] * bond->glue.tangential_stiffness * now->point_integrity[i];
        response.forces.at[q][0] = springs[0] * d[0];
        response.forces.at[q][1] = springs[1] * d[1];
    }
    if (bond->host != NULL) {
        add_records(bond, index, separations, now, &response);
    }
    return response;
}

double cohesive_add_forces(const interface *bond, size_t index, const point_pairs *separations,
                           const point_pairs *forces, double *f)
{
    double doubled = 0;
    for (size_t q = 0; q < COHESIVE_POINTS; q++) {
        doubled +=
            forces->at[q][0] * separations->at[q][0] + forces->at[q][1] * separations->at[q][1];
    }
    for (size_t k = 0; k <= bond->surface.order; k++) {
        double sums[2] = {0, 0};
        for (size_t q = 0; q < COHESIVE_POINTS; q++) {
            sums[0] += bond->gauss.shapes[q][k] * forces->at[q][0];
            sums[1] += bond->gauss.shapes[q][k] * forces->at[q][1];
        }
        double *nodal = f + interface_node_dof(bond, bond->surface.elements[index].nodes[k]);
        nodal[0] += sums[0];
        nodal[1] += sums[1];
    }
    return doubled / 2;
}

void cohesive_set_cushions(const interface *bond, const double *integrity, dof_law *dof_laws)
{
    for (size_t node = 0; node < bond->surface.node_count; node++) {
        dof_laws[interface_node_dof(bond, node)].cushion = 0;
    }
    for (size_t index = 0; index < bond->surface.element_count; index++) {
        const size_t *nodes = bond->surface.elements[index].nodes;
        for (size_t k = 0; is_broken(bond, index, integrity) && k <= bond->surface.order; k++) {
            dof_laws[interface_node_dof(bond, nodes[k])].cushion +=
                cohesive_cushion(bond, index, k, integrity);
        }
    }
}

void cohesive_add_friction(const interface *bond, size_t index, const double *integrity,
                           dof_law *dof_laws)
{
    const face_element *piece = &bond->surface.elements[index];
    double lengths[2] = {0, 0};
    for (size_t q = 0; q < COHESIVE_POINTS; q++) {
        lengths[integrity[cohesive_point(bond, index) + q] == 0] +=
            bond->gauss.weights[COHESIVE_POINTS * index + q];
    }
    for (size_t k = 0; k <= bond->surface.order; k++) {
        double *limit = &dof_laws[interface_node_dof(bond, piece->nodes[k]) + 1].limit;
        if (bond->glue.is_compressible) {
            *limit = lengths[0] == 0 ? bond->glue.friction : *limit;
        } else {
            *limit += bond->glue.friction * lengths[1] / (lengths[0] + lengths[1]) *
                      piece->weights[k] / bond->surface.nodes[piece->nodes[k]].weight;
        }
    }
}

/* The sums of the sizes of the entries in each row of the element's matrix. */
static void add_lumped(const interface *bond, size_t index, const point_response *response,
                       dof_law *dof_laws)
{
    const size_t *nodes = bond->surface.elements[index].nodes;
    for (size_t q = 0; q < COHESIVE_POINTS; q++) {
        const double *shapes = bond->gauss.shapes[q];
        double sum = 0;
        for (size_t k = 0; k <= bond->surface.order; k++) {
            sum += fabs(shapes[k]);
        }
        for (size_t k = 0; k <= bond->surface.order; k++) {
            for (size_t c = 0; c < 2; c++) {
                dof_law *own = &dof_laws[interface_node_dof(bond, nodes[k]) + c];
                own->stiffness += fabs(shapes[k]) * sum * response->springs.at[q][c];
                own->offset += shapes[k] * response->forces.at[q][c];
            }
        }
    }
}

/* The lines meet the true forces at the present separations, whatever their slopes. Slopes that are
 * rounded up to a power of two change seldom, and the linear solver keeps its factor. */
static double rounded_up(double stiffness)
{
    int exponent;
    return frexp(stiffness, &exponent) > 0 ? ldexp(1, exponent) : stiffness;
}

/* The push of a bound includes its lumped spring, which friction must not feel. */
static void cushion_nodes(const interface *bond, const double *integrity, dof_law *dof_laws)
{
    cohesive_set_cushions(bond, integrity, dof_laws);
    for (size_t node = 0; node < bond->surface.node_count; node++) {
        dof_law *pair = dof_laws + interface_node_dof(bond, node);
        if (pair[0].cushion > 0) {
            pair[1].limit *= pair[0].cushion / (pair[0].cushion + pair[0].stiffness);
        } else {
            pair[0].kind = DOF_SPRING;
        }
    }
}

void cohesive_set_dof_laws(const interface *bond, const interface_state *before,
                           const interface_state *now, dof_law *dof_laws)
{
    const size_t end = interface_node_dof(bond, bond->surface.node_count);
    for (size_t i = bond->first_dof; i < end; i += 2) {
        dof_laws[i] = (dof_law){.kind = DOF_BOUND};
        dof_laws[i + 1] = (dof_law){.centre = before->x[i + 1], .partner = i};
    }
    for (size_t index = 0; index < bond->surface.element_count; index++) {
        const point_pairs separations = cohesive_separations(bond, index, now->x);
        const point_response response = cohesive_respond(bond, index, &separations, before, now);
        add_lumped(bond, index, &response, dof_laws);
        if (bond->glue.friction > 0) {
            cohesive_add_friction(bond, index, now->point_integrity, dof_laws);
        }
    }
    for (size_t i = bond->first_dof; i < end; i++) {
        dof_laws[i].stiffness = rounded_up(dof_laws[i].stiffness);
        dof_laws[i].offset -= dof_laws[i].stiffness * now->x[i];
        dof_laws[i].kind = dof_laws[i].limit > 0 ? DOF_FRICTION : dof_laws[i].kind;
    }
    if (bond->glue.is_compressible) {
        cushion_nodes(bond, now->point_integrity, dof_laws);
    }
}

void cohesive_soften_points(const interface *bond, const interface_state *before,
                            const interface_state *now)
{
    for (size_t index = 0; bond->host == NULL && index < bond->surface.element_count; index++) {
        const point_pairs separations = cohesive_separations(bond, index, now->x);
        for (size_t q = 0, i = cohesive_point(bond, index); q < COHESIVE_POINTS; q++, i++) {
            const double most = before->point_integrity[i];
            const double *d = separations.at[q];
            now->point_integrity[i] =
                most == 0 ? 0 : fmin(most, bond->glue.law->soften(&bond->glue, d[0], d[1]));
        }
    }
}

static size_t nearest_point(const interface *bond, size_t local)
{
    const double place = basis_nodes(bond->surface.order)[local];
    size_t q = 0;
    while (q + 1 < COHESIVE_POINTS &&
           bond->gauss.places[q] + bond->gauss.places[q + 1] < 2 * place) {
        q++;
    }
    return q;
}

void cohesive_update_nodes(const interface *bond, const interface_state *before,
                           interface_state *now)
{
    const face *surface = &bond->surface;
    double *integrity = now->integrity + bond->first_damage;
    for (size_t node = 0; node < surface->node_count; node++) {
        integrity[node] = 0;
        now->bonded[bond->first_damage + node] = 1;
    }
    for (size_t k = 0; k <= surface->order; k++) {
        const size_t q = nearest_point(bond, k);
        for (size_t index = 0; index < surface->element_count; index++) {
            const size_t node = surface->elements[index].nodes[k];
            const double *x = now->x + interface_node_dof(bond, node);
            const double earlier = before->integrity[bond->first_damage + node];
            const double nearest = now->point_integrity[cohesive_point(bond, index) + q];
            if (nearest > 0 && earlier > 0) {
                const double own =
                    bond->host == NULL ? bond->glue.law->soften(&bond->glue, x[0], x[1])
                    : nearest < bond->gauss.initial_integrity[COHESIVE_POINTS * index + q] ? nearest
                                                                                           : 1;
                integrity[node] = own < bond->gauss.ceiling ? fmin(earlier, own) : earlier;
            }
        }
    }
}

double cohesive_integrity_between(double first, double second, double share)
{
    return fmin(first, second) > 0 && fmax(first, second) < 1 ? first * pow(second / first, share)
                                                              : fmax(first, second);
}

void cohesive_limit_stiffness(interface *bond, double ceiling)
{
    bond->gauss.ceiling = fmin(ceiling, 1);
    for (size_t i = 0; i < bond->gauss.count; i++) {
        bond->gauss.initial_integrity[i] = fmin(bond->gauss.initial_integrity[i], ceiling);
    }
}

void cohesive_points_from_nodes(const interface *bond, interface_state *state)
{
    const double *places = basis_nodes(bond->surface.order);
    for (size_t i = 0; i < bond->gauss.count; i++) {
        const size_t *nodes = bond->surface.elements[i / COHESIVE_POINTS].nodes;
        const double place = bond->gauss.places[i % COHESIVE_POINTS];
        size_t k = 0;
        while (places[k + 1] < place) {
            k++;
        }
        const double share = (place - places[k]) / (places[k + 1] - places[k]);
        const double *nodal = state->integrity + bond->first_damage;
        const double nearest = nodal[nodes[share < 0.5 ? k : k + 1]];
        state->point_integrity[bond->first_point + i] =
            nearest == 0
                ? 0
                : fmin(bond->gauss.initial_integrity[i],
                       cohesive_integrity_between(nodal[nodes[k]], nodal[nodes[k + 1]], share));
    }
}
