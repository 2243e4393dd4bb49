#include "model/rigid_body_modes.h"

#include "model/floating.h"

/* Of nodal unknown `k`, in the two translations and a rotation that moves no node further than 1.
 */
static void motions_of(const boundary_problem *problem, size_t k, double motions[RIGID_MOTIONS])
{
    const point arm = point_subtract(problem->mesh->nodes[k / 2], problem->centre);
    motions[0] = k % 2 == 0;
    motions[1] = k % 2 == 1;
    motions[2] = (k % 2 == 0 ? -arm.y : arm.x) / problem->radius;
}

static ecbem_status find_for_part(const dof_map *dofs, size_t part, motion_kinds kinds,
                                  arena *scratch, arena *pool, matrix *at_ports, message *why)
{
    const boundary_problem *problem = &dofs->problems[part];
    const size_t size = boundary_unknown_count(problem);
    sparse_rows nodal = {0};
    bool *is_held;
    TRY_ALLOCATE(why, scratch, is_held, size + 1);
    for (size_t k = 0; k < size; k++) {
        double motions[RIGID_MOTIONS];
        motions_of(problem, k, motions);
        is_held[k] = problem->node_parts[k] == ECBEM_PART_DIRICHLET;
        TRY(sparse_begin_row(&nodal, scratch, why));
        for (size_t motion = 0; motion < RIGID_MOTIONS; motion++) {
            TRY(sparse_add(&nodal, motion, motions[motion], scratch, why));
        }
    }
    TRY(sparse_begin_row(&nodal, scratch, why));
    TRY(sparse_add(&nodal, RIGID_MOTIONS - 1, 1, scratch, why));
    is_held[size] = kinds == TRANSLATIONS_ONLY;
    static const size_t ONE_GROUP[] = {0, RIGID_MOTIONS};
    free_modes left;
    TRY(free_modes_create((mode_groups){1, ONE_GROUP}, &nodal, scratch, &left, why));
    TRY(free_modes_search(&left, is_held, why));
    const size_t first_port = dofs->first_port[part];
    TRY(matrix_create(pool, dofs->first_port[part + 1] - first_port, left.basis.columns, at_ports,
                      why));
    for (size_t k = 0; k < size; k++) {
        for (size_t mode = 0; dofs->port_of[part][k] != NONE && mode < at_ports->columns; mode++) {
            *matrix_at(*at_ports, dofs->port_of[part][k] - first_port, mode) =
                sparse_dot(&nodal, k, matrix_at(left.basis, 0, mode));
        }
    }
    return ECBEM_OK;
}

static ecbem_status add_row(const dof_map *dofs, size_t row, arena *pool, rigid_body_modes *modes,
                            message *why)
{
    TRY(sparse_begin_row(&modes->rows, pool, why));
    for (size_t k = dofs->rows.starts[row]; k < dofs->rows.starts[row + 1]; k++) {
        const sparse_entry entry = dofs->rows.entries[k];
        const size_t part = dof_map_block_of(dofs, entry.column);
        for (size_t mode = 0; part < dofs->part_count && mode < modes->at_ports[part].columns;
             mode++) {
            const double motion =
                *matrix_at(modes->at_ports[part], entry.column - dofs->first_port[part], mode);
            TRY(sparse_add(&modes->rows, modes->groups.first[part] + mode, entry.value * motion,
                           pool, why));
        }
    }
    return ECBEM_OK;
}

ecbem_status rigid_body_modes_find(const dof_map *dofs, motion_kinds kinds, arena *pool,
                                   rigid_body_modes *modes, message *why)
{
    size_t *first;
    TRY_ALLOCATE(why, pool, first, dofs->part_count + 1);
    *modes = (rigid_body_modes){.groups = {dofs->part_count, first}};
    TRY_ALLOCATE(why, pool, modes->at_ports, dofs->part_count);
    for (size_t part = 0; part < dofs->part_count; part++) {
        arena scratch = {0};
        const ecbem_status status =
            find_for_part(dofs, part, kinds, &scratch, pool, &modes->at_ports[part], why);
        arena_free(&scratch);
        TRY(status);
        first[part + 1] = first[part] + modes->at_ports[part].columns;
    }
    for (size_t row = 0; row < dof_count(dofs); row++) {
        TRY(add_row(dofs, row, pool, modes, why));
    }
    return ECBEM_OK;
}

ecbem_status rigid_body_modes_find_loose(const rigid_body_modes *modes, const bool *restrained,
                                         arena *pool, size_t *count, size_t *part, message *why)
{
    free_modes search;
    TRY(free_modes_create(modes->groups, &modes->rows, pool, &search, why));
    *part = NONE;
    TRY(free_modes_search(&search, restrained, why));
    *count = search.basis.columns;
    if (search.basis.columns > 0) {
        const double largest = dense_largest(search.count, search.basis.entries);
        size_t mode = 0;
        while (fabs(search.basis.entries[mode]) < largest / 2) {
            mode++;
        }
        *part = search.group_of[mode];
    }
    return ECBEM_OK;
}
