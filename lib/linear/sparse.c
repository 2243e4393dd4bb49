#include "linear/sparse.h"

#include <math.h>

/* What is left of a dependent row is the error of the directions that a user types. */
static const double NEGLIGIBLE_ENTRY = 1e-5;

ecbem_status sparse_begin_row(sparse_rows *rows, arena *pool, message *why)
{
    TRY_GROW(why, pool, rows->starts, rows->count + 2);
    TRY_GROW(why, pool, rows->entries, rows->starts[rows->count] + 1);
    rows->starts[rows->count + 1] = rows->starts[rows->count];
    rows->count++;
    return ECBEM_OK;
}

ecbem_status sparse_add(sparse_rows *rows, size_t column, double value, arena *pool, message *why)
{
    const size_t end = rows->starts[rows->count];
    for (size_t k = end; k > rows->starts[rows->count - 1]; k--) {
        if (rows->entries[k - 1].column == column) {
            rows->entries[k - 1].value += value;
            return ECBEM_OK;
        }
    }
    if (value != 0) {
        TRY_GROW(why, pool, rows->entries, end + 1);
        rows->entries[end] = (sparse_entry){column, value};
        rows->starts[rows->count]++;
    }
    return ECBEM_OK;
}

/* Gaussian elimination. Each reduced row is 1 in its pivot column. */
typedef struct echelon {
    arena pool;
    sparse_rows reduced;
    size_t
        *row_after_pivot; /* for each column: 1 + the reduced row that it is the pivot of, or 0 */
} echelon;

static ecbem_status add_multiple(echelon *form, const sparse_rows *from, size_t row, double factor,
                                 message *why)
{
    for (size_t k = from->starts[row]; k < from->starts[row + 1]; k++) {
        const sparse_entry entry = from->entries[k];
        TRY(sparse_add(&form->reduced, entry.column, factor * entry.value, &form->pool, why));
    }
    return ECBEM_OK;
}

/* The entry of the last row that the earliest reduced row can cancel, or NONE. */
static size_t next_to_cancel(const echelon *form)
{
    const sparse_rows *rows = &form->reduced;
    size_t found = NONE;
    size_t earliest = NONE;
    for (size_t k = rows->starts[rows->count - 1]; k < rows->starts[rows->count]; k++) {
        const size_t after = form->row_after_pivot[rows->entries[k].column];
        if (rows->entries[k].value != 0 && after != 0 && after < earliest) {
            earliest = after;
            found = k;
        }
    }
    return found;
}

/* Drops the zeros of the last row and scales it. False if nothing is left of it. */
static bool choose_pivot(echelon *form)
{
    sparse_rows *rows = &form->reduced;
    const size_t start = rows->starts[rows->count - 1];
    size_t end = start;
    sparse_entry pivot = {NONE, NEGLIGIBLE_ENTRY};
    for (size_t k = start; k < rows->starts[rows->count]; k++) {
        const sparse_entry entry = rows->entries[k];
        if (fabs(entry.value) > NEGLIGIBLE_ENTRY * NEGLIGIBLE_ENTRY) {
            rows->entries[end++] = entry;
        }
        pivot = fabs(entry.value) > fabs(pivot.value) ? entry : pivot;
    }
    if (pivot.column == NONE) {
        rows->count--;
        return false;
    }
    rows->starts[rows->count] = end;
    for (size_t k = start; k < end; k++) {
        rows->entries[k].value /= pivot.value;
    }
    form->row_after_pivot[pivot.column] = rows->count;
    return true;
}

static ecbem_status eliminate(echelon *form, const sparse_rows *rows, size_t columns, size_t count,
                              const size_t *order, bool *dependent, message *why)
{
    TRY_ALLOCATE(why, &form->pool, form->row_after_pivot, columns);
    for (size_t i = 0; i < count; i++) {
        TRY(sparse_begin_row(&form->reduced, &form->pool, why));
        TRY(add_multiple(form, rows, order[i], 1, why));
        for (size_t k = next_to_cancel(form); k != NONE; k = next_to_cancel(form)) {
            const sparse_entry entry = form->reduced.entries[k];
            TRY(add_multiple(form, &form->reduced, form->row_after_pivot[entry.column] - 1,
                             -entry.value, why));
        }
        dependent[order[i]] = !choose_pivot(form);
    }
    return ECBEM_OK;
}

ecbem_status sparse_mark_dependent(const sparse_rows *rows, size_t columns, size_t count,
                                   const size_t *order, bool *dependent, message *why)
{
    echelon form = {0};
    const ecbem_status status = eliminate(&form, rows, columns, count, order, dependent, why);
    arena_free(&form.pool);
    return status;
}
