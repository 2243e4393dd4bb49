/* Newton's method needs the stiffness with tangents in place of some laws. A redundant pair keeps
 * the compliance c in series that flattens its line, so its point has the stiffness D inverse(I + c
 * D), and feels inverse(I + D c) of a force. */
#include "linear/back_ends/sparse_tableau.h"

#include <string.h>

typedef struct yielding_point {
    size_t pairs[2];
    double compliances[2];
    double passes[2][2]; /* inverse(I + c D) */
} yielding_point;

static yielding_point yielding_of(const tableau *table, const point_tangent *tangent)
{
    yielding_point at = {.pairs = {tangent->pairs[0], tangent->pairs[1]}};
    double sum[2][2];
    for (size_t i = 0; i < 2; i++) {
        at.compliances[i] = at.pairs[i] == NONE ? 0 : tableau_flattening(table, at.pairs[i]);
        for (size_t j = 0; j < 2; j++) {
            sum[i][j] = (i == j) + at.compliances[i] * tangent->stiffness[i][j];
        }
    }
    const double determinant = sum[0][0] * sum[1][1] - sum[0][1] * sum[1][0];
    for (size_t k = 0; k < 4; k++) {
        const size_t i = k / 2;
        const size_t j = k % 2;
        at.passes[i][j] = (i == j ? sum[1 - i][1 - j] : -sum[i][j]) / determinant;
    }
    return at;
}

static void add_point(const sparse_tableau *own, const yielding_point *at,
                      const point_tangent *tangent)
{
    for (size_t k = 0; k < 4; k++) {
        const size_t i = k / 2;
        const size_t j = k % 2;
        if (at->pairs[i] != NONE && at->pairs[j] != NONE) {
            sparse_stiffness_add(&own->whole, at->pairs[i], at->pairs[j],
                                 tangent->stiffness[i][0] * at->passes[0][j] +
                                     tangent->stiffness[i][1] * at->passes[1][j]);
        }
    }
}

ecbem_status sparse_factorise_tangent(linear_solver *solver, size_t count,
                                      const point_tangent *tangents, bool *is_definite,
                                      message *why)
{
    sparse_tableau *own = (sparse_tableau *)solver;
    tableau *table = &own->table;
    double *is_replaced = table->work;
    TRY(progress_check(solver->system->monitor, why));
    TRY_GROW(why, table->pool, own->points, count + 1);
    own->point_count = count;
    table->is_filled = false;
    solver->factorisations++;
    memset(is_replaced, 0, solver->system->size * sizeof *is_replaced);
    sparse_stiffness_clear(&own->whole);
    for (size_t k = 0; k < count; k++) {
        own->points[k] = yielding_of(table, &tangents[k]);
        add_point(own, &own->points[k], &tangents[k]);
        for (size_t i = 0; i < 2; i++) {
            if (tangents[k].pairs[i] != NONE) {
                is_replaced[tangents[k].pairs[i]] = 1;
            }
        }
    }
    for (size_t i = 0; i < solver->system->size; i++) {
        if (is_replaced[i] == 0) {
            sparse_stiffness_add(&own->whole, i, i, spring_of(solver->system, i, table->wanted[i]));
        }
    }
    return sparse_stiffness_factorise(&own->whole, 0, is_definite, why);
}

/* Spreads the forces of one point, which follow each other, to both of its components. */
static const double *spread(const yielding_point *at, const double *forces, double both[2])
{
    for (size_t i = 0; i < 2; i++) {
        both[i] = at->pairs[i] == NONE ? 0 : *forces++;
    }
    return forces;
}

void sparse_solve_tangent(linear_solver *solver, const double *forces, double *x)
{
    const sparse_tableau *own = (sparse_tableau *)solver;
    const yielding_point *const end = own->points + own->point_count;
    const sparse_rows *rows = &own->whole.rows;
    double *side = own->sides.entries;
    double both[2];
    memset(side, 0, own->sides.rows * sizeof *side);
    const double *next = forces;
    for (const yielding_point *at = own->points; at < end; at++) {
        next = spread(at, next, both);
        for (size_t i = 0; i < 2; i++) {
            if (at->pairs[i] != NONE) {
                sparse_scatter(rows, at->pairs[i],
                               at->passes[0][i] * both[0] + at->passes[1][i] * both[1], side);
            }
        }
    }
    cholesky_solve(own->whole.factor, matrix_view(side, own->sides.rows, 1));
    for (const yielding_point *at = own->points; at < end; at++) {
        forces = spread(at, forces, both);
        for (size_t i = 0; i < 2; i++) {
            both[i] = at->pairs[i] == NONE
                          ? 0
                          : sparse_dot(rows, at->pairs[i], side) + at->compliances[i] * both[i];
        }
        for (size_t i = 0; i < 2; i++) {
            if (at->pairs[i] != NONE) {
                *x++ = at->passes[i][0] * both[0] + at->passes[i][1] * both[1];
            }
        }
    }
}
