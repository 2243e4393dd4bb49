/* Values along the boundary of a body. */
#include "core/host.h"
#include "model/step_fields.h"
#include "results/recovery.h"
#include "results/resampling.h"

static size_t boundary_size(const model *meshed, size_t owner)
{
    size_t count = 0;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        count += meshed->owners[part] == owner ? boundary_point_count(&meshed->meshes[part]) : 0;
    }
    return count;
}

ecbem_status ecbem_solver_get_boundary_size(ecbem_solver *solver, const char *name, size_t *count)
{
    size_t owner;
    TRY(find_body(solver, name, &owner));
    REQUIRE_POINTER(&solver->why, count);
    *count = boundary_size(solver->solved.meshed, owner);
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_step_boundary_size(ecbem_solver *solver, size_t step,
                                                 const char *name, size_t *count)
{
    const snapshot *found;
    size_t owner;
    TRY(solver_find_step(solver, step, &found));
    TRY(find_body(solver, name, &owner));
    REQUIRE_POINTER(&solver->why, count);
    *count = boundary_size(found->meshed, owner);
    return ECBEM_OK;
}

static double damage_at_node(const interface *bond, const face_element *piece, size_t local,
                             const snapshot *step)
{
    const size_t first_point = (size_t)(piece - bond->surface.elements) * (bond->surface.order + 1);
    const law_state at = interface_state_at(
        bond, &step->state, bond->points.are_nodes ? piece->nodes[local] : first_point + local);
    return 1 - at.integrity * at.bonded;
}

/* Each node of a body takes the damage of the face node that it moves most. */
static void spread_damage(const interface *bond, size_t part, const snapshot *step, double *nodal,
                          double *influence)
{
    const face *surface = &bond->surface;
    for (const face_element *piece = surface->elements;
         piece < surface->elements + surface->element_count; piece++) {
        for (size_t local = 0; local <= surface->order; local++) {
            const face_node *node = &surface->nodes[piece->nodes[local]];
            for (const jump_term *term = node->terms; term < node->terms + node->term_count;
                 term++) {
                if (term->part == part && fabs(term->factor) > influence[term->node]) {
                    influence[term->node] = fabs(term->factor);
                    nodal[term->node] = damage_at_node(bond, piece, local, step);
                }
            }
        }
    }
}

static ecbem_status read_damage(ecbem_solver *solver, const snapshot *step, size_t part,
                                double *values)
{
    const model *meshed = step->meshed;
    const boundary_mesh *mesh = &meshed->meshes[part];
    const size_t nodes = mesh_node_count(mesh);
    double *nodal;
    TRY_ALLOCATE(&solver->why, &solver->cache.pool, nodal, 2 * nodes);
    for (size_t number = 0, last = NONE; number < mesh->outline->segment_count; number++) {
        const size_t on = meshed->interface_on[part][number];
        if (on != last && on < meshed->given->interface_count &&
            adhesive_is_present(&meshed->dofs.interfaces[on].glue)) {
            spread_damage(&meshed->dofs.interfaces[on], part, step, nodal, nodal + nodes);
        }
        last = on;
    }
    for (size_t k = 0; k < boundary_point_count(mesh); k++) {
        const size_t index = k / (mesh->order + 1);
        const size_t on = meshed->interface_on[part][mesh->elements[index].segment];
        const bool is_glued = on < meshed->given->interface_count &&
                              adhesive_is_present(&meshed->dofs.interfaces[on].glue);
        values[k] = is_glued ? nodal[mesh_node(mesh, index, k % (mesh->order + 1))] : -1;
    }
    arena_release(&solver->cache.pool, nodal);
    return ECBEM_OK;
}

static double solution_at(const snapshot *step, size_t part, const boundary_state *state,
                          const double *stresses, size_t index, size_t local,
                          ecbem_boundary_field field)
{
    const boundary_problem *problem = &step->meshed->dofs.problems[part];
    const boundary_mesh *mesh = problem->mesh;
    if (field == ECBEM_BOUNDARY_UX || field == ECBEM_BOUNDARY_UY) {
        return state
            ->displacements[2 * mesh_node(mesh, index, local) + (field == ECBEM_BOUNDARY_UY)];
    }
    if (field == ECBEM_BOUNDARY_TX || field == ECBEM_BOUNDARY_TY) {
        return state->tractions[traction_index(mesh, index, local, field == ECBEM_BOUNDARY_TY)];
    }
    const double *stress = stresses + 3 * (index * (mesh->order + 1) + local);
    if (field == ECBEM_BOUNDARY_SZZ) {
        return stress_out_of_plane(problem->solid, state->volume, stress);
    }
    double turned[3] = {stress[0], stress[1], stress[2]};
    turn_stress(snapshot_angle(step, part, mesh_node(mesh, index, local)), turned);
    return turned[field - ECBEM_BOUNDARY_SXX];
}

static bool is_geometric(ecbem_boundary_field field)
{
    return field == ECBEM_BOUNDARY_X || field == ECBEM_BOUNDARY_Y || field == ECBEM_BOUNDARY_LOOP ||
           field >= ECBEM_BOUNDARY_INNER;
}

static void read_geometry(const boundary_mesh *mesh, size_t first_loop, ecbem_boundary_field field,
                          double *values)
{
    for (size_t k = 0; k < boundary_point_count(mesh); k++) {
        const size_t index = k / (mesh->order + 1);
        const point where = mesh->nodes[mesh_node(mesh, index, k % (mesh->order + 1))];
        if (field == ECBEM_BOUNDARY_INNER) {
            values[k] = segment_is_inner(&mesh->outline->segments[mesh->elements[index].segment]);
        } else if (field == ECBEM_BOUNDARY_WEIGHT) {
            values[k] = mesh_weight(mesh, index, k % (mesh->order + 1));
        } else if (field == ECBEM_BOUNDARY_LOOP) {
            values[k] = (double)(first_loop + mesh->elements[index].loop);
        } else {
            values[k] = field == ECBEM_BOUNDARY_X ? where.x : where.y;
        }
    }
}

ecbem_status read_boundary_of_part(ecbem_solver *solver, const snapshot *step, size_t part,
                                   ecbem_boundary_field field, double *values)
{
    if (field == ECBEM_BOUNDARY_DAMAGE) {
        return read_damage(solver, step, part, values);
    }
    const boundary_problem *problem = &step->meshed->dofs.problems[part];
    const size_t each = problem->mesh->order + 1;
    const double width =
        field >= ECBEM_BOUNDARY_TX ? model_body(step->meshed, part)->relative_width : 1;
    const boundary_state *state;
    const double *stresses = NULL;
    TRY(field < ECBEM_BOUNDARY_SXX ? ECBEM_OK : recover_stresses(solver, step, part, &stresses));
    TRY(recover_boundary(solver, step, part, &state));
    for (size_t k = 0; k < boundary_point_count(problem->mesh); k++) {
        values[k] = solution_at(step, part, state, stresses, k / each, k % each, field) / width;
    }
    return ECBEM_OK;
}

static ecbem_status read_on_mesh(ecbem_solver *solver, const snapshot *step, size_t part,
                                 const boundary_mesh *mesh, ecbem_boundary_field field,
                                 double *values)
{
    const boundary_mesh *own = &step->meshed->meshes[part];
    if (own == mesh) {
        return read_boundary_of_part(solver, step, part, field, values);
    }
    arena scratch = {0};
    double *known;
    TRY_ALLOCATE(&solver->why, &scratch, known, boundary_point_count(own));
    const ecbem_status status = read_boundary_of_part(solver, step, part, field, known);
    if (status == ECBEM_OK) {
        (field == ECBEM_BOUNDARY_DAMAGE ? resample_boundary_linearly
                                        : resample_boundary)(own, known, mesh, values);
    }
    arena_free(&scratch);
    return status;
}

/* At the points of `meshed`. A geometric field needs no step. */
static ecbem_status read_field(ecbem_solver *solver, const snapshot *step, const model *meshed,
                               size_t owner, ecbem_boundary_field field, double *values)
{
    size_t first_loop = 0;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const boundary_mesh *mesh = &meshed->meshes[part];
        if (meshed->owners[part] != owner) {
            continue;
        }
        if (step == NULL || is_geometric(field)) {
            read_geometry(mesh, first_loop, field, values);
        } else {
            TRY(read_on_mesh(solver, step, part, mesh, field, values));
        }
        values += boundary_point_count(mesh);
        first_loop += mesh->elements[mesh->element_count - 1].loop + 1;
    }
    return ECBEM_OK;
}

static ecbem_status check_request(ecbem_solver *solver, const char *name,
                                  ecbem_boundary_field field, const double *values, size_t *owner)
{
    TRY(find_body(solver, name, owner));
    REQUIRE_POINTER(&solver->why, values);
    return require_enumerator(&solver->why, "field", (int)field, ECBEM_BOUNDARY_WEIGHT);
}

ecbem_status ecbem_solver_get_boundary_field(ecbem_solver *solver, size_t step, const char *name,
                                             ecbem_boundary_field field, size_t capacity,
                                             double *values)
{
    size_t owner;
    const snapshot *found = NULL;
    TRY(check_request(solver, name, field, values, &owner));
    TRY(step == 0 && is_geometric(field) ? ECBEM_OK : solver_find_step(solver, step, &found));
    const model *meshed = solver->solved.meshed;
    TRY(require_capacity(solver, capacity, boundary_size(meshed, owner)));
    RETURN_IN_DEFAULT_ARITHMETIC(read_field(solver, found, meshed, owner, field, values));
}

ecbem_status ecbem_solver_get_step_boundary_field(ecbem_solver *solver, size_t step,
                                                  const char *name, ecbem_boundary_field field,
                                                  size_t capacity, double *values)
{
    size_t owner;
    const snapshot *found;
    TRY(solver_find_step(solver, step, &found));
    TRY(check_request(solver, name, field, values, &owner));
    TRY(require_capacity(solver, capacity, boundary_size(found->meshed, owner)));
    RETURN_IN_DEFAULT_ARITHMETIC(read_field(solver, found, found->meshed, owner, field, values));
}
