#include "linear/low_rank_update.h"

#include <math.h>
#include <string.h>

enum {
    RESTING_SOLVES = 6, /* a law that has not changed for so long is likely to stay */
    STRIP_WIDTH = 128   /* of the products that update the lower triangle */
};

typedef enum fold_choice {
    FOLD_STIFFENED,
    FOLD_RESTING,
    FOLD_ALL
} fold_choice;

static bool differs(const tableau *table, size_t index)
{
    const turned_line base = table->base[index];
    const turned_line wanted = table->wanted[index];
    return base.sine != wanted.sine || base.cosine != wanted.cosine || base.z != wanted.z ||
           table->solver.lines[index].coupling != 0;
}

static void fetch_column(const tableau *table, size_t index, double *column)
{
    const matrix t = table->entries;
    for (size_t i = 0; i < index; i++) {
        column[i] = *matrix_at(t, index, i);
    }
    memcpy(column + index, matrix_at(t, index, index), (t.rows - index) * sizeof *column);
}

/* The parts above the diagonal go in as rows, all in one pass, since neighbours share cache lines.
 */
static void store_columns(tableau *table, matrix columns)
{
    const matrix t = table->entries;
    for (size_t i = 0; i < t.rows; i++) {
        for (size_t j = 0; j < columns.columns; j++) {
            if (i < table->pending[j]) {
                *matrix_at(t, table->pending[j], i) = *matrix_at(columns, i, j);
            }
        }
    }
    for (size_t j = 0; j < columns.columns; j++) {
        const size_t index = table->pending[j];
        memcpy(matrix_at(t, index, index), matrix_at(columns, index, j),
               (t.rows - index) * sizeof(double));
    }
}

static ecbem_status make_room(tableau *table, message *why)
{
    const size_t size = table->solver.system->size;
    if (table->pending_count < table->panel.columns) {
        return ECBEM_OK;
    }
    const size_t capacity = smaller(size, larger(128, 3 * table->pending_count / 2));
    TRY_GROW(why, table->pool, table->panel.entries, size * capacity);
    TRY_GROW(why, table->pool, table->factor.entries, capacity * capacity);
    table->panel = matrix_view(table->panel.entries, size, capacity);
    return ECBEM_OK;
}

static ecbem_status admit(tableau *table, size_t index, message *why)
{
    TRY(make_room(table, why));
    const size_t slot = table->pending_count++;
    table->pending[slot] = index;
    table->slot_of[index] = slot;
    fetch_column(table, index, matrix_at(table->panel, 0, slot));
    table->is_factorised = false;
    return ECBEM_OK;
}

/* The last takes its place. */
static void dismiss(tableau *table, size_t slot)
{
    const size_t last = --table->pending_count;
    const size_t index = table->pending[slot];
    table->pending[slot] = table->pending[last];
    table->slot_of[table->pending[slot]] = slot;
    table->slot_of[index] = NONE;
    memmove(matrix_at(table->panel, 0, slot), matrix_at(table->panel, 0, last),
            table->panel.rows * sizeof(double));
    table->is_factorised = false;
}

matrix pending_system(const tableau *table, size_t count)
{
    const matrix system = matrix_view(table->factor.entries, count, count);
    double *sines = table->work;
    for (size_t i = 0; i < count; i++) {
        sines[i] = pending_turn(table, table->pending[i]).sine;
    }
    for (size_t j = 0; j < count; j++) {
        const double *column = matrix_at(table->panel, 0, j);
        for (size_t i = 0; i < count; i++) {
            *matrix_at(system, i, j) = sines[i] * column[table->pending[i]];
        }
        *matrix_at(system, j, j) += pending_turn(table, table->pending[j]).cosine;
    }
    return system;
}

ecbem_status pending_factorise(tableau *table, matrix system, message *why)
{
    if (!dense_lu(system, table->pivots)) {
        table->is_filled = false;
        return FAIL(why, ECBEM_NO_CONVERGENCE, "the equations of the interfaces are singular");
    }
    return ECBEM_OK;
}

/* With d = inverse(M) (sine B + the shift of z), the rows of the others lose P d, and the rows of
 * the folded are then turned. */
static void fold_loads(tableau *table, matrix panel, matrix factor)
{
    double *shift = table->work;
    for (size_t load = 0; load < table->loads.columns; load++) {
        const bool is_constant = load + 1 == table->loads.columns;
        double *column = matrix_at(table->loads, 0, load);
        for (size_t i = 0; i < panel.columns; i++) {
            const turned_line turn = pending_turn(table, table->pending[i]);
            shift[i] = turn.sine * column[table->pending[i]] + (is_constant ? turn.z : 0);
        }
        dense_solve_lu(factor, table->pivots, AS_IS, matrix_view(shift, panel.columns, 1));
        dense_apply(-1, panel, AS_IS, shift, 1, column);
        for (size_t i = 0; i < panel.columns; i++) {
            const size_t index = table->pending[i];
            const turned_line turn = pending_turn(table, index);
            column[index] = turn.cosine * column[index] +
                            turn.sine * (shift[i] + (is_constant ? table->base[index].z : 0));
        }
    }
}

/* The folded columns become Q = P inverse(M), with cosine T - sine in their own rows of P, and the
 * others lose Q sine P'. */
static void fold_entries(tableau *table, matrix panel, matrix factor, matrix inverse, matrix folded)
{
    const size_t size = panel.rows;
    for (size_t i = 0; i < panel.columns; i++) {
        const turned_line turn = pending_turn(table, table->pending[i]);
        for (size_t j = 0; j < panel.columns; j++) {
            *matrix_at(panel, table->pending[i], j) *= turn.cosine;
        }
        *matrix_at(panel, table->pending[i], i) -= turn.sine;
        *matrix_at(inverse, i, i) = 1;
    }
    dense_solve_lu(factor, table->pivots, AS_IS, inverse);
    dense_multiply(1, panel, AS_IS, inverse, AS_IS, 0, folded);
    for (size_t j = 0; j < panel.columns; j++) {
        const double sine = pending_turn(table, table->pending[j]).sine;
        for (size_t i = 0; i < size; i++) {
            *matrix_at(panel, i, j) *= sine;
        }
    }
    const size_t strip = larger(STRIP_WIDTH, size / 12);
    for (size_t left = 0; left < size; left += strip) {
        const size_t width = smaller(strip, size - left);
        dense_multiply(-1, matrix_block(folded, left, 0, size - left, panel.columns), AS_IS,
                       matrix_block(panel, left, 0, width, panel.columns), TRANSPOSED, 1,
                       matrix_block(table->entries, left, left, size - left, width));
    }
    store_columns(table, folded);
}

static bool is_resting(const tableau *table, size_t index)
{
    return table->solver.lines[index].coupling == 0 &&
           table->changed_at[index] + RESTING_SOLVES <= table->solves;
}

/* Stiffened laws always go, so that the base is never softer than the laws that are wanted, and
 * cannot be singular. A coupled law is not symmetric, and stays pending even when its line goes. */
static bool is_chosen(const tableau *table, size_t index, fold_choice choice)
{
    if (pending_turn(table, index).sine > 0) {
        return true;
    }
    return choice == FOLD_ALL ? table->solver.lines[index].coupling == 0
                              : choice == FOLD_RESTING && is_resting(table, index);
}

/* Moves the chosen to the front, with their columns, and counts them. */
static size_t gather_chosen(tableau *table, fold_choice choice)
{
    size_t count = 0;
    for (size_t slot = 0; slot < table->pending_count; slot++) {
        const size_t index = table->pending[slot];
        if (is_chosen(table, index, choice)) {
            table->pending[slot] = table->pending[count];
            table->pending[count] = index;
            memmove(matrix_at(table->panel, 0, count++), matrix_at(table->panel, 0, slot),
                    table->panel.rows * sizeof(double));
        }
    }
    return count;
}

static ecbem_status fold_front(tableau *table, size_t count, arena *scratch, message *why)
{
    matrix inverse;
    matrix folded;
    const matrix panel = matrix_block(table->panel, 0, 0, table->panel.rows, count);
    TRY(matrix_create(scratch, count, count, &inverse, why));
    TRY(matrix_create(scratch, panel.rows, count, &folded, why));
    const matrix factor = pending_system(table, count);
    TRY(pending_factorise(table, factor, why));
    fold_loads(table, panel, factor);
    fold_entries(table, panel, factor, inverse, folded);
    for (size_t slot = 0; slot < count; slot++) {
        table->base[table->pending[slot]] = table->wanted[table->pending[slot]];
    }
    table->has_unchecked_folds = true;
    return ECBEM_OK;
}

static ecbem_status fold(tableau *table, fold_choice choice, message *why)
{
    const size_t count = gather_chosen(table, choice);
    if (count == 0) {
        return ECBEM_OK;
    }
    arena scratch = {0};
    const ecbem_status status = fold_front(table, count, &scratch, why);
    arena_free(&scratch);
    table->is_factorised = false;
    table->is_filled = status == ECBEM_OK;
    TRY(status);
    const size_t old_count = table->pending_count;
    table->pending_count = 0;
    for (size_t slot = 0; slot < old_count; slot++) {
        const size_t index = table->pending[slot];
        table->slot_of[index] = NONE;
        if (differs(table, index)) {
            TRY(admit(table, index, why));
        }
    }
    return ECBEM_OK;
}

/* Admits the laws that stiffen, or the rest, and folds after each `block` of them. */
static ecbem_status admit_changed(tableau *table, fold_choice choice, size_t block, message *why)
{
    size_t admitted = 0;
    for (size_t index = 0; index < table->solver.system->size; index++) {
        if (table->slot_of[index] == NONE && differs(table, index) &&
            (choice == FOLD_ALL || pending_turn(table, index).sine > 0)) {
            TRY(admit(table, index, why));
            if (table->solver.lines[index].coupling == 0 && ++admitted % block == 0) {
                TRY(fold(table, choice, why));
            }
        }
    }
    return ECBEM_OK;
}

ecbem_status pending_settle(tableau *table, message *why)
{
    const size_t size = table->solver.system->size;
    if (!table->is_settled) {
        for (size_t slot = table->pending_count; slot-- > 0;) {
            if (!differs(table, table->pending[slot])) {
                dismiss(table, slot);
            }
        }
        const size_t block = smaller(larger(size / 8, 64), 256);
        TRY(admit_changed(table, FOLD_STIFFENED, block, why));
        TRY(admit_changed(table, FOLD_ALL, block, why));
        table->is_settled = true;
    }
    size_t resting = 0;
    for (size_t slot = 0; slot < table->pending_count; slot++) {
        resting += is_resting(table, table->pending[slot]);
    }
    /* A fold passes over all of T, while every solve passes over the panel. */
    return (double)resting >= fmax(12, sqrt((double)size)) ? fold(table, FOLD_RESTING, why)
                                                           : ECBEM_OK;
}
