#include "linear/symmetric.h"

#include "linear/analysis.h"
#include "linear/nested_dissection.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct pattern {
    arena scratch;
    const stiffness_block *blocks;
    symmetric_matrix *sum;
    size_t *first;  /* of each column, in `owners` */
    size_t *owners; /* the blocks that each column belongs to */
    size_t *seen;   /* for each row, 1 + the last column that had it */
} pattern;

static int compare_rows(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static ecbem_status list_owners(pattern *work, size_t count, message *why)
{
    const symmetric_matrix *sum = work->sum;
    TRY_ALLOCATE(why, &work->scratch, work->first, sum->size + 2);
    size_t *next = work->first + 1;
    for (const stiffness_block *block = work->blocks; block < work->blocks + count; block++) {
        for (size_t k = 0; k < block->unknowns.count; k++) {
            next[sum->position[block->unknowns.at[k]] + 1]++;
        }
    }
    for (size_t j = 0; j < sum->size; j++) {
        next[j + 1] += next[j];
    }
    TRY_ALLOCATE(why, &work->scratch, work->owners, next[sum->size]);
    for (size_t index = 0; index < count; index++) {
        for (size_t k = 0; k < work->blocks[index].unknowns.count; k++) {
            work->owners[next[sum->position[work->blocks[index].unknowns.at[k]]]++] = index;
        }
    }
    return ECBEM_OK;
}

/* Counts the rows of a column, and lists them unless `rows` is NULL. */
static size_t find_rows(const pattern *work, size_t column, int *rows)
{
    size_t count = 0;
    for (size_t k = work->first[column]; k < work->first[column + 1]; k++) {
        const index_list unknowns = work->blocks[work->owners[k]].unknowns;
        for (size_t i = 0; i < unknowns.count; i++) {
            const size_t row = work->sum->position[unknowns.at[i]];
            if (work->seen[row] != column + 1 && rows != NULL) {
                rows[count] = (int)row;
            }
            count += work->seen[row] != column + 1;
            work->seen[row] = column + 1;
        }
    }
    return count;
}

/* Most columns have the rows of the one before them, which then need no sorting. */
static void fill_column(const pattern *work, size_t column)
{
    const int *starts = work->sum->starts + column;
    int *rows = work->sum->rows + starts[0];
    const size_t count = find_rows(work, column, rows);
    bool repeats = column > 0 && (size_t)(starts[0] - starts[-1]) == count;
    for (size_t k = 1; repeats && k <= count; k++) {
        repeats = work->seen[*(rows - k)] == column + 1;
    }
    if (repeats) {
        memcpy(rows, rows - count, count * sizeof *rows);
    } else {
        qsort(rows, count, sizeof *rows, compare_rows);
    }
}

/* In the order of the present positions. */
static ecbem_status lay_out(pattern *work, size_t count, arena *pool, message *why)
{
    symmetric_matrix *sum = work->sum;
    TRY_ALLOCATE(why, pool, sum->starts, sum->size + 1);
    TRY_ALLOCATE(why, &work->scratch, work->seen, sum->size);
    TRY(list_owners(work, count, why));
    size_t total = 0;
    for (size_t j = 0; j < sum->size; j++) {
        total += find_rows(work, j, NULL);
        if (total > INT_MAX) {
            return FAIL(why, ECBEM_ERROR_LIMIT,
                        "the stiffness has more than 2^31 entries; use larger elements");
        }
        sum->starts[j + 1] = (int)total;
    }
    TRY_ALLOCATE(why, pool, sum->rows, total);
    memset(work->seen, 0, sum->size * sizeof *work->seen);
    for (size_t j = 0; j < sum->size; j++) {
        fill_column(work, j);
    }
    return ECBEM_OK;
}

static ecbem_status build(pattern *work, size_t count, arena *pool, message *why)
{
    symmetric_matrix *sum = work->sum;
    TRY_ALLOCATE(why, pool, sum->position, sum->size);
    for (size_t k = 0; k < sum->size; k++) {
        sum->position[k] = k;
    }
    TRY(lay_out(work, count, &work->scratch, why));
    TRY(analysis_order(sum, sum->position, why));
    TRY(nested_dissection_reorder(sum->size, count, work->blocks,
                                  (block_owners){work->first, work->owners}, sum->position, why));
    arena_free(&work->scratch);
    TRY(lay_out(work, count, pool, why));
    TRY_ALLOCATE(why, pool, sum->values, (size_t)sum->starts[sum->size]);
    return ECBEM_OK;
}

ecbem_status symmetric_create(size_t size, size_t count, const stiffness_block *blocks, arena *pool,
                              symmetric_matrix *made, message *why)
{
    *made = (symmetric_matrix){.size = size};
    pattern work = {.blocks = blocks, .sum = made};
    const ecbem_status status = build(&work, count, pool, why);
    arena_free(&work.scratch);
    return status;
}

ecbem_status symmetric_add(const symmetric_matrix *sum, const stiffness_block *block, message *why)
{
    typedef struct placed {
        int position;
        size_t local;
    } placed;
    const size_t count = block->unknowns.count;
    arena scratch = {0};
    placed *order;
    TRY_ALLOCATE(why, &scratch, order, count);
    for (size_t k = 0; k < count; k++) {
        order[k] = (placed){(int)sum->position[block->unknowns.at[k]], k};
    }
    qsort(order, count, sizeof *order, compare_rows);
    for (const placed *column = order; column < order + count; column++) {
        const double *entries = matrix_at(block->entries, 0, column->local);
        int at = sum->starts[column->position];
        for (const placed *row = order; row < order + count; row++) {
            while (sum->rows[at] < row->position) {
                at++;
            }
            sum->values[at] += entries[row->local];
        }
    }
    arena_free(&scratch);
    return ECBEM_OK;
}

double *symmetric_at(const symmetric_matrix *sum, size_t row, size_t column)
{
    int low = sum->starts[column];
    int high = sum->starts[column + 1];
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        *((size_t)sum->rows[middle] <= row ? &low : &high) = middle;
    }
    return sum->values + low;
}

void symmetric_release(arena *pool, symmetric_matrix *sum)
{
    arena_release(pool, sum->rows);
    arena_release(pool, sum->values);
    sum->rows = NULL;
    sum->values = NULL;
}
