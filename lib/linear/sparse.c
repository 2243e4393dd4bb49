#include "linear/sparse.h"

#include <math.h>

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

ecbem_status sparse_add_row(sparse_rows *rows, double factor, const sparse_rows *from, size_t row,
                            arena *pool, message *why)
{
    for (size_t k = from->starts[row]; k < from->starts[row + 1]; k++) {
        const sparse_entry entry = from->entries[k];
        TRY(sparse_add(rows, entry.column, factor * entry.value, pool, why));
    }
    return ECBEM_OK;
}

void sparse_drop_below(sparse_rows *rows, double least)
{
    size_t end = rows->starts[rows->count - 1];
    for (size_t k = end; k < rows->starts[rows->count]; k++) {
        if (fabs(rows->entries[k].value) > least) {
            rows->entries[end++] = rows->entries[k];
        }
    }
    rows->starts[rows->count] = end;
}

ecbem_status sparse_transpose(const sparse_rows *rows, size_t columns, arena *pool,
                              sparse_rows *turned, message *why)
{
    const size_t total = rows->count == 0 ? 0 : rows->starts[rows->count];
    turned->count = columns;
    TRY_ALLOCATE(why, pool, turned->starts, columns + 2);
    TRY_ALLOCATE(why, pool, turned->entries, total);
    size_t *next = turned->starts + 1;
    for (size_t k = 0; k < total; k++) {
        next[rows->entries[k].column + 1]++;
    }
    for (size_t column = 0; column < columns; column++) {
        next[column + 1] += next[column];
    }
    for (size_t row = 0; row < rows->count; row++) {
        for (size_t k = rows->starts[row]; k < rows->starts[row + 1]; k++) {
            turned->entries[next[rows->entries[k].column]++] =
                (sparse_entry){row, rows->entries[k].value};
        }
    }
    return ECBEM_OK;
}
