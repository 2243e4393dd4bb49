/* Displacement and stress at any point. */
#include "bem/fields/field.h"
#include "core/host.h"
#include "core/threads.h"
#include "results/common_mesh.h"
#include "results/turned_fields.h"

/* The first part of body `owner`, or of any if that is NONE, that holds the point. */
static size_t part_holding(const model *meshed, size_t owner, const double *where)
{
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        if ((owner == NONE || meshed->owners[part] == owner) &&
            field_contains(&meshed->meshes[part], (point){where[0], where[1]})) {
            return part;
        }
    }
    return NONE;
}

static ecbem_status name_holder(const model *meshed, const double *where, const char **name)
{
    const size_t part = part_holding(meshed, NONE, where);
    *name = part == NONE ? NULL : model_body(meshed, part)->name;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_find_body(ecbem_solver *solver, const double position[2],
                                    const char **name)
{
    TRY(solver_require_prepared(solver));
    REQUIRE_POINTER(&solver->why, position);
    REQUIRE_POINTER(&solver->why, name);
    TRY(require_all_finite(&solver->why, "a coordinate of the point", 2, position));
    RETURN_IN_DEFAULT_ARITHMETIC(name_holder(solver->solved.meshed, position, name));
}

static ecbem_status locate(ecbem_solver *solver, size_t owner, size_t count, const double *points,
                           size_t *parts)
{
    for (size_t k = 0; k < count; k++) {
        const double *where = points + 2 * k;
        TRY(require_all_finite(&solver->why, "a coordinate of a point", 2, where));
        parts[k] = part_holding(solver->solved.meshed, owner, where);
        if (parts[k] == NONE && owner == NONE) {
            return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                        "the point (%g, %g) lies outside every body", where[0], where[1]);
        }
        if (parts[k] == NONE) {
            return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                        "the point (%g, %g) lies outside body '%s'", where[0], where[1],
                        solver->given.bodies[owner].name);
        }
    }
    return ECBEM_OK;
}

ecbem_status require_point_in_body(ecbem_solver *solver, const char *name, const double where[2])
{
    size_t owner;
    size_t part;
    TRY(find_body(solver, name, &owner));
    return locate(solver, owner, 1, where, &part);
}

static ecbem_status copy_state(ecbem_solver *solver, const snapshot *step, size_t part,
                               arena *scratch, boundary_state *copy)
{
    const boundary_problem *problem = &step->meshed->dofs.problems[part];
    const boundary_state *state;
    TRY(recover_boundary(solver, step, part, &state));
    *copy = *state;
    copy->displacements =
        arena_copy(scratch, state->displacements, boundary_unknown_count(problem), sizeof(double));
    copy->tractions =
        arena_copy(scratch, state->tractions, boundary_traction_count(problem), sizeof(double));
    return copy->displacements != NULL && copy->tractions != NULL ? ECBEM_OK
                                                                  : OUT_OF_MEMORY(&solver->why);
}

/* The mesh of the steps if they share one, or else one that is made for them. */
static ecbem_status choose_mesh(ecbem_solver *solver, size_t count, const size_t *steps,
                                size_t part, arena *scratch, const boundary_mesh **mesh)
{
    boundary_mesh *meshes;
    size_t distinct = 0;
    TRY_ALLOCATE(&solver->why, scratch, meshes, count + 1);
    for (size_t i = 0; i < count; i++) {
        *mesh = &history_row(&solver->solved.steps, steps[i])->meshed->meshes[part];
        if (i == 0 || (*mesh)->elements != meshes[distinct - 1].elements) {
            meshes[distinct++] = **mesh;
        }
    }
    if (distinct > 1) {
        TRY(common_mesh_create(distinct, meshes, scratch, &meshes[count], &solver->why));
        *mesh = &meshes[count];
    }
    return ECBEM_OK;
}

static ecbem_status sample_states(ecbem_solver *solver, const size_t *steps, size_t part,
                                  field_request asked, double *szz, arena *scratch)
{
    const double width = model_body(solver->solved.meshed, part)->relative_width;
    const size_t total = asked.state_count * asked.point_count;
    /* Sampling reads the mesh, the material and the centre of a problem, and not its conditions. */
    boundary_problem problem =
        history_row(&solver->solved.steps, steps[0])->meshed->dofs.problems[part];
    boundary_state *states;
    TRY(choose_mesh(solver, asked.state_count, steps, part, scratch, &problem.mesh));
    TRY_ALLOCATE(&solver->why, scratch, states, asked.state_count);
    for (size_t i = 0; i < asked.state_count; i++) {
        const snapshot *step = history_row(&solver->solved.steps, steps[i]);
        const boundary_mesh *own = &step->meshed->meshes[part];
        TRY(copy_state(solver, step, part, scratch, &states[i]));
        TRY(own == problem.mesh
                ? ECBEM_OK
                : common_mesh_carry(own, problem.mesh, scratch, &states[i], &solver->why));
    }
    asked.states = states;
    TRY(field_sample(&problem, asked, &solver->why));
    for (size_t k = 0; szz != NULL && k < total; k++) {
        szz[k] = stress_out_of_plane(problem.solid, states[k / asked.point_count].volume,
                                     asked.stresses + 3 * k) /
                 width;
    }
    for (size_t k = 0; asked.stresses != NULL && k < 3 * total; k++) {
        asked.stresses[k] /= width;
    }
    return ECBEM_OK;
}

ecbem_status sample_part(ecbem_solver *solver, size_t step_count, const size_t *steps, size_t part,
                         size_t count, const double *points, sample_room room)
{
    if (description_turns(&solver->given)) {
        return turned_fields_sample(solver, step_count, steps, part, count, points, room);
    }
    const field_request asked = {
        .state_count = step_count,
        .point_count = count,
        .points = points,
        .displacements = room.displacements,
        .stresses = room.stresses,
        .threads = count > 1 ? threads_allowed(solver->given.assembly.threads) : 1,
    };
    arena scratch = {0};
    const ecbem_status status =
        count == 0 ? ECBEM_OK : sample_states(solver, steps, part, asked, room.szz, &scratch);
    arena_free(&scratch);
    return status;
}

static double *room_from(double *room, size_t first)
{
    return room == NULL ? NULL : room + first;
}

sample_room sample_room_from(sample_room room, size_t first)
{
    return (sample_room){room_from(room.displacements, 2 * first),
                         room_from(room.stresses, 3 * first), room_from(room.szz, first)};
}

static ecbem_status sample_all(ecbem_solver *solver, size_t step, size_t owner, size_t count,
                               const double *points, sample_room room, arena *scratch)
{
    size_t *parts;
    TRY_ALLOCATE(&solver->why, scratch, parts, count);
    TRY(locate(solver, owner, count, points, parts));
    if (room.szz != NULL) {
        TRY_ALLOCATE(&solver->why, scratch, room.stresses, 3 * count);
    }
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && parts[end] == parts[first]) {
            end++;
        }
        TRY(sample_part(solver, 1, &step, parts[first], end - first, points + 2 * first,
                        sample_room_from(room, first)));
    }
    return ECBEM_OK;
}

static ecbem_status sample(ecbem_solver *solver, size_t step, const char *name, size_t count,
                           const double *points, sample_room room)
{
    const snapshot *found;
    size_t owner = NONE;
    TRY(solver_find_step(solver, step, &found));
    TRY(name == NULL ? ECBEM_OK : find_body(solver, name, &owner));
    REQUIRE_POINTER(&solver->why, points);
    arena scratch = {0};
    const ecbem_status status = sample_all(solver, step, owner, count, points, room, &scratch);
    arena_free(&scratch);
    return status;
}

ecbem_status ecbem_solver_sample(ecbem_solver *solver, size_t step, const char *name, size_t count,
                                 const double *points, double *displacements, double *stresses)
{
    RETURN_IN_DEFAULT_ARITHMETIC(
        sample(solver, step, name, count, points, (sample_room){displacements, stresses, NULL}));
}

ecbem_status ecbem_solver_sample_szz(ecbem_solver *solver, size_t step, const char *name,
                                     size_t count, const double *points, double *stresses)
{
    REQUIRE_HANDLE(solver);
    REQUIRE_POINTER(&solver->why, stresses);
    RETURN_IN_DEFAULT_ARITHMETIC(
        sample(solver, step, name, count, points, (sample_room){.szz = stresses}));
}
