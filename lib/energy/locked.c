/* With x = 0 on the locked dofs and no force on the supports, (G - 1 / ground) f = X a. The
 * Hessian is C + X' inverse(G - 1 / ground) X, found by eliminating first the locked dofs, on
 * which G is positive definite, and then the supports. */
#include "energy/locked.h"

/* Relative to a dof's scale. It keeps rounding from making a pivot negative. */
static const double LOCK_COMPLIANCE = 1e-12;

/* A jump that the others and the loads decide cannot be locked. It keeps its spring instead. */
static void soften_redundant(const dof_map *dofs, matrix flexibility)
{
    for (size_t i = 0; i < dofs->first_support; i++) {
        *matrix_at(flexibility, i, i) +=
            (dofs->redundant[i] ? 1 : LOCK_COMPLIANCE) / (dofs->scales[i] * dofs->scales[i]);
    }
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        const double stiffnesses[2] = {bond->glue.normal_stiffness,
                                       bond->glue.tangential_stiffness};
        for (size_t k = 0; adhesive_is_present(&bond->glue) && k < 2 * bond->points.count; k++) {
            const size_t i = interface_point_dof(bond, 0) + k;
            if (dofs->redundant[i]) {
                *matrix_at(flexibility, i, i) +=
                    1 / (stiffnesses[k % 2] * bond->points.at[k / 2].weight) -
                    1 / (dofs->scales[i] * dofs->scales[i]);
            }
        }
    }
}

/* The rows of the supports and of the loads: against the locked dofs, and against themselves.
 */
static void fill_border(const condensed *bodies, matrix flexibility, matrix border, matrix corner)
{
    const dof_map *dofs = bodies->dofs;
    const size_t locked = border.columns;
    const size_t supports = flexibility.rows - locked;
    matrix_copy(matrix_block(flexibility, locked, 0, supports, locked),
                matrix_block(border, 0, 0, supports, locked));
    matrix_copy(matrix_block(flexibility, locked, locked, supports, supports),
                matrix_block(corner, 0, 0, supports, supports));
    for (size_t k = 0; k < supports; k++) {
        *matrix_at(corner, k, k) -= 1 / dofs->ground[locked + k];
    }
    for (size_t load = 0; load < dofs->load_count; load++) {
        for (size_t i = 0; i < flexibility.rows; i++) {
            double *entry = i < locked ? matrix_at(border, supports + load, i)
                                       : matrix_at(corner, supports + load, i - locked);
            *entry = *matrix_at(bodies->system.load_response, i, load);
        }
        for (size_t other = 0; other <= load; other++) {
            *matrix_at(corner, supports + load, supports + other) =
                -*matrix_at(bodies->load_energy, load, other);
        }
    }
}

static ecbem_status eliminate(const condensed *bodies, matrix hessian, arena *scratch, message *why)
{
    matrix room;
    TRY(matrix_create(scratch, bodies->system.size, bodies->system.size, &room, why));
    const size_t locked = bodies->dofs->first_support;
    const size_t supports = room.rows - locked;
    const size_t loads = hessian.rows;
    matrix border;
    matrix corner;
    int *pivots;
    TRY(matrix_create(scratch, supports + loads, locked, &border, why));
    TRY(matrix_create(scratch, supports + loads, supports + loads, &corner, why));
    TRY_ALLOCATE(why, scratch, pivots, supports);
    bodies->system.fill(bodies, room);
    soften_redundant(bodies->dofs, room);
    fill_border(bodies, room, border, corner);
    const matrix factor = matrix_block(room, 0, 0, locked, locked);
    bool is_regular = dense_cholesky(factor);
    dense_divide_by_factor(border, factor, TRANSPOSED);
    dense_add_square(-1, border, corner);
    matrix_mirror(corner);
    const matrix slack = matrix_block(corner, 0, 0, supports, supports);
    const matrix response = matrix_block(corner, 0, supports, supports, loads);
    is_regular = is_regular && dense_lu(slack, pivots);
    if (!is_regular) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "the equations of the interfaces are singular; look for conditions that repeat "
                    "each other, or for moduli that differ by many orders of magnitude");
    }
    dense_solve_lu(slack, pivots, AS_IS, response);
    matrix_copy(matrix_block(corner, supports, supports, loads, loads), hessian);
    dense_multiply(1, matrix_block(corner, supports, 0, loads, supports), AS_IS, response, AS_IS,
                   -1, hessian);
    return ECBEM_OK;
}

ecbem_status locked_hessian(const condensed *bodies, matrix hessian, message *why)
{
    arena scratch = {0};
    const ecbem_status status = eliminate(bodies, hessian, &scratch, why);
    arena_free(&scratch);
    return status;
}
