#include "fracture/tangent/load_tangent.h"

#include "contact/branches.h"
#include "energy/equilibrium.h"
#include "energy/free_loads.h"
#include "energy/rotations/turned_results.h"
#include "fracture/tangent/variations.h"
#include "linear/triangular.h"

#include <string.h>

/* The model may have solved anything since. */
static ecbem_status solve_again(variations *own, const snapshot *now)
{
    contact_problem *contact = &own->work->contact;
    TRY(snapshot_create(now->meshed, own->pool, &own->base, own->why));
    snapshot_copy(now, own->base);
    if (own->work->turned != NULL) {
        own->work->turned->has_tangent = false;
    }
    TRY(equilibrium_solve(own->work, own->before, own->base, own->why));
    for (size_t i = 0; i < dof_count(own->work->dofs); i++) {
        branch_enter(contact, i, contact->branches[i]);
    }
    return ECBEM_OK;
}

static ecbem_status vary(variations *own, index_list asked, double margin)
{
    const assembled_model *work = own->work;
    const size_t size = dof_count(work->dofs);
    own->loads.count = asked.count + work->free_count;
    TRY_ALLOCATE(own->why, own->pool, own->loads.at, own->loads.count);
    memcpy(own->loads.at, asked.at, asked.count * sizeof(size_t));
    memcpy(own->loads.at + asked.count, work->free_loads, work->free_count * sizeof(size_t));
    TRY(variations_find_tips(own, margin));
    TRY(matrix_create(own->pool, size, own->loads.count + own->tips.count, &own->dx, own->why));
    TRY(matrix_create(own->pool, size, own->dx.columns, &own->df, own->why));
    TRY(linear_vary(work->contact.linear, own->loads, own->dx, own->df, own->why));
    TRY(variations_advance_tips(own));
    return variations_soften(own);
}

/* X' (df - ground dx) + C da, as in condensed_gradient(). It uses up df. */
static ecbem_status vary_forces(const variations *own, matrix changes)
{
    if (own->work->turned != NULL) {
        return turned_results_vary(own->work->turned, own->work->contact.linear, own->loads,
                                   own->dx, own->df, changes, own->why);
    }
    const condensed *bodies = &own->work->bodies;
    const size_t size = own->dx.rows;
    matrix responses;
    TRY(matrix_create(own->pool, size, own->loads.count, &responses, own->why));
    for (size_t j = 0; j < own->loads.count; j++) {
        memcpy(matrix_at(responses, 0, j),
               matrix_at(bodies->system.load_response, 0, own->loads.at[j]), size * sizeof(double));
    }
    for (size_t j = 0; j < own->df.columns; j++) {
        for (size_t i = 0; i < size; i++) {
            *matrix_at(own->df, i, j) -= bodies->dofs->ground[i] * *matrix_at(own->dx, i, j);
        }
    }
    for (size_t j = 0; j < own->loads.count; j++) {
        for (size_t i = 0; i < own->loads.count; i++) {
            *matrix_at(changes, i, j) =
                form_entry(&bodies->load_energy, own->loads.at[i], own->loads.at[j]);
        }
    }
    dense_multiply(1, responses, TRANSPOSED, own->df, AS_IS, 1, changes);
    return ECBEM_OK;
}

/* The Schur complement of the rows and columns after those of `tangent`. */
static ecbem_status condense(const variations *own, matrix whole, matrix tangent)
{
    const size_t outer = tangent.rows;
    const size_t inner = whole.rows - outer;
    matrix_copy(matrix_block(whole, 0, 0, outer, outer), tangent);
    if (inner == 0) {
        return ECBEM_OK;
    }
    for (size_t j = outer; j < own->loads.count; j++) {
        const double ridge = free_loads_ridge(own->work, own->loads.at[j]);
        *matrix_at(whole, j, j) += fabs(*matrix_at(whole, j, j)) > ridge ? 0 : ridge;
    }
    const matrix inside = matrix_block(whole, outer, outer, inner, inner);
    const matrix answers = matrix_block(whole, outer, 0, inner, outer);
    int *pivots;
    TRY_ALLOCATE(own->why, own->pool, pivots, inner);
    if (!dense_lu(inside, pivots)) {
        return variations_are_singular(own);
    }
    dense_solve_lu(inside, pivots, AS_IS, answers);
    dense_multiply(-1, matrix_block(whole, 0, outer, outer, inner), AS_IS, answers, AS_IS, 1,
                   tangent);
    return ECBEM_OK;
}

static ecbem_status find(variations *own, const snapshot *now, double margin, index_list loads,
                         matrix tangent)
{
    TRY(solve_again(own, now));
    TRY(vary(own, loads, margin));
    const size_t count = own->dx.columns;
    matrix whole;
    TRY(matrix_create(own->pool, count, count, &whole, own->why));
    TRY(variations_of_excess(own,
                             matrix_block(whole, own->loads.count, 0, own->tips.count, count)));
    TRY(vary_forces(own, matrix_block(whole, 0, 0, own->loads.count, count)));
    return condense(own, whole, tangent);
}

ecbem_status load_tangent_find(assembled_model *work, const snapshot *before, const snapshot *now,
                               double margin, index_list loads, matrix tangent, message *why)
{
    const double magnitude = work->contact.largest;
    arena scratch = {0};
    variations own = {work, before, .pool = &scratch, .why = why};
    const ecbem_status status = find(&own, now, margin, loads, tangent);
    arena_free(&scratch);
    work->contact.largest = magnitude;
    return status;
}
