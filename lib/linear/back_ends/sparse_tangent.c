/* Newton's method on the sparse back end. The tangent takes the place of the base in the factor. */
#include "linear/back_ends/sparse_tableau.h"

/* Takes the springs of the base out of the matrix, so that the tableau must be filled again. */
ecbem_status sparse_describe_stiffness(linear_solver *solver, stiffness_form *form, message *why)
{
    sparse_tableau *own = (sparse_tableau *)solver;
    const sparse_stiffness *whole = &own->whole;
    (void)why;
    own->table.is_filled = false;
    sparse_stiffness_clear(whole);
    *form = (stiffness_form){whole->sum.size, &whole->rows, whole->own, whole->bare};
    return ECBEM_OK;
}

void sparse_push(const linear_solver *solver, const double *motion, double *forces)
{
    const symmetric_matrix *sum = &((const sparse_tableau *)solver)->whole.sum;
    for (size_t unknown = 0; unknown < sum->size; unknown++) {
        const double moved = motion[unknown];
        for (int k = sum->starts[unknown]; moved != 0 && k < sum->starts[unknown + 1]; k++) {
            forces[sum->rows[k]] += moved * sum->values[k];
        }
    }
}

ecbem_status sparse_factorise_tangent(linear_solver *solver, const tangent_terms *terms,
                                      bool *is_definite, message *why)
{
    sparse_stiffness *whole = &((sparse_tableau *)solver)->whole;
    (void)why;
    solver->factorisations++;
    for (size_t i = 0; i < solver->system->size; i++) {
        sparse_stiffness_add(whole, i, i, terms->springs[i]);
    }
    for (const element_tangent *own = terms->elements; own < terms->elements + terms->element_count;
         own++) {
        for (size_t i = 0; i < own->count; i++) {
            for (size_t j = 0; j < own->count; j++) {
                sparse_stiffness_add(whole, own->pairs[i], own->pairs[j], own->stiffness[i][j]);
            }
        }
    }
    *is_definite = sparse_stiffness_factorise(whole, 0);
    sparse_stiffness_clear(whole);
    return ECBEM_OK;
}

void sparse_solve_tangent(linear_solver *solver, double *side)
{
    const sparse_stiffness *whole = &((sparse_tableau *)solver)->whole;
    cholesky_solve(whole->factor, matrix_view(side, whole->sum.size, 1));
}
