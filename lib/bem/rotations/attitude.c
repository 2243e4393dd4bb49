#include "bem/rotations/attitude.h"

#include <string.h>

ecbem_status attitude_create(const body_frames *frames, arena *pool, attitude *made, message *why)
{
    const size_t samples = frames->slopes.count;
    made->frames = frames;
    TRY_ALLOCATE(why, pool, made->inverses, frames->frame_count + 2 * samples);
    TRY_ALLOCATE(why, pool, made->angles, frames->frame_count + 2 * samples);
    made->backs = made->inverses + frames->frame_count;
    made->strains = made->backs + samples;
    made->gradients = made->angles + frames->frame_count;
    return ECBEM_OK;
}

/* The weights add up to 0. Without the first displacement, a far translation leaves no rounding. */
static double complex fit_of(const rotating_frame *own, const double *displacements)
{
    const double complex first = pair_at(displacements, own->terms->node);
    double complex sum = 0;
    for (const fit_term *term = own->terms; term < own->terms + own->count; term++) {
        sum += term->weight * (pair_at(displacements, term->node) - first);
    }
    return sum;
}

static double complex slope_of(const sparse_rows *slopes, size_t sample,
                               const double *displacements)
{
    const sparse_entry *entry = slopes->entries + slopes->starts[sample];
    const double complex first = pair_at(displacements, entry->column);
    double complex sum = 0;
    for (; entry < slopes->entries + slopes->starts[sample + 1]; entry++) {
        sum += entry->value * (pair_at(displacements, entry->column) - first);
    }
    return sum;
}

double frame_angle(const rotating_frame *own, const double *displacements, const double *angles,
                   double complex *inverse)
{
    const double complex fit = 1 + fit_of(own, displacements);
    *inverse = conj(fit) / pair_dot(fit, fit);
    return angle_near(fit, angles[own->anchor]);
}

void frame_push(const rotating_frame *own, double complex inverse, double torque, double *forces)
{
    for (const fit_term *term = own->terms; torque != 0 && term < own->terms + own->count; term++) {
        pair_add(forces, term->node, torque * times_i(conj(term->weight * inverse)));
    }
}

void attitude_find(const attitude *own, const double *displacements, const double *angles)
{
    const body_frames *frames = own->frames;
    for (size_t k = 0; k < frames->frame_count; k++) {
        own->angles[k] = frame_angle(&frames->frames[k], displacements, angles, &own->inverses[k]);
    }
    memset(own->gradients, 0, 2 * frames->slopes.count * sizeof(double));
    for (size_t j = 0; j < frames->slopes.count; j++) {
        const double angle = sparse_dot(&frames->blends, j, own->angles);
        const double complex change = turn_less_one(-angle);
        own->backs[j] = 1 + change;
        own->strains[j] =
            change * frames->drawn[j] + own->backs[j] * slope_of(&frames->slopes, j, displacements);
        pair_add(own->gradients, j, own->strains[j] + angle * times_i(frames->drawn[j]));
    }
}

void attitude_turn(const attitude *own, const double *motion, double *turns)
{
    for (size_t k = 0; k < own->frames->frame_count; k++) {
        turns[k] = cimag(own->inverses[k] * fit_of(&own->frames->frames[k], motion));
    }
}

void attitude_vary(const attitude *own, const double *motion, const double *turns,
                   double *gradients)
{
    const body_frames *frames = own->frames;
    for (size_t j = 0; j < frames->slopes.count; j++) {
        pair_add(gradients, j,
                 own->backs[j] * slope_of(&frames->slopes, j, motion) -
                     sparse_dot(&frames->blends, j, turns) * times_i(own->strains[j]));
    }
}

void attitude_push(const attitude *own, const double *resultants, double *torques, double *forces)
{
    const body_frames *frames = own->frames;
    const sparse_rows *slopes = &frames->slopes;
    for (size_t j = 0; resultants != NULL && j < slopes->count; j++) {
        const double complex resultant = pair_at(resultants, j);
        const double complex turned = conj(own->backs[j]) * resultant;
        for (size_t k = slopes->starts[j]; k < slopes->starts[j + 1]; k++) {
            pair_add(forces, slopes->entries[k].column, slopes->entries[k].value * turned);
        }
        sparse_scatter(&frames->blends, j, -pair_dot(resultant, times_i(own->strains[j])), torques);
    }
    for (size_t k = 0; k < frames->frame_count; k++) {
        frame_push(&frames->frames[k], own->inverses[k], torques[k], forces);
        torques[k] = 0;
    }
}

point piece_feel(const turning_piece *piece, const double *angles, point force)
{
    const boundary_mesh *mesh = piece->mesh;
    double sum = 0;
    double length = 0;
    for (size_t index = 0; (force.x != 0 || force.y != 0) && index < mesh->element_count; index++) {
        if (mesh->elements[index].segment != NONE) {
            const double weight = mesh_weight(mesh, index, 0);
            sum += weight * angles[piece->nodes[mesh_node(mesh, index, 0)]];
            length += weight;
        }
    }
    return length == 0 ? force : point_from(complex_of(force) * cexp(CMPLX(0, -sum / length)));
}

/* The nodes of a loop, which are also its samples. */
typedef struct node_range {
    size_t first;
    size_t end;
} node_range;

static node_range loop_around(const boundary_mesh *mesh, size_t node)
{
    size_t last = node / mesh->order;
    while (mesh->elements[last].next > last) {
        last++;
    }
    return (node_range){mesh->order * mesh->elements[last].next, mesh->order * (last + 1)};
}

static double complex weighted_sum(node_range loop, const double *weights, const double *pairs)
{
    double complex sum = 0;
    for (size_t k = loop.first; k < loop.end; k++) {
        sum += (weights == NULL ? 1 : weights[k]) * pair_at(pairs, k);
    }
    return sum;
}

void piece_integrate(const body_frames *frames, const turning_piece *piece, const double *gradients,
                     double *nodal)
{
    const size_t order = piece->mesh->order;
    const size_t count = mesh_node_count(piece->mesh);
    const double *shares = frames->gap_shares + piece->first_sample;
    memset(nodal, 0, 2 * count * sizeof *nodal);
    for (size_t number = 0, first = 0; number <= piece->link_count; number++) {
        const node_range loop = loop_around(piece->mesh, first);
        const double complex gap =
            weighted_sum(loop, frames->weights + piece->first_sample, gradients);
        for (size_t node = loop.first + 1; node < loop.end; node++) {
            const size_t start = (node - 1) / order * order;
            pair_add(nodal, node, pair_at(nodal, start));
            for (size_t q = 0; q < order; q++) {
                pair_add(nodal, node,
                         frames->integrals[node - start][q] *
                             (pair_at(gradients, start + q) - shares[start + q] * gap));
            }
        }
        const loop_link *link = number == 0 ? NULL : &piece->links[number - 1];
        const double complex shift = link == NULL ? 0
                                                  : pair_at(gradients, count + number - 1) +
                                                        pair_at(nodal, link->from) -
                                                        pair_at(nodal, link->to);
        for (size_t node = loop.first; node < loop.end; node++) {
            pair_add(nodal, node, shift);
        }
        first = loop.end;
    }
}

void piece_resolve(const body_frames *frames, const turning_piece *piece, double *nodal,
                   double *resultants)
{
    const size_t order = piece->mesh->order;
    const size_t count = mesh_node_count(piece->mesh);
    const double *weights = frames->weights + piece->first_sample;
    memset(resultants, 0, 2 * piece_sample_count(piece) * sizeof *resultants);
    for (size_t number = piece->link_count + 1, end = count; number-- > 0;) {
        const node_range loop = loop_around(piece->mesh, end - 1);
        if (number > 0) {
            const double complex total = weighted_sum(loop, NULL, nodal);
            pair_add(resultants, count + number - 1, total);
            pair_add(nodal, piece->links[number - 1].from, total);
            pair_add(nodal, piece->links[number - 1].to, -total);
        }
        for (size_t node = loop.end; --node > loop.first;) {
            const size_t start = (node - 1) / order * order;
            pair_add(nodal, start, pair_at(nodal, node));
            for (size_t q = 0; q < order; q++) {
                pair_add(resultants, start + q,
                         frames->integrals[node - start][q] * pair_at(nodal, node));
            }
        }
        const double complex mean =
            weighted_sum(loop, frames->gap_shares + piece->first_sample, resultants);
        for (size_t j = loop.first; j < loop.end; j++) {
            pair_add(resultants, j, -weights[j] * mean);
        }
        end = loop.first;
    }
}

void piece_distribute(const body_frames *frames, const turning_piece *piece,
                      const double *resultants, double *nodal)
{
    const boundary_mesh *mesh = piece->mesh;
    const size_t count = mesh_node_count(mesh);
    memset(nodal, 0, 2 * count * sizeof *nodal);
    for (size_t j = 0; j < count; j++) {
        for (size_t k = 0; k <= mesh->order; k++) {
            pair_add(nodal, mesh_node(mesh, j / mesh->order, k),
                     frames->derivatives[j % mesh->order][k] * pair_at(resultants, j));
        }
    }
    for (size_t k = 0; k < piece->link_count; k++) {
        pair_add(nodal, piece->links[k].from, -pair_at(resultants, count + k));
        pair_add(nodal, piece->links[k].to, pair_at(resultants, count + k));
    }
}
