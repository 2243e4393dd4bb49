/* Each piece gives the field within it, in its frames. A point then turns with the nearest place on
 * the boundary. */
#include "results/turned_fields.h"

#include "bem/fields/field.h"
#include "core/threads.h"
#include "model/step_fields.h"

#include <string.h>

typedef struct located_point {
    size_t piece;
    mesh_place foot; /* on the mesh of that */
} located_point;

/* Steps on one mesh. */
typedef struct sampling {
    const body_frames *frames;
    size_t step_count;
    turned_state *states;
    boundary_state *pieces; /* step by step */
    size_t count;
    const double *points;
    located_point *places;
    sample_room room;
    double width;
    size_t threads;
    message *why;
} sampling;

static point point_at(const sampling *work, size_t index)
{
    return (point){work->points[2 * index], work->points[2 * index + 1]};
}

/* Whether the segment from `from` to `to` crosses a cut of the piece. */
static bool crosses_cut(const boundary_mesh *mesh, point from, point to)
{
    const point along = point_subtract(to, from);
    bool crosses = false;
    for (size_t index = 0; index < mesh->element_count; index++) {
        const point ends[2] = {
            point_subtract(mesh->nodes[mesh_node(mesh, index, 0)], from),
            point_subtract(mesh->nodes[mesh_node(mesh, index, mesh->order)], from)};
        const point side = point_subtract(ends[1], ends[0]);
        crosses ^= mesh->elements[index].segment == NONE &&
                   (point_cross(along, ends[0]) > 0) != (point_cross(along, ends[1]) > 0) &&
                   point_cross(side, point_subtract(along, ends[0])) < 0 &&
                   point_cross(side, ends[0]) <= 0;
    }
    return crosses;
}

/* The piece with the nearest place on the boundary, among those that no cut parts from the point.
 */
static located_point locate(const body_frames *frames, point where)
{
    located_point found = {0};
    double least = INFINITY;
    for (size_t k = 0; k < frames->piece_count; k++) {
        const boundary_mesh *mesh = frames->pieces[k].mesh;
        const mesh_place foot = mesh_nearest_place(mesh, where, false);
        const point surface = mesh_position(mesh, foot.element, foot.t);
        const double distance =
            point_distance(surface, where) +
            (crosses_cut(mesh, surface, where) ? 2 * frames->problem->radius : 0);
        found = distance < least ? (located_point){k, foot} : found;
        least = fmin(least, distance);
    }
    return found;
}

/* `moved` comes as d. It goes on from the foot as the material does there. Returns the angle. */
static double turn_point(const sampling *work, size_t step, size_t index, double *moved)
{
    const located_point place = work->places[index];
    const turning_piece *piece = &work->frames->pieces[place.piece];
    const boundary_mesh *mesh = piece->mesh;
    const turned_state *state = &work->states[step];
    const double *unturned = work->pieces[place.piece * work->step_count + step].displacements;
    double shapes[MAX_NODES];
    double angle = 0;
    double complex displacement = 0;
    double complex change = pair_at(moved, 0);
    basis_values(mesh->order, place.foot.t, shapes);
    for (size_t local = 0; local <= mesh->order; local++) {
        const size_t node = mesh_node(mesh, place.foot.element, local);
        angle += shapes[local] * state->angles[piece->nodes[node]];
        displacement += shapes[local] * pair_at(state->displacements, piece->nodes[node]);
        change -= shapes[local] * pair_at(unturned, node);
    }
    const double complex arm = complex_of(point_subtract(
        point_at(work, index), mesh_position(mesh, place.foot.element, place.foot.t)));
    const double complex turn = turn_less_one(angle);
    displacement += turn * arm + (1 + turn) * (change - angle * times_i(arm));
    moved[0] = creal(displacement);
    moved[1] = cimag(displacement);
    return angle;
}

static void hand_out(const sampling *work, size_t step, size_t index, double *moved, double *stress)
{
    const size_t place = step * work->count + index;
    const double angle = turn_point(work, step, index, moved);
    if (work->room.displacements != NULL) {
        memcpy(work->room.displacements + 2 * place, moved, 2 * sizeof *moved);
    }
    if (work->room.szz != NULL) {
        work->room.szz[place] = stress_out_of_plane(work->frames->problem->solid,
                                                    work->states[step].boundary->volume, stress) /
                                work->width;
    }
    turn_stress(angle, stress);
    for (size_t k = 0; work->room.stresses != NULL && k < 3; k++) {
        work->room.stresses[3 * place + k] = stress[k] / work->width;
    }
}

static ecbem_status sample_piece(const sampling *work, size_t piece, arena *scratch)
{
    index_list own = {0};
    double *points;
    TRY_ALLOCATE(work->why, scratch, own.at, work->count);
    TRY_ALLOCATE(work->why, scratch, points, 2 * work->count);
    for (size_t index = 0; index < work->count; index++) {
        if (work->places[index].piece == piece) {
            memcpy(points + 2 * own.count, work->points + 2 * index, 2 * sizeof *points);
            own.at[own.count++] = index;
        }
    }
    const size_t total = work->step_count * own.count;
    field_request asked = {work->step_count, work->pieces + piece * work->step_count, own.count,
                           points, .threads = work->threads};
    TRY_ALLOCATE(work->why, scratch, asked.displacements, 5 * total);
    asked.stresses = asked.displacements + 2 * total;
    boundary_problem problem = *work->frames->problem;
    problem.mesh = work->frames->pieces[piece].mesh;
    TRY(total == 0 ? ECBEM_OK : field_sample(&problem, asked, work->why));
    for (size_t k = 0; k < total; k++) {
        hand_out(work, k / own.count, own.at[k % own.count], asked.displacements + 2 * k,
                 asked.stresses + 3 * k);
    }
    return ECBEM_OK;
}

static ecbem_status sample_mesh(sampling *work, const history *solved, const size_t *steps,
                                size_t part, arena *scratch)
{
    const size_t pieces = work->frames->piece_count;
    boundary_state *of_step;
    TRY_ALLOCATE(work->why, scratch, work->states, work->step_count);
    TRY_ALLOCATE(work->why, scratch, work->pieces, pieces * work->step_count);
    TRY_ALLOCATE(work->why, scratch, work->places, work->count);
    TRY_ALLOCATE(work->why, scratch, of_step, pieces);
    for (size_t step = 0; step < work->step_count; step++) {
        work->states[step] = snapshot_turned_state(history_row(solved, steps[step]), part);
        TRY(unturned_pieces(work->states[step], scratch, of_step, work->why));
        for (size_t piece = 0; piece < pieces; piece++) {
            work->pieces[piece * work->step_count + step] = of_step[piece];
        }
    }
    for (size_t index = 0; index < work->count; index++) {
        work->places[index] = locate(work->frames, point_at(work, index));
    }
    for (size_t piece = 0; piece < pieces; piece++) {
        TRY(sample_piece(work, piece, scratch));
    }
    return ECBEM_OK;
}

ecbem_status turned_fields_sample(ecbem_solver *solver, size_t step_count, const size_t *steps,
                                  size_t part, size_t count, const double *points, sample_room room)
{
    const history *solved = &solver->solved.steps;
    for (size_t first = 0, end = 0; first < step_count; first = end) {
        const model *meshed = history_row(solved, steps[first])->meshed;
        while (end < step_count && history_row(solved, steps[end])->meshed == meshed) {
            end++;
        }
        sampling work = {.frames = &meshed->dofs.frames[part],
                         .step_count = end - first,
                         .count = count,
                         .points = points,
                         .room = sample_room_from(room, first * count),
                         .width = model_body(meshed, part)->relative_width,
                         .threads = threads_allowed(solver->given.assembly.threads),
                         .why = &solver->why};
        arena scratch = {0};
        const ecbem_status status = sample_mesh(&work, solved, steps + first, part, &scratch);
        arena_free(&scratch);
        TRY(status);
    }
    return ECBEM_OK;
}
