/* Loads that are forces on the unknowns, on the sparse back end. */
#include "linear/back_ends/sparse_tableau.h"
#include "linear/tangent_loads.h"

#include <string.h>

/* As in sparse_base.c, but only under a steep line. A slack one may stand so far open that the
 * rounding of its shift would bend a slender body. */
static bool is_shifted(const sparse_tableau *own, size_t i)
{
    return own->whole.own[i] != NONE && own->table.base[i].sine > own->table.base[i].cosine;
}

/* Leaves in `sides` the motion of the unknowns of the factor, plus the `shifts`. */
static void solve(const sparse_tableau *own, const double *forces, const double *free_x,
                  const double *z)
{
    const linear_system *system = own->table.solver.system;
    double *side = memset(own->sides.entries, 0, own->sides.rows * sizeof(double));
    for (size_t k = 0; k < own->sides.rows; k++) {
        sparse_scatter(&own->whole.given, k, forces[k], side);
    }
    for (size_t i = 0; i < system->size; i++) {
        const turned_line base = own->table.base[i];
        const double across = z[i];
        if (is_shifted(own, i)) {
            own->shifts[own->whole.own[i]] = free_x[i] + base.sine * across / system->scales[i];
            side[own->whole.own[i]] -= system->scales[i] * base.cosine * across;
        } else {
            const double spring = spring_of(system, i, base) + system->ground[i];
            sparse_scatter(&own->whole.rows, i,
                           -spring * free_x[i] - system->scales[i] * across / base_cosine(base),
                           side);
        }
    }
    symmetric_push(&own->whole.sum, own->shifts, side);
    sparse_base_stretch_others(own, side);
    cholesky_solve(own->whole.factor, matrix_view(side, own->sides.rows, 1));
}

static void remove_shifts(const sparse_tableau *own)
{
    dense_add(own->sides.rows, -1, own->shifts, own->sides.entries);
    memset(own->shifts, 0, own->sides.rows * sizeof *own->shifts);
}

void sparse_loads_solve(const sparse_tableau *own, size_t load)
{
    const linear_system *system = own->table.solver.system;
    const double *forces = matrix_at(system->load_forces, 0, load);
    const double *free_x = matrix_at(system->load_response, 0, load);
    double *y = memset(matrix_at(own->table.loads, 0, load), 0, system->size * sizeof(double));
    if (dense_largest(own->sides.rows, forces) + dense_largest(system->size, free_x) == 0) {
        return;
    }
    solve(own, forces, free_x, y); /* which is still 0 */
    for (size_t i = 0; i < system->size; i++) {
        y[i] = is_shifted(own, i) ? own->sides.entries[own->whole.own[i]] : 0;
    }
    remove_shifts(own);
    for (size_t i = 0; i < system->size; i++) {
        y[i] += is_shifted(own, i)
                    ? 0
                    : free_x[i] + sparse_dot(&own->whole.rows, i, own->sides.entries);
        y[i] *= system->scales[i] / base_cosine(own->table.base[i]);
    }
}

ecbem_status tangent_loads_factorise(linear_solver *solver, bool *is_definite, message *why)
{
    const ecbem_status status = tableau_fill((tableau *)solver, why);
    *is_definite = status == ECBEM_OK;
    return status == ECBEM_NO_CONVERGENCE ? ECBEM_OK : status;
}

void tangent_loads_renew(linear_solver *solver, size_t load)
{
    const sparse_tableau *own = (sparse_tableau *)solver;
    if (own->table.is_filled) {
        sparse_loads_solve(own, load);
    }
}

void tangent_loads_recover(linear_solver *solver, const double *amplitudes, const double *x,
                           const double *f, double *motion)
{
    const sparse_tableau *own = (sparse_tableau *)solver;
    const linear_system *system = solver->system;
    double *free_x = own->table.work;
    double *z = free_x + system->size;
    for (size_t i = 0; i < system->size; i++) {
        const turned_line base = own->table.base[i];
        const double felt = f[i] - system->ground[i] * x[i];
        const double moved = x[i] + tableau_flattening(&own->table, i) * felt;
        z[i] = base.cosine * felt / system->scales[i] - base.sine * moved * system->scales[i];
    }
    dense_apply(1, system->load_response, AS_IS, amplitudes, 0, free_x);
    dense_apply(1, system->load_forces, AS_IS, amplitudes, 0, motion);
    solve(own, motion, free_x, z);
    remove_shifts(own);
    for (size_t k = 0; k < own->sides.rows; k++) {
        motion[k] = sparse_dot(&own->whole.given, k, own->sides.entries);
    }
}
