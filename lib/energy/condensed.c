#include "energy/condensed.h"

#include <string.h>

/* Collocation and quadrature leave small forces in a rigid motion, which would send a loose body
 * flying. */
static void remove_rigid_forces(matrix stiffness, matrix motions, double *scratch)
{
    const size_t size = stiffness.rows;
    for (size_t mode = 0; mode < motions.columns; mode++) {
        double *motion = matrix_at(motions, 0, mode);
        for (size_t earlier = 0; earlier < mode; earlier++) {
            const double *other = matrix_at(motions, 0, earlier);
            dense_add(size, -dense_dot(size, motion, other) / dense_dot(size, other, other), other,
                      motion);
        }
        const double square = dense_dot(size, motion, motion);
        dense_apply(1 / square, stiffness, AS_IS, motion, 0, scratch);
        dense_add(size, -dense_dot(size, motion, scratch) / (2 * square), motion, scratch);
        for (size_t j = 0; j < size; j++) {
            dense_add(size, -motion[j], scratch, matrix_at(stiffness, 0, j));
            dense_add(size, -scratch[j], motion, matrix_at(stiffness, 0, j));
        }
    }
}

/* Nor may heating or prescribed displacements push a loose body. The motions are orthogonal. */
static void remove_rigid_loads(const m_operator *own, matrix motions)
{
    for (size_t load = 0; load < own->port_loads.columns; load++) {
        double *forces = matrix_at(own->port_loads, 0, load);
        const bool has_force = boundary_has_traction(own->problem, load);
        for (size_t mode = 0; !has_force && mode < motions.columns; mode++) {
            const double *motion = matrix_at(motions, 0, mode);
            const double share =
                dense_dot(motions.rows, motion, forces) / dense_dot(motions.rows, motion, motion);
            dense_add(motions.rows, -share, motion, forces);
        }
    }
}

static ecbem_status take_stiffness(condensed *bodies, size_t part, matrix motions, arena *pool,
                                   message *why)
{
    bodies->flexibilities[part] = bodies->operators[part].stiffness;
    matrix orthogonal;
    TRY(matrix_create(pool, motions.rows, motions.columns, &orthogonal, why));
    matrix_copy(motions, orthogonal);
    remove_rigid_forces(bodies->flexibilities[part], orthogonal, bodies->scratch);
    remove_rigid_loads(&bodies->operators[part], orthogonal);
    /* Collocation can err in bending by more than the stiffness, and the energy must be convex. */
    return bodies->dofs->problems[part].discretisation == ECBEM_DISCRETISATION_PAPER
               ? dense_make_semidefinite(bodies->flexibilities[part], why)
               : ECBEM_OK;
}

/* The slip of an interface acts as a body whose stiffness is the hardening times the mass matrix.
 */
static ecbem_status form_hardening(const interface *bond, arena *pool, matrix *stiffness,
                                   message *why)
{
    const size_t size = interface_slider_count(bond);
    const sparse_rows *shapes = &bond->slip.shapes;
    TRY(matrix_create(pool, size, size, stiffness, why));
    for (size_t index = 0; size > 0 && index < bond->points.count; index++) {
        const double factor = interface_slider_hardening(bond) * bond->points.at[index].weight;
        for (size_t k = shapes->starts[index]; k < shapes->starts[index + 1]; k++) {
            sparse_scatter(shapes, index, factor * shapes->entries[k].value,
                           matrix_at(*stiffness, 0, shapes->entries[k].column));
        }
    }
    return ECBEM_OK;
}

static ecbem_status invert_blocks(const condensed *bodies, message *why)
{
    const dof_map *dofs = bodies->dofs;
    for (size_t row = 0; row < dof_count(dofs); row++) {
        if (dofs->ground[row] > 0) {
            const size_t port = dofs->rows.entries[dofs->rows.starts[row]].column;
            const size_t block = dof_map_block_of(dofs, port);
            const size_t local = port - dofs->first_port[block];
            *matrix_at(bodies->flexibilities[block], local, local) += dofs->ground[row];
        }
    }
    for (size_t block = 0; block < dof_map_block_count(dofs); block++) {
        if (bodies->flexibilities[block].rows == 0) {
            continue;
        }
        if (!dense_cholesky(bodies->flexibilities[block])) {
            const char *name = block < dofs->part_count
                                   ? dofs->problems[block].mesh->outline->body
                                   : dofs->interfaces[block - dofs->part_count].name;
            return FAIL(why, ECBEM_ERROR_MODEL,
                        "the stiffness of '%s' is not positive definite; refine its mesh, or use "
                        "the default discretisation",
                        name);
        }
        dense_invert_cholesky(bodies->flexibilities[block]);
    }
    return ECBEM_OK;
}

static void fill_flexibility(const void *context, matrix flexibility)
{
    const condensed *bodies = context;
    const dof_map *dofs = bodies->dofs;
    double *motion = bodies->scratch;
    for (size_t j = 0; j < flexibility.columns; j++) {
        memset(motion, 0, dof_map_port_count(dofs) * sizeof *motion);
        for (size_t k = dofs->rows.starts[j]; k < dofs->rows.starts[j + 1]; k++) {
            const sparse_entry entry = dofs->rows.entries[k];
            const size_t block = dof_map_block_of(dofs, entry.column);
            const size_t first = dofs->first_port[block];
            const matrix own = bodies->flexibilities[block];
            dense_add(own.rows, entry.value, matrix_at(own, 0, entry.column - first),
                      motion + first);
        }
        for (size_t i = j; i < flexibility.rows; i++) {
            *matrix_at(flexibility, i, j) = sparse_dot(&dofs->rows, i, motion);
        }
    }
}

static void apply_flexibility(const void *context, const double *f, double *x)
{
    const condensed *bodies = context;
    const dof_map *dofs = bodies->dofs;
    double *forces = bodies->scratch;
    double *motion = forces + dof_map_port_count(dofs);
    memset(forces, 0, dof_map_port_count(dofs) * sizeof *forces);
    for (size_t row = 0; row < dof_count(dofs); row++) {
        sparse_scatter(&dofs->rows, row, f[row], forces);
    }
    for (size_t block = 0; block < dof_map_block_count(dofs); block++) {
        const size_t first = dofs->first_port[block];
        dense_apply(1, bodies->flexibilities[block], AS_IS, forces + first, 0, motion + first);
    }
    for (size_t row = 0; row < dof_count(dofs); row++) {
        x[row] = sparse_dot(&dofs->rows, row, motion);
    }
}

static matrix response_of(const condensed *bodies, size_t part)
{
    return matrix_block(bodies->port_response, bodies->dofs->first_port[part], 0,
                        bodies->operators[part].port_count, bodies->dofs->load_count);
}

static ecbem_status condense_loads(condensed *bodies, arena *pool, message *why)
{
    const dof_map *dofs = bodies->dofs;
    const size_t loads = dofs->load_count;
    matrix *response = &bodies->system.load_response;
    TRY(matrix_create(pool, dof_map_port_count(dofs), loads, &bodies->port_response, why));
    TRY(matrix_create(pool, loads, loads, &bodies->load_energy, why));
    TRY(matrix_create(pool, dof_count(dofs), loads, response, why));
    for (size_t part = 0; part < dofs->part_count; part++) {
        const m_operator *own = &bodies->operators[part];
        dense_multiply(1, bodies->flexibilities[part], AS_IS, own->port_loads, AS_IS, 0,
                       response_of(bodies, part));
        dense_multiply(-1, own->port_loads, TRANSPOSED, response_of(bodies, part), AS_IS, 1,
                       bodies->load_energy);
        for (size_t load = 0; load < loads; load++) {
            dense_add(loads, 1, matrix_at(own->load_energy, 0, load),
                      matrix_at(bodies->load_energy, 0, load));
        }
    }
    for (size_t row = 0; row < response->rows; row++) {
        for (size_t load = 0; load < loads; load++) {
            *matrix_at(*response, row, load) =
                sparse_dot(&dofs->rows, row, matrix_at(bodies->port_response, 0, load));
        }
        for (size_t k = dofs->load_rows.starts[row]; k < dofs->load_rows.starts[row + 1]; k++) {
            *matrix_at(*response, row, dofs->load_rows.entries[k].column) +=
                dofs->load_rows.entries[k].value;
        }
    }
    return ECBEM_OK;
}

ecbem_status condensed_build(const dof_map *dofs, const rigid_body_modes *modes,
                             const m_operator *operators, arena *pool, condensed *bodies,
                             message *why)
{
    *bodies = (condensed){
        .dofs = dofs,
        .operators = operators,
        .system = {.size = dof_count(dofs),
                   .scales = dofs->scales,
                   .ground = dofs->ground,
                   .redundant = dofs->redundant,
                   .context = bodies,
                   .fill = fill_flexibility,
                   .apply = apply_flexibility},
    };
    TRY_ALLOCATE(why, pool, bodies->flexibilities, dof_map_block_count(dofs));
    TRY_ALLOCATE(why, pool, bodies->scratch, 2 * dof_map_port_count(dofs));
    for (size_t part = 0; part < dofs->part_count; part++) {
        TRY(take_stiffness(bodies, part, modes->at_ports[part], pool, why));
    }
    for (size_t index = 0; index < dofs->interface_count; index++) {
        TRY(form_hardening(&dofs->interfaces[index], pool,
                           &bodies->flexibilities[dofs->part_count + index], why));
    }
    TRY(invert_blocks(bodies, why));
    return condense_loads(bodies, pool, why);
}

void condensed_input(const condensed *bodies, size_t part, const interface_state *state,
                     const double *amplitudes, double *input)
{
    const dof_map *dofs = bodies->dofs;
    const size_t first = dofs->first_port[part];
    const size_t count = bodies->operators[part].port_count;
    double *forces = bodies->scratch;
    memset(forces, 0, dof_map_port_count(dofs) * sizeof *forces);
    for (size_t row = 0; row < dof_count(dofs); row++) {
        sparse_scatter(&dofs->rows, row, -state->f[row], forces);
    }
    memcpy(input + count, forces + first, count * sizeof *input);
    memcpy(input + 2 * count, amplitudes, dofs->load_count * sizeof *input);
    for (size_t row = dofs->first_support; row < dof_count(dofs); row++) {
        sparse_scatter(&dofs->rows, row, dofs->ground[row] * state->x[row], forces);
    }
    dense_apply(1, bodies->flexibilities[part], AS_IS, forces + first, 0, input);
    dense_apply(1, response_of(bodies, part), AS_IS, amplitudes, 1, input);
}

void condensed_add_readouts(const condensed *bodies, size_t part, matrix functionals,
                            matrix readouts)
{
    const dof_map *dofs = bodies->dofs;
    const size_t size = dof_count(dofs);
    const size_t first = dofs->first_port[part];
    const size_t count = bodies->operators[part].port_count;
    double *of_motion = bodies->scratch;
    double *of_force = of_motion + dof_map_port_count(dofs);
    memset(bodies->scratch, 0, 2 * dof_map_port_count(dofs) * sizeof(double));
    for (size_t j = 0; j < functionals.columns; j++) {
        const double *functional = matrix_at(functionals, 0, j);
        double *readout = matrix_at(readouts, 0, j);
        dense_apply(1, bodies->flexibilities[part], AS_IS, functional, 0, of_motion + first);
        memcpy(of_force + first, functional + count, count * sizeof *of_force);
        for (size_t row = 0; row < size; row++) {
            const double yielded = sparse_dot(&dofs->rows, row, of_motion);
            readout[row] += dofs->ground[row] * yielded;
            readout[size + row] -= yielded + sparse_dot(&dofs->rows, row, of_force);
        }
        dense_apply(1, response_of(bodies, part), TRANSPOSED, functional, 1, readout + 2 * size);
        dense_add(dofs->load_count, 1, functional + 2 * count, readout + 2 * size);
    }
}
