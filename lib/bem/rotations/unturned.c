#include "bem/rotations/unturned.h"

#include "bem/fields/boundary_field.h"
#include "bem/rotations/attitude.h"

#include <string.h>

/* The d of each piece, one after the other. */
static ecbem_status integrate_pieces(const body_frames *frames, const double *displacements,
                                     const double *angles, arena *pool, double **nodal,
                                     message *why)
{
    attitude lying;
    TRY(attitude_create(frames, pool, &lying, why));
    TRY_ALLOCATE(why, pool, *nodal, 2 * frames->pieces[frames->piece_count].first_node);
    attitude_find(&lying, displacements, angles);
    for (const turning_piece *piece = frames->pieces; piece < frames->pieces + frames->piece_count;
         piece++) {
        piece_integrate(frames, piece, lying.gradients + 2 * piece->first_sample,
                        *nodal + 2 * piece->first_node);
    }
    return ECBEM_OK;
}

/* Gives each node the change of d from it to the next. */
static void take_changes(const body_frames *frames, const double *of_pieces, double *nodal)
{
    memset(nodal, 0, boundary_unknown_count(frames->problem) * sizeof *nodal);
    for (const turning_piece *piece = frames->pieces; piece < frames->pieces + frames->piece_count;
         piece++) {
        const boundary_mesh *mesh = piece->mesh;
        const double *own = of_pieces + 2 * piece->first_node;
        for (size_t index = 0; index < mesh->element_count; index++) {
            for (size_t k = 0; mesh->elements[index].segment != NONE && k < mesh->order; k++) {
                const size_t node = mesh_node(mesh, index, k);
                const size_t next = mesh_node(mesh, index, k + 1);
                pair_add(nodal, piece->nodes[node], pair_at(own, next) - pair_at(own, node));
            }
        }
    }
}

/* What a loop fails to close by is spread along it. */
static void sum_changes(const boundary_mesh *mesh, size_t first, size_t end, double *nodal)
{
    double complex gap = 0;
    double length = 0;
    for (size_t node = first; node < end; node++) {
        gap += pair_at(nodal, node);
        length += point_distance(mesh->nodes[node], mesh->nodes[node + 1 < end ? node + 1 : first]);
    }
    double complex sum = 0;
    for (size_t node = first; node < end; node++) {
        const double complex change = pair_at(nodal, node);
        nodal[2 * node] = creal(sum);
        nodal[2 * node + 1] = cimag(sum);
        sum += change - gap / length *
                            point_distance(mesh->nodes[node],
                                           mesh->nodes[node + 1 < end ? node + 1 : first]);
    }
}

ecbem_status unturned_displacements(const body_frames *frames, const double *displacements,
                                    const double *angles, double *nodal, message *why)
{
    const boundary_mesh *mesh = frames->problem->mesh;
    arena scratch = {0};
    double *of_pieces;
    const ecbem_status status =
        integrate_pieces(frames, displacements, angles, &scratch, &of_pieces, why);
    if (status == ECBEM_OK) {
        take_changes(frames, of_pieces, nodal);
        for (size_t first = 0; first < mesh->element_count; first = mesh_loop_end(mesh, first)) {
            sum_changes(mesh, mesh->order * first, mesh->order * mesh_loop_end(mesh, first), nodal);
        }
    }
    arena_free(&scratch);
    return status;
}

/* At a point of an element of the whole boundary. */
static double complex unturned_traction(turned_state state, size_t index, size_t local)
{
    const boundary_mesh *mesh = state.frames->problem->mesh;
    return pair_at(state.boundary->tractions, index * (mesh->order + 1) + local) *
           cexp(CMPLX(0, -state.angles[mesh_node(mesh, index, local)]));
}

/* Each element takes its d from its piece, so that it has exactly the strains of that. */
static void stress_piece(turned_state state, const turning_piece *piece, boundary_state own,
                         double *room, double *stresses)
{
    boundary_problem problem = *state.frames->problem;
    const boundary_mesh *mesh = problem.mesh = piece->mesh;
    const size_t each = mesh->order + 1;
    for (size_t k = 0; k < each * mesh->element_count; k++) {
        const size_t whole = piece->nodes[mesh_node(mesh, k / each, 0)] / mesh->order;
        const bool is_cut = mesh->elements[k / each].segment == NONE;
        const double complex traction = is_cut ? 0 : unturned_traction(state, whole, k % each);
        own.tractions[2 * k] = creal(traction);
        own.tractions[2 * k + 1] = cimag(traction);
    }
    boundary_stresses(&problem, &own, room);
    for (size_t index = 0; index < mesh->element_count; index++) {
        if (mesh->elements[index].segment != NONE) {
            const size_t whole = piece->nodes[mesh_node(mesh, index, 0)] / mesh->order;
            memcpy(stresses + 3 * each * whole, room + 3 * each * index, 3 * each * sizeof *room);
        }
    }
}

static ecbem_status find_stresses(turned_state state, arena *scratch, double *stresses,
                                  message *why)
{
    const body_frames *frames = state.frames;
    double *nodal;
    TRY(integrate_pieces(frames, state.displacements, state.angles, scratch, &nodal, why));
    for (const turning_piece *piece = frames->pieces; piece < frames->pieces + frames->piece_count;
         piece++) {
        const size_t points = (piece->mesh->order + 1) * piece->mesh->element_count;
        boundary_state own = {nodal + 2 * piece->first_node,
                              .volume.heating = state.boundary->volume.heating};
        TRY_ALLOCATE(why, scratch, own.tractions, 5 * points);
        stress_piece(state, piece, own, own.tractions + 2 * points, stresses);
    }
    return ECBEM_OK;
}

ecbem_status unturned_stresses(turned_state state, double *stresses, message *why)
{
    arena scratch = {0};
    const ecbem_status status = find_stresses(state, &scratch, stresses, why);
    arena_free(&scratch);
    return status;
}

/* The boundary has its true tractions. What its nodal forces have beyond those goes to the cut that
 * ends there, or else to both sides. `room` has three zeros for each node. */
static void spread_forces(turned_state state, const turning_piece *piece, double *room,
                          double *tractions)
{
    const boundary_mesh *mesh = piece->mesh;
    const size_t each = mesh->order + 1;
    double *lengths = room + 2 * mesh_node_count(mesh);
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t k = 0; k < each * mesh->element_count; k++) {
            const element *own = &mesh->elements[k / each];
            const size_t node = mesh_node(mesh, k / each, k % each);
            const size_t beside = k % each == 0 ? own->previous : own->next;
            const bool takes_rest = own->segment == NONE || k % each % mesh->order != 0 ||
                                    mesh->elements[beside].segment != NONE;
            const double weight = mesh_weight(mesh, k / each, k % each);
            if (pass == 0 && own->segment != NONE) {
                const size_t whole = piece->nodes[mesh_node(mesh, k / each, 0)] / mesh->order;
                pair_add(tractions, k, unturned_traction(state, whole, k % each));
                pair_add(room, node, weight * pair_at(tractions, k));
            }
            lengths[node] += pass == 0 && takes_rest ? weight : 0;
            if (pass == 1 && takes_rest) {
                pair_add(tractions, k,
                         (pair_at(state.forces, piece->first_node + node) - pair_at(room, node)) /
                             lengths[node]);
            }
        }
    }
}

ecbem_status unturned_pieces(turned_state state, arena *pool, boundary_state *pieces, message *why)
{
    const body_frames *frames = state.frames;
    double *nodal;
    TRY(integrate_pieces(frames, state.displacements, state.angles, pool, &nodal, why));
    for (size_t k = 0; k < frames->piece_count; k++) {
        const turning_piece *piece = &frames->pieces[k];
        double *room;
        pieces[k] =
            (boundary_state){nodal + 2 * piece->first_node, .volume = state.boundary->volume};
        pieces[k].volume.force = piece_feel(piece, state.angles, pieces[k].volume.force);
        TRY_ALLOCATE(why, pool, pieces[k].tractions,
                     2 * (piece->mesh->order + 1) * piece->mesh->element_count);
        TRY_ALLOCATE(why, pool, room, 3 * mesh_node_count(piece->mesh));
        spread_forces(state, piece, room, pieces[k].tractions);
        arena_release(pool, room);
    }
    return ECBEM_OK;
}

/* The deviator turns by twice the angle. */
void turn_stress(double angle, double stress[3])
{
    if (angle == 0) {
        return;
    }
    const double mean = (stress[0] + stress[1]) / 2;
    const double complex deviator = CMPLX(stress[0] - mean, stress[2]) * cexp(CMPLX(0, 2 * angle));
    stress[0] = mean + creal(deviator);
    stress[1] = mean - creal(deviator);
    stress[2] = cimag(deviator);
}
