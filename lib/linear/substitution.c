#include "linear/substitution.h"

#include "linear/echelon.h"

/* What is left of a row in directions that cancel. */
static const double ROUNDING = 1e-14;

static bool is_chosen(const echelon *form, const sparse_rows *rows, size_t row, row_choice choice)
{
    bool is_free = true;
    for (size_t k = rows->starts[row]; k < rows->starts[row + 1]; k++) {
        is_free = is_free && form->row_of[rows->entries[k].column] == NONE;
    }
    return choice == ROW_WANTED || (choice == ROW_IF_FREE && is_free);
}

/* Adds a multiple of one u to the last row, as a sum of w. `solved` has the reduced rows from the
 * last to the first. */
static ecbem_status add_unknown(const echelon *form, const sparse_rows *solved, sparse_entry term,
                                sparse_rows *to, arena *pool, message *why)
{
    const size_t row = form->row_of[term.column];
    return row == NONE
               ? sparse_add(to, term.column, term.value, pool, why)
               : sparse_add_row(to, term.value, solved, form->reduced.count - 1 - row, pool, why);
}

/* A reduced row holds only the pivots of later ones, so they are solved from the last. */
static ecbem_status solve_back(echelon *form, const size_t *unknown_of, sparse_rows *solved,
                               message *why)
{
    const sparse_rows *reduced = &form->reduced;
    for (size_t row = reduced->count; row-- > 0;) {
        TRY(sparse_begin_row(solved, &form->pool, why));
        for (size_t k = reduced->starts[row]; k < reduced->starts[row + 1]; k++) {
            const sparse_entry term = {reduced->entries[k].column, -reduced->entries[k].value};
            if (term.column >= form->columns) {
                TRY(sparse_add(solved, unknown_of[term.column - form->columns], term.value,
                               &form->pool, why));
            } else if (form->row_of[term.column] != row) {
                TRY(add_unknown(form, solved, term, solved, &form->pool, why));
            }
        }
    }
    return ECBEM_OK;
}

static ecbem_status rewrite_rows(const sparse_rows *rows, arena *pool, substitution *found,
                                 message *why)
{
    for (size_t i = 0; i < rows->count; i++) {
        const size_t own = found->unknown_of[i];
        TRY(sparse_begin_row(&found->rows, pool, why));
        TRY(sparse_add(&found->rows, own, own != NONE, pool, why));
        for (size_t k = rows->starts[i]; own == NONE && k < rows->starts[i + 1]; k++) {
            TRY(sparse_add_row(&found->rows, rows->entries[k].value, &found->old,
                               rows->entries[k].column, pool, why));
        }
        sparse_drop_below(&found->rows, ROUNDING);
    }
    return ECBEM_OK;
}

/* The value of row i is carried in the column `columns` + i, and takes the number of its pivot. */
static ecbem_status substitute(echelon *form, const sparse_rows *rows, const row_choice *choices,
                               arena *pool, substitution *found, message *why)
{
    *found = (substitution){0};
    TRY_ALLOCATE(why, pool, found->unknown_of, rows->count);
    for (size_t row = 0; row < rows->count; row++) {
        found->unknown_of[row] = NONE;
        if (is_chosen(form, rows, row, choices[row])) {
            TRY(echelon_add(form, rows, row, (sparse_entry){form->columns + row, -1},
                            &found->unknown_of[row], why));
        }
    }
    sparse_rows solved = {0};
    TRY(solve_back(form, found->unknown_of, &solved, why));
    for (size_t column = 0; column < form->columns; column++) {
        TRY(sparse_begin_row(&found->old, pool, why));
        TRY(add_unknown(form, &solved, (sparse_entry){column, 1}, &found->old, pool, why));
    }
    return rewrite_rows(rows, pool, found, why);
}

ecbem_status substitution_find(const sparse_rows *rows, size_t columns, const size_t *costs,
                               const row_choice *choices, arena *pool, substitution *found,
                               message *why)
{
    echelon form;
    ecbem_status status = echelon_create(columns, &form, why);
    form.costs = costs;
    status = status == ECBEM_OK ? substitute(&form, rows, choices, pool, found, why) : status;
    arena_free(&form.pool);
    return status;
}
