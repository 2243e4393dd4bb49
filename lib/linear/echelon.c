#include "linear/echelon.h"

#include <math.h>

/* What is left of a dependent row is the error of the directions that a user types. */
static const double NEGLIGIBLE_PIVOT = 1e-5;
static const double ROUNDING = 1e-15;
/* A share of the largest entry of a row. Any pivot above it keeps the elimination stable. */
static const double STABLE_PIVOT = 0.5;

ecbem_status echelon_create(size_t columns, echelon *form, message *why)
{
    *form = (echelon){.columns = columns};
    TRY_ALLOCATE(why, &form->pool, form->row_of, columns);
    for (size_t column = 0; column < columns; column++) {
        form->row_of[column] = NONE;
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
        const sparse_entry entry = rows->entries[k];
        if (entry.value != 0 && entry.column < form->columns &&
            form->row_of[entry.column] < earliest) {
            earliest = form->row_of[entry.column];
            found = k;
        }
    }
    return found;
}

/* The cheapest entry of the last row that is not much smaller than `largest`. */
static sparse_entry cheapest_pivot(const echelon *form, sparse_entry largest)
{
    const sparse_rows *rows = &form->reduced;
    sparse_entry pivot = largest;
    for (size_t k = rows->starts[rows->count - 1]; k < rows->starts[rows->count]; k++) {
        const sparse_entry entry = rows->entries[k];
        if (entry.column < form->columns &&
            fabs(entry.value) > STABLE_PIVOT * fabs(largest.value) &&
            form->costs[entry.column] < form->costs[pivot.column]) {
            pivot = entry;
        }
    }
    return pivot;
}

/* Drops the zeros of the last row and scales it, or drops all of it. */
static size_t choose_pivot(echelon *form)
{
    sparse_rows *rows = &form->reduced;
    sparse_drop_below(rows, ROUNDING);
    const size_t start = rows->starts[rows->count - 1];
    const size_t end = rows->starts[rows->count];
    sparse_entry pivot = {NONE, NEGLIGIBLE_PIVOT};
    for (const sparse_entry *at = rows->entries + start; at < rows->entries + end; at++) {
        pivot = at->column < form->columns && fabs(at->value) > fabs(pivot.value) ? *at : pivot;
    }
    if (pivot.column == NONE) {
        rows->count--;
        return NONE;
    }
    pivot = form->costs == NULL ? pivot : cheapest_pivot(form, pivot);
    for (size_t k = start; k < end; k++) {
        rows->entries[k].value /= pivot.value;
    }
    form->row_of[pivot.column] = rows->count - 1;
    return pivot.column;
}

ecbem_status echelon_add(echelon *form, const sparse_rows *rows, size_t row, sparse_entry more,
                         size_t *pivot, message *why)
{
    sparse_rows *reduced = &form->reduced;
    TRY(sparse_begin_row(reduced, &form->pool, why));
    TRY(sparse_add_row(reduced, 1, rows, row, &form->pool, why));
    TRY(sparse_add(reduced, more.column, more.value, &form->pool, why));
    for (size_t k = next_to_cancel(form); k != NONE; k = next_to_cancel(form)) {
        const sparse_entry entry = reduced->entries[k];
        TRY(sparse_add_row(reduced, -entry.value, reduced, form->row_of[entry.column], &form->pool,
                           why));
    }
    *pivot = choose_pivot(form);
    return ECBEM_OK;
}

ecbem_status echelon_mark_dependent(const sparse_rows *rows, size_t columns, size_t count,
                                    const size_t *order, bool *dependent, message *why)
{
    echelon form;
    ecbem_status status = echelon_create(columns, &form, why);
    for (size_t i = 0; status == ECBEM_OK && i < count; i++) {
        size_t pivot = NONE;
        status = echelon_add(&form, rows, order[i], (sparse_entry){NONE, 0}, &pivot, why);
        dependent[order[i]] = pivot == NONE;
    }
    arena_free(&form.pool);
    return status;
}
