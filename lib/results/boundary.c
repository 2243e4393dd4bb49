/* Values along the boundary of a body. */
#include "core/host.h"
#include "results/recovery.h"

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
    *count = boundary_size(solver->current.meshed, owner);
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
    const model *meshed = solver->current.meshed;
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

static double solution_at(const boundary_problem *problem, const boundary_state *state,
                          const double *stresses, size_t index, size_t local,
                          ecbem_boundary_field field)
{
    const boundary_mesh *mesh = problem->mesh;
    if (field == ECBEM_BOUNDARY_UX || field == ECBEM_BOUNDARY_UY) {
        return state
            ->displacements[2 * mesh_node(mesh, index, local) + (field == ECBEM_BOUNDARY_UY)];
    }
    if (field == ECBEM_BOUNDARY_TX || field == ECBEM_BOUNDARY_TY) {
        return state->tractions[traction_index(mesh, index, local, field == ECBEM_BOUNDARY_TY)];
    }
    const double *stress = stresses + 3 * (index * (mesh->order + 1) + local);
    return field == ECBEM_BOUNDARY_SZZ ? stress_out_of_plane(problem->solid, state->volume, stress)
                                       : stress[field - ECBEM_BOUNDARY_SXX];
}

static bool is_geometric(ecbem_boundary_field field)
{
    return field == ECBEM_BOUNDARY_X || field == ECBEM_BOUNDARY_Y || field == ECBEM_BOUNDARY_LOOP ||
           field == ECBEM_BOUNDARY_INNER;
}

ecbem_status read_boundary_of_part(ecbem_solver *solver, size_t step, size_t part,
                                   ecbem_boundary_field field, double *values)
{
    const boundary_problem *problem = &solver->current.meshed->dofs.problems[part];
    const boundary_mesh *mesh = problem->mesh;
    const boundary_state *state = NULL;
    const double *stresses = NULL;
    const double width =
        field >= ECBEM_BOUNDARY_TX ? model_body(solver->current.meshed, part)->relative_width : 1;
    if (field == ECBEM_BOUNDARY_DAMAGE) {
        return read_damage(solver, history_row(&solver->current.steps, step), part, values);
    }
    if (!is_geometric(field)) {
        TRY(recover_boundary(solver, step, part, &state));
        TRY(field < ECBEM_BOUNDARY_SXX ? ECBEM_OK
                                       : recover_stresses(solver, step, part, &stresses));
    }
    for (size_t k = 0; k < boundary_point_count(mesh); k++) {
        const size_t index = k / (mesh->order + 1);
        const size_t local = k % (mesh->order + 1);
        const point where = mesh->nodes[mesh_node(mesh, index, local)];
        if (state != NULL) {
            values[k] = solution_at(problem, state, stresses, index, local, field) / width;
        } else if (field == ECBEM_BOUNDARY_INNER) {
            values[k] = segment_is_inner(&mesh->outline->segments[mesh->elements[index].segment]);
        } else if (field == ECBEM_BOUNDARY_LOOP) {
            values[k] = (double)mesh->elements[index].loop;
        } else {
            values[k] = field == ECBEM_BOUNDARY_X ? where.x : where.y;
        }
    }
    return ECBEM_OK;
}

static ecbem_status read_field(ecbem_solver *solver, size_t step, size_t owner,
                               ecbem_boundary_field field, double *values)
{
    const model *meshed = solver->current.meshed;
    size_t first_loop = 0;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const boundary_mesh *mesh = &meshed->meshes[part];
        if (meshed->owners[part] == owner) {
            TRY(read_boundary_of_part(solver, step, part, field, values));
            for (size_t k = 0; field == ECBEM_BOUNDARY_LOOP && k < boundary_point_count(mesh);
                 k++) {
                values[k] += (double)first_loop;
            }
            values += boundary_point_count(mesh);
            first_loop += mesh->elements[mesh->element_count - 1].loop + 1;
        }
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_boundary_field(ecbem_solver *solver, size_t step, const char *name,
                                             ecbem_boundary_field field, size_t capacity,
                                             double *values)
{
    size_t owner;
    const snapshot *found;
    TRY(find_body(solver, name, &owner));
    REQUIRE_POINTER(&solver->why, values);
    TRY(require_enumerator(&solver->why, "field", (int)field, ECBEM_BOUNDARY_INNER));
    TRY(step == 0 && is_geometric(field) ? ECBEM_OK : solver_find_step(solver, step, &found));
    TRY(require_capacity(solver, capacity, boundary_size(solver->current.meshed, owner)));
    RETURN_IN_DEFAULT_ARITHMETIC(read_field(solver, step, owner, field, values));
}
