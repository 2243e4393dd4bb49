#include "linear/sparse_tableau.h"

#include "linear/low_rank_update.h"
#include "linear/residual.h"

#include <math.h>
#include <string.h>

enum {
    SIDES_AT_ONCE = 32,
    FEWEST_AT_ONCE = 14,
    MOST_KNOWN = 768,
    /* Entries of a factor. In a smaller one, the way from a few rows to its root is most of it. */
    FEWEST_FOR_BLOCKS = 500000,
    COLUMN_OVER_BLOCK = 3 /* in cost */
};

/* K and G describe a slender body differently, by their rounding, and neither is the better. */
static const double ALLOWED_RESIDUAL = 1e-6;
/* Shares of the diagonal, for a body that hangs by a spring below its own rounding. */
static const double RIDGES[] = {0, 1e-14, 1e-12, 1e-10};
/* An operation that streams through memory takes as long as so many within a matrix product, and
 * an entry of a factor costs so many in gathering and scattering. Measured with AVX2. */
static const double STREAMING = 6;
static const double GATHERING = 150;

static double factor_cost(const sparse_tableau *own)
{
    const cholesky_size size = cholesky_measure(own->whole.factor);
    return size.operations + GATHERING * size.entries;
}

static double columns_cost(const sparse_tableau *own, size_t count)
{
    const double passes = count == 0 ? 0 : STREAMING + 2 * (double)count;
    return 4 * passes * cholesky_measure(own->whole.factor).entries;
}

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
    sparse_stiffness_push(&own->whole, unknown, shift_of(&own->table, i, free_x, z), side);
    side[unknown] -= system->scales[i] * base.cosine * z;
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
    for (size_t i = 0; i < system->size; i++) {
        if (own->whole.own[i] == NONE) {
            y[i] = system->scales[i] * sparse_dot(&own->whole.rows, i, motion) /
                   base_cosine(own->table.base[i]);
        }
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

/* One of `free_x` and `z` is NULL. */
static void solve_base(const sparse_tableau *own, const double *free_x, const double *z, double *y)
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

static void apply(const tableau *table, const double *z, double *y)
{
    solve_base((const sparse_tableau *)table, NULL, z, y);
}

static matrix solve_sources(const sparse_tableau *own, index_list list)
{
    const matrix sides = matrix_view(own->sides.entries, own->sides.rows, list.count);
    memset(sides.entries, 0, sides.rows * sides.columns * sizeof(double));
    for (size_t j = 0; j < list.count; j++) {
        add_source(own, list.at[j], 0, -1, matrix_at(sides, 0, j));
    }
    cholesky_solve(own->whole.factor, sides);
    return sides;
}

static ecbem_status solve_columns(sparse_tableau *own, index_list list, message *why)
{
    const size_t size = own->table.solver.system->size;
    TRY(progress_check(own->table.solver.system->monitor, why));
    TRY_GROW(why, own->table.pool, own->known.entries, size * (own->known_count + list.count));
    const matrix sides = solve_sources(own, list);
    for (size_t j = 0; j < list.count; j++) {
        double *column = matrix_at(own->known, 0, own->known_count);
        read_own(own, matrix_at(sides, 0, j), column);
        remove_shift(own, list.at[j], 0, -1, matrix_at(sides, 0, j));
        read_others(own, matrix_at(sides, 0, j), column);
        column[list.at[j]] += direct_y(own, list.at[j], 0, -1);
        own->known_at[list.at[j]] = own->known_count++;
    }
    return ECBEM_OK;
}

static void free_arena(void *pool)
{
    arena_free(pool);
}

static void forget_blocks(sparse_tableau *own)
{
    arena_free(own->block_pool);
    own->blocks = NULL;
    own->block_count = own->block_entries = 0;
}

static void forget_columns(sparse_tableau *own)
{
    own->known_count = 0;
    for (size_t i = 0; i < own->table.solver.system->size; i++) {
        own->known_at[i] = NONE;
    }
}

/* A pass through the factor takes little longer for a dozen columns than for two, and what changes
 * next mostly lies beside what changed last. */
static void add_neighbours(const sparse_tableau *own, index_list *batch)
{
    const size_t asked = batch->count;
    for (size_t k = 0; k < 2 * asked * FEWEST_AT_ONCE && batch->count < FEWEST_AT_ONCE; k++) {
        const size_t distance = 1 + k / (2 * asked);
        const size_t i =
            k % 2 == 0 ? batch->at[k / 2 % asked] + distance : batch->at[k / 2 % asked] - distance;
        bool is_new = i < own->table.solver.system->size && own->known_at[i] == NONE;
        for (size_t j = 0; is_new && j < batch->count; j++) {
            is_new = batch->at[j] != i;
        }
        batch->at[batch->count] = i;
        batch->count += is_new;
    }
}

/* Makes the first columns of a list known, and counts them. */
static ecbem_status know_some(sparse_tableau *own, index_list columns, size_t *count, message *why)
{
    size_t missing[SIDES_AT_ONCE];
    index_list batch = {0, missing};
    if (own->known_count + SIDES_AT_ONCE > own->known.columns) {
        forget_columns(own);
    }
    for (*count = 0; *count < columns.count && batch.count < SIDES_AT_ONCE; ++*count) {
        missing[batch.count] = columns.at[*count];
        batch.count += own->known_at[columns.at[*count]] == NONE;
    }
    add_neighbours(own, &batch);
    return batch.count == 0 ? ECBEM_OK : solve_columns(own, batch, why);
}

static double y_of_column(const sparse_tableau *own, size_t i, size_t source,
                          const double *solution)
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

/* A few rows need only the part of the factor between them and its root. */
static ecbem_status solve_block(const sparse_tableau *own, known_block block, message *why)
{
    const sparse_rows *rows = &own->whole.rows;
    for (size_t first = 0; first < block.entries.columns; first += SIDES_AT_ONCE) {
        TRY(progress_check(own->table.solver.system->monitor, why));
        const index_list some = {smaller(SIDES_AT_ONCE, block.entries.columns - first),
                                 block.rows.at + first};
        for (const size_t *i = block.rows.at; i < block.rows.at + block.rows.count; i++) {
            for (size_t k = rows->starts[*i]; k < rows->starts[*i + 1]; k++) {
                cholesky_want(own->whole.factor, rows->entries[k].column);
            }
        }
        const matrix sides = solve_sources(own, some);
        for (size_t j = 0; j < some.count; j++) {
            for (size_t i = 0; i < block.rows.count; i++) {
                *matrix_at(block.entries, i, first + j) =
                    y_of_column(own, block.rows.at[i], some.at[j], matrix_at(sides, 0, j));
            }
        }
    }
    return ECBEM_OK;
}

static ecbem_status fetch_block(sparse_tableau *own, index_list rows, matrix to, message *why)
{
    known_block *block = own->blocks;
    for (; block < own->blocks + own->block_count; block++) {
        if (block->rows.count == rows.count && block->entries.columns == to.columns &&
            memcmp(block->rows.at, rows.at, rows.count * sizeof *rows.at) == 0) {
            matrix_copy(block->entries, to);
            return ECBEM_OK;
        }
    }
    TRY_GROW(why, own->block_pool, own->blocks, own->block_count + 1);
    block = &own->blocks[own->block_count];
    block->rows.count = rows.count;
    TRY_ALLOCATE(why, own->block_pool, block->rows.at, rows.count);
    memcpy(block->rows.at, rows.at, rows.count * sizeof *rows.at);
    TRY(matrix_create(own->block_pool, to.rows, to.columns, &block->entries, why));
    TRY(solve_block(own, *block, why));
    own->block_count++;
    own->block_entries += to.rows * to.columns;
    matrix_copy(block->entries, to);
    return ECBEM_OK;
}

static size_t count_missing(const sparse_tableau *own, size_t count, const size_t *list)
{
    size_t missing = 0;
    for (size_t j = 0; j < count; j++) {
        missing += own->known_at[list[j]] == NONE;
    }
    return missing;
}

static ecbem_status fetch(tableau *table, index_list rows, index_list columns, matrix to,
                          message *why)
{
    sparse_tableau *own = (sparse_tableau *)table;
    own->most_fetched =
        rows.at == NULL ? own->most_fetched : larger(own->most_fetched, columns.count);
    if (rows.at != NULL && cholesky_measure(own->whole.factor).entries > FEWEST_FOR_BLOCKS &&
        COLUMN_OVER_BLOCK * count_missing(own, columns.count, columns.at) > columns.count) {
        if (own->block_entries > own->known.rows * own->known.columns / 4) {
            forget_blocks(own);
        }
        return fetch_block(own, rows, to, why);
    }
    for (size_t done = 0, count = 0; done < columns.count;) {
        TRY(know_some(own, (index_list){columns.count - done, columns.at + done}, &count, why));
        for (const size_t end = done + count; done < end; done++) {
            const double *column = matrix_at(own->known, 0, own->known_at[columns.at[done]]);
            for (size_t i = 0; i < to.rows; i++) {
                *matrix_at(to, i, done) = column[rows.at == NULL ? i : rows.at[i]];
            }
        }
    }
    return ECBEM_OK;
}

static void solve_offsets(sparse_tableau *own)
{
    tableau *table = &own->table;
    for (size_t i = 0; i < table->solver.system->size; i++) {
        table->work[i] = table->base[i].z;
    }
    solve_base(own, NULL, table->work, matrix_at(table->loads, 0, table->loads.columns - 1));
}

static ecbem_status factorise_base(sparse_tableau *own, message *why)
{
    const linear_system *system = own->table.solver.system;
    bool is_definite = false;
    for (size_t k = 0; !is_definite && k < sizeof RIDGES / sizeof *RIDGES; k++) {
        sparse_stiffness_clear(&own->whole);
        for (size_t i = 0; i < system->size; i++) {
            sparse_stiffness_add(&own->whole, i, i, spring_of(system, i, own->table.base[i]));
        }
        TRY(sparse_stiffness_factorise(&own->whole, RIDGES[k], &is_definite, why));
    }
    return is_definite
               ? ECBEM_OK
               : FAIL(why, ECBEM_NO_CONVERGENCE, "the equations of the interfaces are singular");
}

static ecbem_status fill(tableau *table, message *why)
{
    sparse_tableau *own = (sparse_tableau *)table;
    const linear_system *system = table->solver.system;
    memcpy(table->base, table->wanted, system->size * sizeof *table->base);
    forget_columns(own);
    forget_blocks(own);
    own->rent = 0;
    own->most_fetched = 0;
    TRY(factorise_base(own, why));
    for (size_t load = 0; load < system->load_response.columns; load++) {
        solve_base(own, matrix_at(system->load_response, 0, load), NULL,
                   matrix_at(table->loads, 0, load));
    }
    solve_offsets(own);
    return ECBEM_OK;
}

/* Lines that have only moved need no column each, but one solve for all. */
static void move_base(sparse_tableau *own)
{
    tableau *table = &own->table;
    bool has_moved = false;
    for (size_t i = 0; i < table->solver.system->size; i++) {
        turned_line *base = &table->base[i];
        const turned_line wanted = table->wanted[i];
        if (table->slot_of[i] == NONE && own->known_at[i] == NONE && base->z != wanted.z &&
            base->sine == wanted.sine && base->cosine == wanted.cosine) {
            base->z = wanted.z;
            has_moved = true;
        }
    }
    if (has_moved) {
        solve_offsets(own);
    }
}

/* To rent or to buy: it factorises again once the pending have cost as much as that would, with the
 * columns that it would have to solve for again. */
static bool is_worth_factorising(sparse_tableau *own)
{
    const tableau *table = &own->table;
    size_t avoidable = 0;
    size_t missing = 0;
    size_t coupled = 0;
    size_t restless = 0;
    for (size_t i = 0; i < table->solver.system->size; i++) {
        if (pending_differs(table, i)) {
            const bool is_coupled = table->solver.lines[i].coupling != 0;
            coupled += is_coupled;
            avoidable += !is_coupled;
            missing += table->slot_of[i] == NONE && own->known_at[i] == NONE;
            restless += !is_coupled && table->slot_of[i] != NONE &&
                        table->changed_at[i] + 2 >= table->solves;
        }
    }
    const double elimination =
        2 * (pow((double)(avoidable + coupled), 3) - pow((double)coupled, 3));
    own->rent += elimination;
    const double price = factor_cost(own) + (double)table->loads.columns * columns_cost(own, 1) +
                         columns_cost(own, coupled + larger(restless, own->most_fetched));
    return avoidable > 0 && (own->rent + columns_cost(own, missing) > price ||
                             avoidable + SIDES_AT_ONCE > own->known.columns);
}

static ecbem_status settle(tableau *table, message *why)
{
    sparse_tableau *own = (sparse_tableau *)table;
    const size_t size = table->solver.system->size;
    own->rent += 2 * STREAMING * (double)size * (double)table->pending_count;
    if (table->is_settled) {
        return ECBEM_OK;
    }
    pending_dismiss_unchanged(table);
    move_base(own);
    TRY(is_worth_factorising(own) ? tableau_fill(table, why) : ECBEM_OK);
    const size_t first = table->pending_count;
    for (size_t i = 0; i < size; i++) {
        TRY(table->slot_of[i] == NONE && pending_differs(table, i) ? pending_admit(table, i, why)
                                                                   : ECBEM_OK);
    }
    TRY(pending_fetch(table, first, why));
    table->is_settled = true;
    return ECBEM_OK;
}

static double cost_to_respond(const linear_solver *solver, size_t count, const size_t *list)
{
    const sparse_tableau *own = (const sparse_tableau *)solver;
    return columns_cost(own, count_missing(own, count, list));
}

static ecbem_status create(const linear_system *system, arena *pool, linear_solver **made,
                           message *why)
{
    static const tableau_base BASE = {fill, settle, fetch, apply, ALLOWED_RESIDUAL};
    sparse_tableau *own;
    TRY_ALLOCATE(why, pool, own, 1);
    *made = &own->table.solver;
    TRY(tableau_create(&SPARSE_TABLEAU, &BASE, system, pool, &own->table, why));
    TRY(sparse_stiffness_create(system, pool, &own->whole, why));
    TRY(matrix_create(pool, own->whole.sum.size, SIDES_AT_ONCE, &own->sides, why));
    TRY_ALLOCATE(why, pool, own->known_at, system->size);
    TRY_ALLOCATE(why, pool, own->block_pool, 1);
    arena_finish_with(own->block_pool, free_arena);
    own->known = matrix_view(NULL, system->size, MOST_KNOWN);
    for (size_t i = 0; i < system->size; i++) {
        const bool can_move = own->whole.rows.starts[i + 1] > own->whole.rows.starts[i];
        own->table.steepest[i] =
            own->whole.own[i] == NONE && can_move ? REDUNDANT_STIFFNESS : INFINITY;
        own->table.wanted[i] = tableau_turn_line(&own->table, i);
    }
    (*made)->tangent_cost = factor_cost(own) + 4 * columns_cost(own, 1);
    return ECBEM_OK;
}

const linear_operations SPARSE_TABLEAU = {
    .create = create,
    .set = tableau_set,
    .solve = tableau_solve,
    .respond = tableau_respond,
    .shift = tableau_shift,
    .verify = residual_verify,
    .reset = tableau_reset,
    .cost_to_respond = cost_to_respond,
    .factorise_tangent = sparse_factorise_tangent,
    .solve_tangent = sparse_solve_tangent,
};
