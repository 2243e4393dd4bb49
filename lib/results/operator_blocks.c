/* The nine blocks of a body's M-operator. */
#include "core/host.h"
#include "results/recovery.h"

static ecbem_status find_problem(ecbem_solver *solver, const char *name,
                                 const boundary_problem **problem)
{
    size_t owner;
    TRY(find_body(solver, name, &owner));
    if (solver->given.bodies[owner].piece_count != 1) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                    "body '%s' has %zu pieces, each with an operator of its own; draw them as "
                    "separate bodies, without cracks",
                    name, solver->given.bodies[owner].piece_count);
    }
    size_t part = 0;
    while (solver->solved.meshed->owners[part] != owner) {
        part++;
    }
    *problem = &solver->solved.meshed->dofs.problems[part];
    return ECBEM_OK;
}

static ecbem_status count_unknowns(const boundary_problem *problem, ecbem_boundary_part part,
                                   size_t *count, message *why)
{
    TRY(require_enumerator(why, "part of the boundary", (int)part, ECBEM_PART_NEUMANN));
    *count = boundary_count_part(problem, part);
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_operator_unknowns(ecbem_solver *solver, const char *name,
                                                ecbem_boundary_part part, size_t capacity,
                                                double *unknowns, size_t *count)
{
    const boundary_problem *problem;
    TRY(find_problem(solver, name, &problem));
    REQUIRE_POINTER(&solver->why, count);
    TRY(count_unknowns(problem, part, count, &solver->why));
    if (unknowns == NULL) {
        return ECBEM_OK;
    }
    TRY(require_capacity(solver, capacity, *count));
    for (size_t k = 0; k < boundary_unknown_count(problem); k++) {
        if (problem->node_parts[k] == part) {
            *unknowns++ = problem->mesh->nodes[k / 2].x;
            *unknowns++ = problem->mesh->nodes[k / 2].y;
            *unknowns++ = (double)(k % 2);
        }
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_operator_block(ecbem_solver *solver, const char *name,
                                             ecbem_boundary_part row, ecbem_boundary_part column,
                                             size_t capacity, double *entries)
{
    const boundary_problem *problem;
    size_t rows;
    size_t columns;
    TRY(find_problem(solver, name, &problem));
    REQUIRE_POINTER(&solver->why, entries);
    TRY(count_unknowns(problem, row, &rows, &solver->why));
    TRY(count_unknowns(problem, column, &columns, &solver->why));
    TRY(require_capacity(solver, capacity, rows * columns));
    boundary_problem unscaled = *problem;
    unscaled.solid =
        body_solid(&solver->given.bodies[name_table_find(&solver->given.body_names, name)],
                   problem->mesh->outline);
    RETURN_IN_DEFAULT_ARITHMETIC(m_operator_block(&unscaled, solver->given.assembly, row, column,
                                                  matrix_view(entries, rows, columns),
                                                  &solver->why));
}
