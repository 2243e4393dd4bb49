/* Solves with the base of a sparse tableau. */
#include "linear/back_ends/sparse_tableau.h"

#include <string.h>

/* The x of a pair is taken from where its line has no force across it, so that a steep line leaves
 * a small unknown with all its digits. This is that shift. */
static double shift_of(const tableau *table, size_t i, double free_x, double z)
{
    return free_x + table->base[i].sine * z / table->solver.system->scales[i];
}

static void add_source(const sparse_tableau *own, size_t i, double free_x, double z, double *side)
{
    const linear_system *system = own->table.solver.system;
    const turned_line base = own->table.base[i];
    const size_t unknown = own->whole.own[i];
    if (unknown == NONE) {
        const double force =
            spring_of(system, i, base) * free_x + system->scales[i] * z / base_cosine(base);
        sparse_scatter(&own->whole.rows, i, -force, side);
        return;
    }
    own->shifts[unknown] = shift_of(&own->table, i, free_x, z);
    side[unknown] -= system->scales[i] * base.cosine * z;
}

void sparse_base_stretch_others(const sparse_tableau *own, double *side)
{
    const index_list others = own->whole.others;
    for (const size_t *i = others.at; i < others.at + others.count; i++) {
        const double moved = sparse_dot(&own->whole.rows, *i, own->shifts);
        if (moved != 0) {
            sparse_scatter(&own->whole.rows, *i,
                           spring_of(own->table.solver.system, *i, own->table.base[*i]) * moved,
                           side);
        }
    }
}

/* The pairs that have unknowns of their own. */
static void read_own(const sparse_tableau *own, const double *solution, double *y)
{
    const linear_system *system = own->table.solver.system;
    for (size_t i = 0; i < system->size; i++) {
        if (own->whole.own[i] != NONE) {
            y[i] =
                system->scales[i] * solution[own->whole.own[i]] / base_cosine(own->table.base[i]);
        }
    }
}

/* The other pairs, without their own sources. */
static void read_others(const sparse_tableau *own, const double *motion, double *y)
{
    const linear_system *system = own->table.solver.system;
    const index_list others = own->whole.others;
    for (const size_t *i = others.at; i < others.at + others.count; i++) {
        y[*i] = system->scales[*i] * sparse_dot(&own->whole.rows, *i, motion) /
                base_cosine(own->table.base[*i]);
    }
}

static void remove_shift(const sparse_tableau *own, size_t i, double free_x, double z,
                         double *solution)
{
    if (own->whole.own[i] != NONE) {
        solution[own->whole.own[i]] -= shift_of(&own->table, i, free_x, z);
    }
}

static double direct_y(const sparse_tableau *own, size_t i, double free_x, double z)
{
    const turned_line base = own->table.base[i];
    return own->whole.own[i] != NONE
               ? 0
               : (own->table.solver.system->scales[i] * free_x + base.sine * z) / base_cosine(base);
}

void sparse_base_solve(const sparse_tableau *own, const double *free_x, const double *z, double *y)
{
    const size_t size = own->table.solver.system->size;
    const double *given = z == NULL ? free_x : z;
    const double is_load = z == NULL;
    double *side = own->sides.entries;
    memset(side, 0, own->sides.rows * sizeof *side);
    if (dense_largest(size, given) == 0) {
        memset(y, 0, size * sizeof *y);
        return;
    }
    for (size_t i = 0; i < size; i++) {
        if (given[i] != 0) {
            add_source(own, i, is_load * given[i], (1 - is_load) * given[i], side);
        }
    }
    symmetric_push(&own->whole.sum, own->shifts, side);
    sparse_base_stretch_others(own, side);
    memset(own->shifts, 0, own->sides.rows * sizeof *own->shifts);
    cholesky_solve(own->whole.factor, matrix_view(side, own->sides.rows, 1));
    read_own(own, side, y);
    for (size_t i = 0; i < size; i++) {
        remove_shift(own, i, is_load * given[i], (1 - is_load) * given[i], side);
    }
    read_others(own, side, y);
    for (size_t i = 0; i < size; i++) {
        y[i] += direct_y(own, i, is_load * given[i], (1 - is_load) * given[i]);
    }
}

matrix sparse_base_solve_sources(const sparse_tableau *own, index_list list)
{
    const matrix sides = matrix_view(own->sides.entries, own->sides.rows, list.count);
    memset(sides.entries, 0, sides.rows * sides.columns * sizeof(double));
    for (size_t j = 0; j < list.count; j++) {
        add_source(own, list.at[j], 0, -1, matrix_at(sides, 0, j));
        const size_t unknown = own->whole.own[list.at[j]];
        if (unknown != NONE) {
            symmetric_push_one(&own->whole.sum, unknown, own->shifts[unknown],
                               matrix_at(sides, 0, j));
            sparse_base_stretch_others(own, matrix_at(sides, 0, j));
            own->shifts[unknown] = 0;
        }
    }
    cholesky_solve(own->whole.factor, sides);
    return sides;
}

void sparse_base_read_column(const sparse_tableau *own, size_t source, double *solution,
                             double *column)
{
    read_own(own, solution, column);
    remove_shift(own, source, 0, -1, solution);
    read_others(own, solution, column);
    column[source] += direct_y(own, source, 0, -1);
}

double sparse_base_entry(const sparse_tableau *own, size_t i, size_t source, const double *solution)
{
    const sparse_rows *rows = &own->whole.rows;
    double x = sparse_dot(rows, i, solution);
    for (size_t k = rows->starts[i]; own->whole.own[i] == NONE && k < rows->starts[i + 1]; k++) {
        x -= rows->entries[k].column == own->whole.own[source]
                 ? rows->entries[k].value * shift_of(&own->table, source, 0, -1)
                 : 0;
    }
    return own->table.solver.system->scales[i] * x / base_cosine(own->table.base[i]) +
           (i == source ? direct_y(own, i, 0, -1) : 0);
}
