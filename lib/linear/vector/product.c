/* A strip of a is copied into the first-level cache, and b is read where it lies. The sums of one
 * tile of the product fill the registers. */
#include "core/lanes.h"
#include "linear/vector_algebra.h"

enum {
    VECTORS = 3,
    STRIP_ROWS = VECTORS * LANES,
    TILE_COLUMNS = LANES == 8 ? 8 : 4, /* AVX-512 has 32 registers, and the others 16 */
    STRIP_DEPTH = 128,                 /* 24 kB */
    BLOCK_COLUMNS = 384                /* 400 kB of b stay in the second-level cache */
};

/* The last of a product reaches back into the one before, and leaves those rows out. */
typedef struct row_vector {
    size_t first_row;
    size_t lanes[2]; /* the first that counts, and the end */
    size_t places[LANES];
    bool is_run; /* all count, and their places follow each other */
} row_vector;

typedef struct strip {
    const product *terms;
    size_t first_row;
    size_t rows;
    size_t first_term;
    size_t depth;
    row_vector vectors[VECTORS];
    lanes entries[STRIP_DEPTH][VECTORS];
} strip;

static size_t place_of(const product *terms, size_t i)
{
    return terms->places == NULL ? i : (size_t)terms->places[i];
}

static void place_vector(const product *terms, size_t first, row_vector *own)
{
    const size_t count = smaller(LANES, terms->rows);
    own->first_row = smaller(first, terms->rows - count);
    own->lanes[0] = first - own->first_row;
    own->lanes[1] = count;
    for (size_t i = 0; i < LANES; i++) {
        own->places[i] = place_of(terms, own->first_row + smaller(i, count - 1));
    }
    own->is_run = own->lanes[0] == 0 && count == LANES &&
                  own->places[LANES - 1] - own->places[0] == LANES - 1;
}

static void load_vector(strip *own, size_t v)
{
    const strided a = own->terms->a;
    const row_vector *rows = &own->vectors[v];
    const double *from = strided_at(a, rows->first_row, own->first_term);
    const size_t ahead = smaller(STRIP_ROWS, own->terms->rows - 1 - rows->first_row);
    const bool is_whole = rows->lanes[1] == LANES;
    size_t k = 0;
    for (; is_whole && a.down == 1 && k < own->depth; k++, from += a.across) {
        own->entries[k][v] = lanes_load(from);
        __builtin_prefetch(from + ahead, 0, 2);
    }
    for (; is_whole && a.across == 1 && k + LANES <= own->depth; k += LANES, from += LANES) {
        lanes square[LANES];
#pragma GCC unroll 8
        for (ptrdiff_t i = 0; i < LANES; i++) {
            square[i] = lanes_load(from + i * a.down);
        }
        lanes_transpose(square);
#pragma GCC unroll 8
        for (size_t i = 0; i < LANES; i++) {
            own->entries[k + i][v] = square[i];
        }
    }
    for (; k < own->depth; k++, from += a.across) {
        own->entries[k][v] = (lanes){0};
        for (size_t i = 0; i < rows->lanes[1]; i++) {
            own->entries[k][v][i] = from[(ptrdiff_t)i * a.down];
        }
    }
}

/* To column j of the product. */
SPECIALISED void add_vector(const product *terms, const row_vector *rows, size_t j, lanes sum,
                            double *column)
{
    const ptrdiff_t first = terms->least + (ptrdiff_t)j - (ptrdiff_t)rows->first_row;
    const ptrdiff_t end = first + terms->most - terms->least + 1;
    if (rows->is_run && first <= 0 && end >= LANES) {
        lanes_store(lanes_load(column + *rows->places) + sum, column + *rows->places);
        return;
    }
    double each[LANES];
    lanes_store(sum, each);
    const size_t last = smaller(rows->lanes[1], (size_t)(end < 0 ? 0 : end));
    for (size_t i = larger(rows->lanes[0], (size_t)(first < 0 ? 0 : first)); i < last; i++) {
        column[rows->places[i]] += each[i];
    }
}

/* The columns from `count` up to `columns` repeat the last, and are dropped. UBSan would move the
 * sums to memory, which takes a third of the time of all tests; AddressSanitizer checks each
 * access. */
__attribute__((no_sanitize("undefined"))) SPECIALISED void
add_tile(const strip *own, size_t vectors, size_t columns, size_t first, size_t count)
{
    const product *terms = own->terms;
    const double *factors[TILE_COLUMNS];
    lanes sums[TILE_COLUMNS][VECTORS];
#pragma GCC unroll 8
    for (size_t j = 0; j < columns; j++) {
        const size_t column = first + smaller(j, count - 1);
        factors[j] = strided_at(terms->b, own->first_term, column);
#pragma GCC unroll 3
        for (size_t v = 0; v < vectors; v++) {
            sums[j][v] = (lanes){0};
            __builtin_prefetch(
                matrix_at(terms->c, *own->vectors[v].places, place_of(terms, column)), 1);
        }
    }
    const ptrdiff_t step = terms->b.down;
    ptrdiff_t offset = 0;
    for (size_t k = 0; k < own->depth; k++, offset += step) {
#pragma GCC unroll 8
        for (size_t j = 0; j < columns; j++) {
#pragma GCC unroll 3
            for (size_t v = 0; v < vectors; v++) {
                sums[j][v] += own->entries[k][v] * factors[j][offset];
            }
        }
    }
    const product copy = *terms; /* which no store can change */
#pragma GCC unroll 8
    for (size_t j = 0; j < columns; j++) {
        double *column = matrix_at(copy.c, 0, place_of(&copy, first + smaller(j, count - 1)));
#pragma GCC unroll 3
        for (size_t v = 0; v < vectors; v++) {
            if (j < count) {
                add_vector(&copy, &own->vectors[v], first + j, copy.alpha * sums[j][v], column);
            }
        }
    }
}

SPECIALISED void add_tiles(const strip *own, size_t vectors, size_t first, size_t end)
{
    for (; first + TILE_COLUMNS / 2 < end; first += TILE_COLUMNS) {
        add_tile(own, vectors, TILE_COLUMNS, first, smaller(TILE_COLUMNS, end - first));
    }
    if (first < end) {
        add_tile(own, vectors, TILE_COLUMNS / 2, first, end - first);
    }
}

/* Among the columns from `first` up to `end`. */
static void add_strip(strip *own, ptrdiff_t first, ptrdiff_t end)
{
    const ptrdiff_t top = (ptrdiff_t)own->first_row;
    const ptrdiff_t bottom = top + (ptrdiff_t)own->rows;
    first = top - first > own->terms->most ? top - own->terms->most : first;
    end = bottom - end < own->terms->least ? bottom - own->terms->least : end;
    if (first >= end) {
        return;
    }
    for (size_t v = 0; v * LANES < own->rows; v++) {
        place_vector(own->terms, own->first_row + v * LANES, &own->vectors[v]);
        load_vector(own, v);
    }
    if (own->rows <= LANES) {
        add_tiles(own, 1, (size_t)first, (size_t)end);
    } else if (own->rows <= 2 * (size_t)LANES) {
        add_tiles(own, 2, (size_t)first, (size_t)end);
    } else {
        add_tiles(own, VECTORS, (size_t)first, (size_t)end);
    }
}

void ON_THIS_PATH(add_product)(const product *terms)
{
    const size_t passes = (terms->depth + STRIP_DEPTH - 1) / STRIP_DEPTH;
    strip own;
    own.terms = terms;
    for (size_t first = 0; first < terms->columns; first += BLOCK_COLUMNS) {
        const size_t end = smaller(first + BLOCK_COLUMNS, terms->columns);
        for (size_t pass = 0; pass < passes; pass++) {
            own.first_term = terms->depth * pass / passes;
            own.depth = terms->depth * (pass + 1) / passes - own.first_term;
            for (own.first_row = 0; own.first_row < terms->rows; own.first_row += STRIP_ROWS) {
                own.rows = smaller(STRIP_ROWS, terms->rows - own.first_row);
                add_strip(&own, (ptrdiff_t)first, (ptrdiff_t)end);
            }
        }
    }
}
