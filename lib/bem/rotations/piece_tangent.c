#include "bem/rotations/piece_tangent.h"

#include <string.h>

/* Lists an item unless `is_listed` has it. */
static ecbem_status list_once(size_t item, bool *is_listed, index_list *list, arena *pool,
                              message *why)
{
    if (!is_listed[item]) {
        is_listed[item] = true;
        TRY_GROW(why, pool, list->at, list->count + 1);
        list->at[list->count++] = item;
    }
    return ECBEM_OK;
}

static ecbem_status list_reach(const body_frames *frames, const turning_piece *piece,
                               arena *scratch, arena *pool, piece_stiffness *made, message *why)
{
    const sparse_rows *blends = &frames->blends;
    bool *has_node;
    TRY_ALLOCATE(why, scratch, has_node, frames->node_count + frames->frame_count);
    for (size_t k = 0; k < mesh_node_count(piece->mesh); k++) {
        TRY(list_once(piece->nodes[k], has_node, &made->nodes, pool, why));
    }
    for (size_t k = blends->starts[piece->first_sample]; k < blends->starts[piece[1].first_sample];
         k++) {
        TRY(list_once(blends->entries[k].column, has_node + frames->node_count, &made->frames, pool,
                      why));
    }
    for (size_t k = 0; k < made->frames.count; k++) {
        const rotating_frame *own = &frames->frames[made->frames.at[k]];
        for (const fit_term *term = own->terms; term < own->terms + own->count; term++) {
            TRY(list_once(term->node, has_node, &made->nodes, pool, why));
        }
    }
    return ECBEM_OK;
}

/* What holds the whole boundary of the piece still under each body force, with its sign changed. */
static ecbem_status find_weights(const body_frames *frames, const turning_piece *piece,
                                 matrix nodal, arena *scratch, arena *pool, piece_stiffness *made,
                                 message *why)
{
    boundary_problem own = *frames->problem;
    matrix particular;
    own.mesh = piece->mesh;
    TRY(matrix_create(pool, nodal.rows, 2, &made->weights, why));
    TRY(matrix_create(scratch, nodal.rows, 2, &particular, why));
    for (size_t k = 0; k < nodal.rows; k++) {
        const volume_load unit = {.force = {k % 2 == 0, k % 2 == 1}};
        pair_add(matrix_at(particular, 0, k % 2), k / 2,
                 complex_of(point_subtract(boundary_particular(&own, unit, own.mesh->nodes[k / 2]),
                                           boundary_particular(&own, unit, own.mesh->nodes[0]))));
    }
    dense_multiply(1, nodal, AS_IS, particular, AS_IS, 0, made->weights);
    dense_multiply(1, particular, TRANSPOSED, made->weights, AS_IS, 0,
                   matrix_view(made->weight_energies[0], 2, 2));
    boundary_add_weight(&own, (point){1, 0}, matrix_at(made->weights, 0, 0));
    boundary_add_weight(&own, (point){0, 1}, matrix_at(made->weights, 0, 1));
    return ECBEM_OK;
}

/* Quadrature leaves a rigid turn some energy, which the far turns of a loose body would magnify. */
static ecbem_status free_rigid_turn(const body_frames *frames, const turning_piece *piece,
                                    matrix stiffness, arena *scratch, message *why)
{
    const size_t size = stiffness.rows;
    double *turn;
    TRY_ALLOCATE(why, scratch, turn, 2 * size);
    double *forces = turn + size;
    for (size_t j = 0; j < size / 2; j++) {
        pair_add(turn, j, times_i(frames->drawn[piece->first_sample + j]));
    }
    const double square = dense_dot(size, turn, turn);
    dense_apply(1 / square, stiffness, AS_IS, turn, 0, forces);
    dense_add(size, -dense_dot(size, turn, forces) / (2 * square), turn, forces);
    for (size_t j = 0; j < size; j++) {
        dense_add(size, -turn[j], forces, matrix_at(stiffness, 0, j));
        dense_add(size, -forces[j], turn, matrix_at(stiffness, 0, j));
    }
    return ECBEM_OK;
}

static ecbem_status create(const body_frames *frames, const turning_piece *piece, matrix nodal,
                           arena *scratch, arena *pool, piece_stiffness *made, message *why)
{
    const size_t size = 2 * piece_sample_count(piece);
    matrix half;
    matrix turned;
    TRY(list_reach(frames, piece, scratch, pool, made, why));
    TRY(find_weights(frames, piece, nodal, scratch, pool, made, why));
    TRY(matrix_create(pool, size, size, &made->of_gradients, why));
    TRY(matrix_create(scratch, nodal.rows, size, &turned, why));
    half = matrix_block(made->of_gradients, 0, 0, size, nodal.columns);
    for (size_t j = 0; j < nodal.columns; j++) {
        piece_resolve(frames, piece, matrix_at(nodal, 0, j), matrix_at(half, 0, j));
    }
    matrix_transpose(half, turned);
    for (size_t j = 0; j < size; j++) {
        piece_resolve(frames, piece, matrix_at(turned, 0, j), matrix_at(made->of_gradients, 0, j));
    }
    matrix_symmetrise(made->of_gradients);
    return free_rigid_turn(frames, piece, made->of_gradients, scratch, why);
}

ecbem_status piece_stiffness_create(const body_frames *frames, const turning_piece *piece,
                                    matrix nodal, arena *pool, piece_stiffness *made, message *why)
{
    arena scratch = {0};
    *made = (piece_stiffness){0};
    const ecbem_status status = create(frames, piece, nodal, &scratch, pool, made, why);
    arena_free(&scratch);
    return status;
}

typedef struct tangent_form {
    const attitude *lying;
    const turning_piece *piece;
    const piece_stiffness *own;
    size_t *node_places; /* in the lists of `own`, for each of the body */
    size_t *frame_places;
    double *column; /* room for one */
} tangent_form;

/* column += the real part of `factor` times the first of two columns, and its imaginary part times
 * the second. */
static void add_pair(matrix pair, double complex factor, double *column)
{
    dense_add(pair.rows, creal(factor), matrix_at(pair, 0, 0), column);
    dense_add(pair.rows, cimag(factor), matrix_at(pair, 0, 1), column);
}

/* product = left T. `by_frames` comes with further columns, which multiply the turns of the frames.
 */
static void multiply(const tangent_form *form, matrix left, matrix by_frames, matrix product)
{
    const body_frames *frames = form->lying->frames;
    const sparse_rows *slopes = &frames->slopes;
    const sparse_rows *blends = &frames->blends;
    for (size_t j = form->piece->first_sample, k = 0; k < left.columns; j++, k += 2) {
        const double complex back = form->lying->backs[j];
        const double complex factors[] = {back, times_i(back), -times_i(form->lying->strains[j])};
        for (size_t c = 0; c < 3; c++) {
            const sparse_rows *rows = c < 2 ? slopes : blends;
            memset(form->column, 0, left.rows * sizeof(double));
            add_pair(matrix_block(left, 0, k, left.rows, 2), factors[c], form->column);
            for (size_t l = rows->starts[j]; l < rows->starts[j + 1]; l++) {
                const size_t item = rows->entries[l].column;
                dense_add(left.rows, rows->entries[l].value, form->column,
                          c < 2 ? matrix_at(product, 0, 2 * form->node_places[item] + c)
                                : matrix_at(by_frames, 0, form->frame_places[item]));
            }
        }
    }
    for (size_t k = 0; k < by_frames.columns; k++) {
        const size_t number = form->own->frames.at[k];
        const rotating_frame *own = &frames->frames[number];
        for (const fit_term *term = own->terms; term < own->terms + own->count; term++) {
            const double complex weight = term->weight * form->lying->inverses[number];
            double *pair = matrix_at(product, 0, 2 * form->node_places[term->node]);
            dense_add(left.rows, cimag(weight), matrix_at(by_frames, 0, k), pair);
            dense_add(left.rows, creal(weight), matrix_at(by_frames, 0, k), pair + product.stride);
        }
    }
}

/* Adds to a column the gradient of the real part of `factor` times the logarithm of a fit. */
static void add_fit(const tangent_form *form, size_t number, double complex factor, double *column)
{
    const rotating_frame *own = &form->lying->frames->frames[number];
    const double complex scale = factor * form->lying->inverses[number];
    for (const fit_term *term = own->terms; factor != 0 && term < own->terms + own->count; term++) {
        pair_add(column, form->node_places[term->node], conj(scale * term->weight));
    }
}

/* The second variation of the work of the resultants is the turn of each frame times its column of
 * `by_frames`. `couplings` is room for the terms between the frames, and a column of torques. */
static void add_geometric(const tangent_form *form, piece_prestress prestress, matrix couplings,
                          matrix by_frames)
{
    const attitude *lying = form->lying;
    const sparse_rows *slopes = &lying->frames->slopes;
    const sparse_rows *blends = &lying->frames->blends;
    double *torques = matrix_at(couplings, 0, couplings.rows);
    for (size_t j = form->piece->first_sample; j < form->piece[1].first_sample; j++) {
        const double complex resultant = pair_at(prestress.resultants, j);
        const double complex crossed = 2 * times_i(conj(lying->backs[j]) * resultant);
        const double spring =
            prestress.springs[j] - pair_dot(resultant, lying->frames->drawn[j] + lying->strains[j]);
        for (size_t k = blends->starts[j]; k < blends->starts[j + 1]; k++) {
            const size_t place = form->frame_places[blends->entries[k].column];
            const double share = blends->entries[k].value;
            torques[place] -= share * pair_dot(resultant, times_i(lying->strains[j]));
            for (size_t l = slopes->starts[j]; l < slopes->starts[j + 1]; l++) {
                pair_add(matrix_at(by_frames, 0, place),
                         form->node_places[slopes->entries[l].column],
                         share * slopes->entries[l].value * crossed);
            }
            for (size_t l = blends->starts[j]; l < blends->starts[j + 1]; l++) {
                *matrix_at(couplings, form->frame_places[blends->entries[l].column], place) +=
                    share * blends->entries[l].value * spring;
            }
        }
    }
    for (size_t k = 0; k < couplings.rows; k++) {
        for (size_t l = 0; l < couplings.rows; l++) {
            add_fit(form, form->own->frames.at[l],
                    CMPLX(l == k ? -2 * torques[k] : 0, -*matrix_at(couplings, l, k)),
                    matrix_at(by_frames, 0, k));
        }
    }
}

/* A pressure p puts the force i p x' on a node, times its weight in the Lobatto rule. */
static void add_pressures(const tangent_form *form, const double *pressures, matrix tangent)
{
    const boundary_mesh *mesh = form->piece->mesh;
    const size_t each = mesh->order + 1;
    for (size_t k = 0; k < each * mesh->element_count; k++) {
        const size_t index = k / each;
        const size_t whole = form->piece->nodes[mesh_node(mesh, index, 0)] / mesh->order;
        if (mesh->elements[index].segment == NONE || pressures[whole * each + k % each] == 0) {
            continue;
        }
        const double force =
            pressures[whole * each + k % each] * basis_weights(mesh->order)[k % each];
        const size_t row = 2 * mesh_node(mesh, index, k % each);
        double slopes[MAX_NODES];
        basis_slopes(mesh->order, basis_nodes(mesh->order)[k % each], slopes);
        for (size_t l = 0; l < each; l++) {
            *matrix_at(tangent, row, 2 * mesh_node(mesh, index, l) + 1) += force * slopes[l];
            *matrix_at(tangent, row + 1, 2 * mesh_node(mesh, index, l)) -= force * slopes[l];
        }
    }
}

static ecbem_status form_tangent(tangent_form *form, piece_prestress prestress, matrix tangent,
                                 arena *scratch, message *why)
{
    const body_frames *frames = form->lying->frames;
    const piece_stiffness *own = form->own;
    const size_t size = own->of_gradients.rows;
    matrix half;
    matrix turned;
    matrix by_frames[2];
    matrix couplings;
    TRY_ALLOCATE(why, scratch, form->node_places, frames->node_count + frames->frame_count);
    TRY_ALLOCATE(why, scratch, form->column, larger(size, tangent.rows));
    TRY(matrix_create(scratch, size, tangent.rows, &half, why));
    TRY(matrix_create(scratch, tangent.rows, size, &turned, why));
    TRY(matrix_create(scratch, size, own->frames.count, &by_frames[0], why));
    TRY(matrix_create(scratch, tangent.rows, own->frames.count, &by_frames[1], why));
    TRY(matrix_create(scratch, own->frames.count, own->frames.count + 1, &couplings, why));
    form->frame_places = form->node_places + frames->node_count;
    for (size_t k = 0; k < own->nodes.count; k++) {
        form->node_places[own->nodes.at[k]] = k;
    }
    for (size_t k = 0; k < own->frames.count; k++) {
        form->frame_places[own->frames.at[k]] = k;
    }
    multiply(form, own->of_gradients, by_frames[0], half);
    matrix_transpose(half, turned);
    add_geometric(form, prestress, couplings, by_frames[1]);
    multiply(form, turned, by_frames[1], tangent);
    add_pressures(form, prestress.pressures, tangent);
    matrix_symmetrise(tangent);
    return ECBEM_OK;
}

ecbem_status piece_tangent_form(const attitude *lying, const turning_piece *piece,
                                const piece_stiffness *own, piece_prestress prestress,
                                matrix tangent, message *why)
{
    arena scratch = {0};
    const ecbem_status status =
        form_tangent(&(tangent_form){lying, piece, .own = own}, prestress, tangent, &scratch, why);
    arena_free(&scratch);
    return status;
}
