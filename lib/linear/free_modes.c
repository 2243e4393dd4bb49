#include "linear/free_modes.h"

#include <math.h>
#include <string.h>

/* On squares of motions. Smaller restraints are the rounding of typed coordinates. */
static const double LEAST_RESTRAINT = 1e-9;

ecbem_status free_modes_create(size_t count, const sparse_rows *rows, arena *pool,
                               free_modes *modes, message *why)
{
    *modes = (free_modes){.count = count, .rows = rows};
    TRY(matrix_create(pool, count, count, &modes->gram, why));
    TRY(matrix_create(pool, count, count, &modes->basis, why));
    TRY_ALLOCATE(why, pool, modes->order, count);
    TRY_ALLOCATE(why, pool, modes->work, 2 * count);
    return ECBEM_OK;
}

static void sum_gram(const free_modes *modes, const bool *restrained)
{
    const sparse_rows *rows = modes->rows;
    memset(modes->gram.entries, 0, modes->count * modes->count * sizeof(double));
    for (size_t row = 0; row < rows->count; row++) {
        for (size_t k = rows->starts[row]; restrained[row] && k < rows->starts[row + 1]; k++) {
            sparse_scatter(rows, row, rows->entries[k].value,
                           matrix_at(modes->gram, 0, rows->entries[k].column));
        }
    }
}

size_t free_modes_search(free_modes *modes, const bool *restrained)
{
    if (modes->count == 0) {
        return 0;
    }
    sum_gram(modes, restrained);
    const size_t rank = dense_rank(modes->gram, LEAST_RESTRAINT, modes->order, modes->work);
    const size_t nullity = modes->count - rank;
    /* With the pivoted factor [A; B], the rows of [-B inverse(A), I] span the null space. */
    const matrix lower = matrix_block(modes->gram, rank, 0, nullity, rank);
    if (rank > 0 && nullity > 0) {
        dense_divide_by_factor(lower, matrix_block(modes->gram, 0, 0, rank, rank), AS_IS);
    }
    for (size_t j = 0; j < nullity; j++) {
        for (size_t i = 0; i < modes->count; i++) {
            *matrix_at(modes->basis, (size_t)modes->order[i], j) =
                i < rank ? -*matrix_at(lower, j, i) : i == rank + j;
        }
    }
    return nullity;
}

size_t free_modes_stop_one(free_modes *modes, size_t remaining, const double *preference)
{
    double *stopped = matrix_at(modes->basis, 0, remaining - 1);
    size_t best = NONE;
    double best_score = 0;
    for (size_t row = 0; row < modes->rows->count; row++) {
        const double score =
            preference[row] > 0 ? preference[row] * fabs(sparse_dot(modes->rows, row, stopped)) : 0;
        /* The margin breaks ties alike, whatever the rounding. */
        if (score > 1.001 * best_score) {
            best = row;
            best_score = score;
        }
    }
    for (size_t j = 0; best != NONE && j + 1 < remaining; j++) {
        double *motion = matrix_at(modes->basis, 0, j);
        dense_add(modes->count,
                  -sparse_dot(modes->rows, best, motion) / sparse_dot(modes->rows, best, stopped),
                  stopped, motion);
    }
    return best;
}
