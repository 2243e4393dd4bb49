#include "linear/dissection.h"

#include <math.h>
#include <stdlib.h>

enum {
    DIRECTIONS = 4
};

typedef struct ranked_block {
    double along;
    const stiffness_block *block;
} ranked_block;

/* The ranks of the blocks that an unknown belongs to, from `first` to before `end`. */
typedef struct span {
    size_t first;
    size_t end;
    size_t unknown;
} span;

typedef struct dissection {
    ranked_block *ranked;
    size_t *seen; /* for each unknown, the last half that had it */
    size_t halves;
    span *spans;
} dissection;

static int compare_places(const void *a, const void *b)
{
    const ranked_block *first = a;
    const ranked_block *second = b;
    return first->along != second->along ? (first->along > second->along) * 2 - 1
                                         : (first->block > second->block) * 2 - 1;
}

static void sort_along(ranked_block *ranked, size_t count, size_t direction)
{
    const double angle = M_PI * (double)direction / DIRECTIONS;
    for (ranked_block *at = ranked; at < ranked + count; at++) {
        at->along = at->block->place[0] * cos(angle) + at->block->place[1] * sin(angle);
    }
    qsort(ranked, count, sizeof *ranked, compare_places);
}

static size_t count_shared(dissection *work, const ranked_block *ranked, size_t count)
{
    size_t shared = 0;
    work->halves += 2;
    for (size_t rank = 0; rank < count; rank++) {
        const index_list unknowns = ranked[rank].block->unknowns;
        const bool is_second = rank >= count / 2;
        for (size_t k = 0; k < unknowns.count; k++) {
            shared += is_second && work->seen[unknowns.at[k]] == work->halves;
            work->seen[unknowns.at[k]] = work->halves + is_second;
        }
    }
    return shared;
}

static void halve(dissection *work, ranked_block *ranked, size_t count)
{
    if (count <= 2) {
        return;
    }
    size_t best = 0;
    size_t fewest = NONE;
    for (size_t direction = 0; direction < DIRECTIONS; direction++) {
        sort_along(ranked, count, direction);
        const size_t shared = count_shared(work, ranked, count);
        best = shared < fewest ? direction : best;
        fewest = smaller(fewest, shared);
    }
    sort_along(ranked, count, best);
    halve(work, ranked, count / 2);
    halve(work, ranked + count / 2, count - count / 2);
}

static void widen(span *own, span other)
{
    own->first = own->end == 0 ? other.first : smaller(own->first, other.first);
    own->end = larger(own->end, other.end);
}

/* The smallest of the nested halves that holds a span. */
static span enclosing_half(size_t count, span inner)
{
    span half = {0, count, inner.unknown};
    while (half.end - half.first > 1) {
        const size_t middle = half.first + (half.end - half.first) / 2;
        if (inner.first < middle && inner.end > middle) {
            break;
        }
        *(inner.end <= middle ? &half.end : &half.first) = middle;
    }
    return half;
}

static int compare_halves(const void *a, const void *b)
{
    const span *first = a;
    const span *second = b;
    return first->end != second->end       ? (first->end > second->end) * 2 - 1
           : first->first != second->first ? (first->first < second->first) * 2 - 1
                                           : (first->unknown > second->unknown) * 2 - 1;
}

/* Unknowns that a block without a place couples must not lie in opposite halves. One of them moves
 * into the separator. */
static void separate(const dissection *work, size_t ranks, index_list coupled)
{
    for (size_t i = 0; i < coupled.count; i++) {
        for (size_t j = 0; j < i; j++) {
            span *own = &work->spans[coupled.at[i]];
            const span other = work->spans[coupled.at[j]];
            if (own->end <= other.first || other.end <= own->first) {
                widen(own, other);
                *own = enclosing_half(ranks, *own);
            }
        }
    }
}

static ecbem_status find_spans(dissection *work, size_t size, size_t count,
                               const stiffness_block *blocks, arena *scratch, message *why)
{
    TRY_ALLOCATE(why, scratch, work->ranked, count);
    TRY_ALLOCATE(why, scratch, work->seen, size);
    TRY_ALLOCATE(why, scratch, work->spans, size);
    size_t ranks = 0;
    for (const stiffness_block *block = blocks; block < blocks + count; block++) {
        work->ranked[ranks].block = block;
        ranks += block->entries.rows > 0;
    }
    halve(work, work->ranked, ranks);
    for (size_t rank = 0; rank < ranks; rank++) {
        const index_list unknowns = work->ranked[rank].block->unknowns;
        for (size_t k = 0; k < unknowns.count; k++) {
            widen(&work->spans[unknowns.at[k]], (span){rank, rank + 1, 0});
        }
    }
    for (size_t i = 0; i < size; i++) {
        work->spans[i].unknown = i;
        work->spans[i] = enclosing_half(ranks, work->spans[i]);
    }
    for (const stiffness_block *block = blocks; block < blocks + count; block++) {
        separate(work, ranks, block->entries.rows == 0 ? block->unknowns : (index_list){0});
    }
    return ECBEM_OK;
}

ecbem_status dissection_order(size_t size, size_t count, const stiffness_block *blocks,
                              size_t *position, message *why)
{
    arena scratch = {0};
    dissection work = {0};
    const ecbem_status status = find_spans(&work, size, count, blocks, &scratch, why);
    if (status == ECBEM_OK) {
        qsort(work.spans, size, sizeof *work.spans, compare_halves);
        for (size_t k = 0; k < size; k++) {
            position[work.spans[k].unknown] = k;
        }
    }
    arena_free(&scratch);
    return status;
}
