#include "linear/back_ends/sparse_tableau.h"

#include "linear/back_ends/low_rank_update.h"
#include "linear/back_ends/residual.h"

#include <math.h>
#include <string.h>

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
    return size.operations + GATHERING * size.stale_entries;
}

static double columns_cost(const sparse_tableau *own, size_t count)
{
    const double passes = count == 0 ? 0 : STREAMING + 2 * (double)count;
    return 4 * passes * cholesky_measure(own->whole.factor).entries;
}

static void apply(const tableau *table, const double *z, double *y)
{
    sparse_base_solve((const sparse_tableau *)table, NULL, z, y);
}

static void solve_offsets(sparse_tableau *own)
{
    tableau *table = &own->table;
    for (size_t i = 0; i < table->solver.system->size; i++) {
        table->work[i] = table->base[i].z;
    }
    sparse_base_solve(own, NULL, table->work, matrix_at(table->loads, 0, table->loads.columns - 1));
}

static ecbem_status factorise_base(sparse_tableau *own, message *why)
{
    const linear_system *system = own->table.solver.system;
    bool is_definite = false;
    /* The larger ones would hide that a tangent has buckled. */
    const size_t count = system->load_forces.entries != NULL ? 2 : sizeof RIDGES / sizeof *RIDGES;
    for (size_t k = 0; !is_definite && k < count; k++) {
        sparse_stiffness_clear(&own->whole, RIDGES[k]);
        for (size_t i = 0; i < system->size; i++) {
            sparse_stiffness_add(&own->whole, i, spring_of(system, i, own->table.base[i]));
        }
        is_definite = cholesky_factorise(own->whole.factor, &own->whole.sum);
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
    sparse_columns_forget(own);
    own->rent = 0;
    own->most_fetched = 0;
    TRY(factorise_base(own, why));
    for (size_t load = 0; load < system->load_response.columns; load++) {
        if (system->load_forces.entries != NULL) {
            sparse_loads_solve(own, load);
        } else {
            sparse_base_solve(own, matrix_at(system->load_response, 0, load), NULL,
                              matrix_at(table->loads, 0, load));
        }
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
            sparse_stiffness_touch(&own->whole, i);
            coupled += is_coupled;
            avoidable += !is_coupled;
            missing += table->slot_of[i] == NONE && own->known_at[i] == NONE;
            restless += !is_coupled && table->slot_of[i] != NONE &&
                        table->changed_at[i] + 2 >= table->solves;
        }
    }
    const double of_pending = 2 * (pow((double)(avoidable + coupled), 3) - pow((double)coupled, 3));
    own->rent += of_pending;
    /* A block of responses lies where the laws change, and needs only that part of the factor. */
    const cholesky_size size = cholesky_measure(own->whole.factor);
    const double price =
        factor_cost(own) + (double)table->loads.columns * columns_cost(own, 1) +
        fmax(columns_cost(own, coupled + restless),
             columns_cost(own, own->most_fetched) * size.stale_entries / size.entries);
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

static ecbem_status create(const linear_system *system, arena *pool, linear_solver **made,
                           message *why)
{
    static const tableau_base BASE = {fill, settle, sparse_columns_fetch, apply, ALLOWED_RESIDUAL};
    sparse_tableau *own;
    TRY_ALLOCATE(why, pool, own, 1);
    *made = &own->table.solver;
    TRY(tableau_create(&SPARSE_TABLEAU, &BASE, system, pool, &own->table, why));
    TRY(sparse_stiffness_create(system, pool, &own->whole, why));
    TRY(sparse_columns_create(own, why));
    for (size_t i = 0; i < system->size; i++) {
        const bool can_move = own->whole.rows.starts[i + 1] > own->whole.rows.starts[i];
        own->table.steepest[i] =
            own->whole.own[i] == NONE && can_move ? REDUNDANT_STIFFNESS : INFINITY;
        own->table.wanted[i] = tableau_turn_line(&own->table, i);
    }

    return ECBEM_OK;
}

const linear_operations SPARSE_TABLEAU = {
    .create = create,
    .set = tableau_set,
    .solve = tableau_solve,
    .respond = tableau_respond,
    .shift = tableau_shift,
    .vary = tableau_vary,
    .verify = residual_verify,
    .reset = tableau_reset,
    .describe_stiffness = sparse_describe_stiffness,
    .push = sparse_push,
    .factorise_tangent = sparse_factorise_tangent,
    .solve_tangent = sparse_solve_tangent,
};
