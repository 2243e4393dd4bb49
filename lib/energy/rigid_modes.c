#include "energy/rigid_modes.h"

enum {
    RIGID_MOTIONS = 3
};

/* Of nodal unknown `k`, in the two translations and a rotation that moves no node further than 1.
 */
static void motions_of(const boundary_problem *problem, size_t k, double motions[RIGID_MOTIONS])
{
    const point arm = point_subtract(problem->mesh->nodes[k / 2], problem->centre);
    motions[0] = k % 2 == 0;
    motions[1] = k % 2 == 1;
    motions[2] = (k % 2 == 0 ? -arm.y : arm.x) / problem->radius;
}

static ecbem_status find_for_part(const wiring *wires, size_t part, arena *pool, matrix *at_ports,
                                  message *why)
{
    const boundary_problem *problem = &wires->problems[part];
    const size_t size = boundary_unknown_count(problem);
    sparse_rows nodal = {0};
    bool *is_held;
    TRY_ALLOCATE(why, pool, is_held, size);
    for (size_t k = 0; k < size; k++) {
        double motions[RIGID_MOTIONS];
        motions_of(problem, k, motions);
        is_held[k] = problem->node_parts[k] == ECBEM_PART_DIRICHLET;
        TRY(sparse_begin_row(&nodal, pool, why));
        for (size_t motion = 0; motion < RIGID_MOTIONS; motion++) {
            TRY(sparse_add(&nodal, motion, motions[motion], pool, why));
        }
    }
    free_modes left;
    TRY(free_modes_create(RIGID_MOTIONS, &nodal, pool, &left, why));
    const size_t first_port = wires->first_port[part];
    TRY(matrix_create(pool, wires->first_port[part + 1] - first_port,
                      free_modes_search(&left, is_held), at_ports, why));
    for (size_t k = 0; k < size; k++) {
        for (size_t mode = 0; wires->port_of[part][k] != NONE && mode < at_ports->columns; mode++) {
            *matrix_at(*at_ports, wires->port_of[part][k] - first_port, mode) =
                sparse_dot(&nodal, k, matrix_at(left.basis, 0, mode));
        }
    }
    return ECBEM_OK;
}

static ecbem_status add_row(const wiring *wires, size_t row, arena *pool, rigid_modes *modes,
                            message *why)
{
    TRY(sparse_begin_row(&modes->rows, pool, why));
    for (size_t k = wires->rows.starts[row]; k < wires->rows.starts[row + 1]; k++) {
        const sparse_entry entry = wires->rows.entries[k];
        const size_t part = wiring_block_of(wires, entry.column);
        for (size_t mode = 0; part < wires->part_count && mode < modes->at_ports[part].columns;
             mode++) {
            const double motion =
                *matrix_at(modes->at_ports[part], entry.column - wires->first_port[part], mode);
            TRY(sparse_add(&modes->rows, modes->first[part] + mode, entry.value * motion, pool,
                           why));
        }
    }
    return ECBEM_OK;
}

ecbem_status rigid_modes_find(const wiring *wires, arena *pool, rigid_modes *modes, message *why)
{
    *modes = (rigid_modes){0};
    TRY_ALLOCATE(why, pool, modes->first, wires->part_count + 1);
    TRY_ALLOCATE(why, pool, modes->at_ports, wires->part_count);
    for (size_t part = 0; part < wires->part_count; part++) {
        TRY(find_for_part(wires, part, pool, &modes->at_ports[part], why));
        modes->count += modes->at_ports[part].columns;
        modes->first[part + 1] = modes->count;
    }
    for (size_t row = 0; row < wiring_channel_count(wires); row++) {
        TRY(add_row(wires, row, pool, modes, why));
    }
    return ECBEM_OK;
}

ecbem_status rigid_modes_find_loose(const rigid_modes *modes, const bool *restrained, arena *pool,
                                    size_t *part, message *why)
{
    free_modes search;
    TRY(free_modes_create(modes->count, &modes->rows, pool, &search, why));
    *part = NONE;
    if (free_modes_search(&search, restrained) > 0) {
        const double largest = dense_largest(modes->count, search.basis.entries);
        size_t mode = 0;
        while (fabs(search.basis.entries[mode]) < largest / 2) {
            mode++;
        }
        *part = 0;
        while (modes->first[*part + 1] <= mode) {
            ++*part;
        }
    }
    return ECBEM_OK;
}
