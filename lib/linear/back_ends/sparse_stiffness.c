#include "linear/back_ends/sparse_stiffness.h"

#include "linear/substitution.h"

#include <math.h>
#include <string.h>

typedef struct assembly {
    arena scratch;
    const linear_system *system;
    substitution change;

    size_t count;
    stiffness_block *blocks; /* those of the system in the new unknowns, then room for springs */
    size_t *local;           /* of each unknown, in the block in hand */
    message *why;
} assembly;

static ecbem_status substitute(assembly *work)
{
    const linear_system *system = work->system;
    const sparse_rows *rows = system->structure.rows;
    row_choice *choices;
    TRY_ALLOCATE(work->why, &work->scratch, choices, system->size);
    for (size_t i = 0; i < system->size; i++) {
        choices[i] = system->redundant[i]    ? ROW_KEPT
                     : system->ground[i] > 0 ? ROW_IF_FREE
                                             : ROW_WANTED;
    }
    return substitution_find(rows, system->structure.unknown_count, system->structure.costs,
                             choices, &work->scratch, &work->change, work->why);
}

/* Lists the columns that some rows have, and numbers them in `local`. */
static ecbem_status list_columns(assembly *work, const sparse_rows *rows, index_list chosen,
                                 index_list *columns)
{
    size_t most = 0;
    for (size_t i = 0; i < chosen.count; i++) {
        most += rows->starts[chosen.at[i] + 1] - rows->starts[chosen.at[i]];
    }
    columns->count = 0;
    TRY_ALLOCATE(work->why, &work->scratch, columns->at, most);
    for (size_t i = 0; i < chosen.count; i++) {
        for (size_t k = rows->starts[chosen.at[i]]; k < rows->starts[chosen.at[i] + 1]; k++) {
            const size_t column = rows->entries[k].column;
            if (work->local[column] >= columns->count ||
                columns->at[work->local[column]] != column) {
                work->local[column] = columns->count;
                columns->at[columns->count++] = column;
            }
        }
    }
    return ECBEM_OK;
}

static ecbem_status list_blocks(assembly *work)
{
    const linear_system *system = work->system;
    const block_structure *given = &system->structure;
    TRY_ALLOCATE(work->why, &work->scratch, work->local, given->unknown_count);
    TRY_ALLOCATE(work->why, &work->scratch, work->blocks,
                 given->block_count + system->size + given->elements.count);
    for (; work->count < given->block_count; work->count++) {
        stiffness_block *block = &work->blocks[work->count];
        *block = given->blocks[work->count];
        TRY(list_columns(work, &work->change.old, block->unknowns, &block->unknowns));
    }
    for (size_t i = 0; i < system->size; i++) {
        TRY(list_columns(work, &work->change.rows, (index_list){1, (size_t[]){i}},
                         &work->blocks[work->count++].unknowns));
    }
    for (size_t row = 0; row < given->elements.count; row++) {
        size_t pairs[MOST_ELEMENT_PAIRS];
        size_t count = 0;
        for (size_t k = given->elements.starts[row]; k < given->elements.starts[row + 1]; k++) {
            pairs[count++] = given->elements.entries[k].column;
        }
        TRY(list_columns(work, &work->change.rows, (index_list){count, pairs},
                         &work->blocks[work->count++].unknowns));
    }
    return ECBEM_OK;
}

/* to = from T, for the columns of one block. */
static void change_columns(const assembly *work, index_list old, matrix from, matrix to)
{
    const sparse_rows *change = &work->change.old;
    for (size_t j = 0; j < old.count; j++) {
        for (size_t k = change->starts[old.at[j]]; k < change->starts[old.at[j] + 1]; k++) {
            dense_add(from.rows, change->entries[k].value, matrix_at(from, 0, j),
                      matrix_at(to, 0, work->local[change->entries[k].column]));
        }
    }
}

static ecbem_status add_block(const assembly *work, size_t index, const symmetric_matrix *sum,
                              arena *scratch)
{
    const stiffness_block *given = &work->system->structure.blocks[index];
    stiffness_block changed = work->blocks[index];
    const size_t size = changed.unknowns.count;
    matrix half;
    matrix turned;
    TRY(matrix_create(scratch, given->unknowns.count, size, &half, work->why));
    TRY(matrix_create(scratch, size, given->unknowns.count, &turned, work->why));
    TRY(matrix_create(scratch, size, size, &changed.entries, work->why));
    for (size_t k = 0; k < size; k++) {
        work->local[changed.unknowns.at[k]] = k;
    }
    change_columns(work, given->unknowns, given->entries, half);
    matrix_transpose(half, turned);
    change_columns(work, given->unknowns, turned, changed.entries);
    return symmetric_add(sum, &changed, work->why);
}

static ecbem_status place_rows(const assembly *work, const sparse_rows *rows,
                               const size_t *position, arena *pool, sparse_rows *placed)
{
    for (size_t i = 0; i < rows->count; i++) {
        TRY(sparse_begin_row(placed, pool, work->why));
        for (size_t k = rows->starts[i]; k < rows->starts[i + 1]; k++) {
            TRY(sparse_add(placed, position[rows->entries[k].column], rows->entries[k].value, pool,
                           work->why));
        }
    }
    return ECBEM_OK;
}

static ecbem_status place_pairs(const assembly *work, arena *pool, sparse_stiffness *made)
{
    const size_t *position = made->sum.order.position;
    TRY_ALLOCATE(work->why, pool, made->own, work->system->size);
    TRY_ALLOCATE(work->why, pool, made->others.at, work->system->size);
    for (size_t i = 0; i < work->system->size; i++) {
        const size_t own = work->change.unknown_of[i];
        made->own[i] = own == NONE ? NONE : position[own];
        made->others.at[made->others.count] = i;
        made->others.count += own == NONE;
    }
    TRY(place_rows(work, &work->change.rows, position, pool, &made->rows));
    return work->system->load_forces.entries == NULL
               ? ECBEM_OK
               : place_rows(work, &work->change.old, position, pool, &made->given);
}

static size_t triangle_of(size_t size)
{
    return size * (size + 1) / 2;
}

static ecbem_status allow_springs(assembly *work, arena *pool, sparse_stiffness *made)
{
    const stiffness_block *rooms = work->blocks + work->system->structure.block_count;
    const size_t room_count = work->count - work->system->structure.block_count;
    const size_t *position = made->sum.order.position;
    entry_place *entries;
    TRY_ALLOCATE(work->why, pool, made->first_slot, room_count + 1);
    for (size_t k = 0; k < room_count; k++) {
        made->first_slot[k + 1] = made->first_slot[k] + triangle_of(rooms[k].unknowns.count);
    }
    TRY_ALLOCATE(work->why, pool, made->slots, made->first_slot[room_count]);
    TRY_ALLOCATE(work->why, &work->scratch, entries, made->first_slot[room_count]);
    size_t count = 0;
    for (const stiffness_block *room = rooms; room < rooms + room_count; room++) {
        for (size_t i = 0; i < room->unknowns.count; i++) {
            for (size_t j = 0; j <= i; j++) {
                entries[count++] =
                    (entry_place){position[room->unknowns.at[i]], position[room->unknowns.at[j]]};
            }
        }
    }
    return symmetric_allow_additions(&made->sum, count, entries, made->slots, pool, work->why);
}

static void add_ground(const linear_system *system, const sparse_stiffness *made)
{
    const sparse_entry *entries = made->rows.entries;
    for (size_t i = 0; i < system->size; i++) {
        const size_t *starts = made->rows.starts + i;
        for (size_t k = starts[0]; system->ground[i] != 0 && k < starts[1]; k++) {
            for (size_t l = starts[0]; l <= k; l++) {
                *symmetric_at(&made->sum, entries[k].column, entries[l].column) +=
                    system->ground[i] * entries[k].value * entries[l].value;
            }
        }
    }
}

static ecbem_status require_room(const linear_system *system, const sparse_stiffness *made,
                                 message *why)
{
    const elimination *order = &made->sum.order;
    const size_t factors = system->structure.elements.count > 0 ? 2 : 1;
    const double bytes =
        (double)(sizeof(double) * (factors * order->factor_entries + order->matrix_entries));
    if (bytes > system->structure.most_bytes) {
        return FAIL(why, ECBEM_ERROR_LIMIT,
                    "the factor of %zu unknowns needs %.3g GB of memory, and the limit leaves %.3g "
                    "GB; use larger elements, less refinement or a lower order",
                    made->sum.order.size, bytes / 1e9, system->structure.most_bytes / 1e9);
    }
    return ECBEM_OK;
}

static ecbem_status assemble(assembly *work, arena *pool, sparse_stiffness *made)
{
    const linear_system *system = work->system;
    const size_t size = system->structure.unknown_count;
    TRY(substitute(work));
    TRY(list_blocks(work));
    TRY(symmetric_create(size, work->count, work->blocks, pool, &made->sum, work->why));
    TRY(require_room(system, made, work->why));
    for (size_t index = 0; index < system->structure.block_count; index++) {
        TRY(progress_check(system->monitor, work->why));
        arena scratch = {0};
        const ecbem_status status = add_block(work, index, &made->sum, &scratch);
        arena_free(&scratch);
        TRY(status);
    }
    TRY(place_pairs(work, pool, made));
    add_ground(system, made);
    TRY(allow_springs(work, pool, made));
    TRY_ALLOCATE(work->why, pool, made->local, 2 * size);
    made->listed = made->local + size;
    TRY(cholesky_create(&made->sum, pool, &made->factor, work->why));
    return system->structure.elements.count > 0
               ? cholesky_create(&made->sum, pool, &made->tangent, work->why)
               : ECBEM_OK;
}

ecbem_status sparse_stiffness_create(const linear_system *system, arena *pool,
                                     sparse_stiffness *made, message *why)
{
    assembly work = {.system = system, .why = why};
    *made = (sparse_stiffness){0};
    const ecbem_status status = assemble(&work, pool, made);
    arena_free(&work.scratch);
    return status;
}

void sparse_stiffness_clear(sparse_stiffness *whole, double ridge)
{
    const symmetric_matrix *sum = &whole->sum;
    memset(sum->additions, 0, sum->first_addition[sum->order.count] * sizeof(double));
    whole->sum.ridge = ridge;
}

void sparse_stiffness_add(const sparse_stiffness *whole, size_t pair, double stiffness)
{
    const sparse_rows *rows = &whole->rows;
    const size_t *slot = whole->slots + whole->first_slot[pair];
    for (size_t k = rows->starts[pair]; k < rows->starts[pair + 1]; k++) {
        for (size_t l = rows->starts[pair]; l <= k; l++) {
            whole->sum.additions[*slot++] +=
                stiffness * rows->entries[k].value * rows->entries[l].value;
        }
    }
}

/* Numbers the unknowns of an element as list_columns() did. True if they are the x of its pairs. */
static bool number_unknowns(const sparse_stiffness *whole, const element_tangent *element)
{
    const sparse_rows *rows = &whole->rows;
    bool is_plain = true;
    size_t count = 0;
    for (const size_t *pair = element->pairs; pair < element->pairs + element->count; pair++) {
        is_plain = is_plain && whole->own[*pair] != NONE;
        for (size_t k = rows->starts[*pair]; k < rows->starts[*pair + 1]; k++) {
            const size_t unknown = rows->entries[k].column;
            if (whole->local[unknown] >= count || whole->listed[whole->local[unknown]] != unknown) {
                whole->listed[count] = unknown;
                whole->local[unknown] = count++;
            }
        }
    }
    return is_plain && count == element->count;
}

/* The entry of an element between two pairs, where it falls into the triangle. */
static void add_coupling(const sparse_stiffness *whole, const size_t pairs[2], double stiffness,
                         const size_t *slots)
{
    const sparse_rows *rows = &whole->rows;
    for (size_t k = rows->starts[pairs[0]]; k < rows->starts[pairs[0] + 1]; k++) {
        for (size_t l = rows->starts[pairs[1]]; l < rows->starts[pairs[1] + 1]; l++) {
            const size_t row = whole->local[rows->entries[k].column];
            const size_t column = whole->local[rows->entries[l].column];
            const bool is_twice = row == column && pairs[0] != pairs[1];
            if (pairs[0] != pairs[1] || l <= k) {
                const size_t slot = slots[triangle_of(larger(row, column)) + smaller(row, column)];
                whole->sum.additions[slot] += (is_twice ? 2 : 1) * stiffness *
                                              rows->entries[k].value * rows->entries[l].value;
            }
        }
    }
}

void sparse_stiffness_add_elements(const sparse_stiffness *whole, const tangent_terms *terms)
{
    for (size_t number = 0; number < terms->element_count; number++) {
        const element_tangent *own = &terms->elements[number];
        const size_t *slots = whole->slots + whole->first_slot[whole->rows.count + number];
        const bool is_plain = number_unknowns(whole, own);
        for (size_t i = 0; i < own->count; i++) {
            for (size_t j = 0; j <= i; j++) {
                if (is_plain) {
                    whole->sum.additions[*slots++] = own->stiffness[i][j];
                } else if (own->stiffness[i][j] != 0) {
                    add_coupling(whole, (const size_t[]){own->pairs[i], own->pairs[j]},
                                 own->stiffness[i][j], slots);
                }
            }
        }
    }
}

void sparse_stiffness_touch(const sparse_stiffness *whole, size_t pair)
{
    for (size_t k = whole->rows.starts[pair]; k < whole->rows.starts[pair + 1]; k++) {
        cholesky_touch(whole->factor, whole->rows.entries[k].column);
    }
}
