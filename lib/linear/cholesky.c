/* CHOLMOD brings OpenMP with it, whose runtime may pin the thread that loads it, and whose threads
 * the child of a fork would wait for in vain. So it is loaded only when a model needs it, and runs
 * with no parallel regions of its own. Its BLAS has the threads that the host gave it. If those are
 * OpenMP's, regions stay allowed: OpenBLAS would wait for ever for threads that it did not get. */
#define _GNU_SOURCE

#include "linear/cholesky.h"

#include "linear/blas_turns.h"

#ifdef CHOLMOD_IN_FOLDER
#include <suitesparse/cholmod.h>
#else
#include <cholmod.h>
#endif
#include <cblas.h>
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>

#define TEXT_OF(number) #number
#define LIBRARY_NAME(version) "libcholmod.so." TEXT_OF(version)

enum {
    SIDES_AT_ONCE = 64
};

/* Written once. */
static struct {
    __typeof__(cholmod_start) *start;
    __typeof__(cholmod_finish) *finish;
    __typeof__(cholmod_analyze) *analyze;
    __typeof__(cholmod_factorize) *factorize;
    __typeof__(cholmod_free_factor) *free_factor;
    __typeof__(cholmod_super_lsolve) *solve_forward;
    __typeof__(cholmod_super_ltsolve) *solve_backward;
    int (*get_parallel_levels)(void);
    void (*set_parallel_levels)(int);
    bool is_loaded;
} calls;

struct cholesky {
    cholmod_common common;
    cholmod_factor *factor;
    cholesky_size size;
    double *work;
    int *supernode_of; /* each column */
    /* For each supernode: whether a solve passes it on the way up, and down. */
    bool *is_reached[2];
    bool wants_some;
};

static bool find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

static void load(void)
{
    cpu_set_t cores;
    const bool knows_cores = sched_getaffinity(0, sizeof cores, &cores) == 0;
    void *library = dlopen(LIBRARY_NAME(CHOLMOD_MAIN_VERSION), RTLD_LAZY | RTLD_LOCAL);
#ifdef CHOLMOD_FOLDER
    library = library != NULL ? library
                              : dlopen(CHOLMOD_FOLDER "/" LIBRARY_NAME(CHOLMOD_MAIN_VERSION),
                                       RTLD_LAZY | RTLD_LOCAL);
#endif
    if (knows_cores) {
        (void)sched_setaffinity(0, sizeof cores, &cores);
    }
    calls.is_loaded = library != NULL && find(library, "cholmod_start", &calls.start) &&
                      find(library, "cholmod_finish", &calls.finish) &&
                      find(library, "cholmod_analyze", &calls.analyze) &&
                      find(library, "cholmod_factorize", &calls.factorize) &&
                      find(library, "cholmod_free_factor", &calls.free_factor) &&
                      find(library, "cholmod_super_lsolve", &calls.solve_forward) &&
                      find(library, "cholmod_super_ltsolve", &calls.solve_backward);
    if (calls.is_loaded && openblas_get_parallel() != OPENBLAS_OPENMP &&
        find(library, "omp_get_max_active_levels", &calls.get_parallel_levels)) {
        (void)find(library, "omp_set_max_active_levels", &calls.set_parallel_levels);
    }
}

ecbem_status cholesky_require(message *why)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return calls.is_loaded ? ECBEM_OK
                           : FAIL(why, ECBEM_ERROR_FEATURE,
                                  "the sparse back end cannot load %s; install SuiteSparse",
                                  LIBRARY_NAME(CHOLMOD_MAIN_VERSION));
}

static void finish(void *made)
{
    cholesky *own = made;
    calls.free_factor(&own->factor, &own->common);
    calls.finish(&own->common);
}

/* Its lower triangle. */
static cholmod_sparse view_of(const symmetric_matrix *sum)
{
    return (cholmod_sparse){.nrow = sum->size,
                            .ncol = sum->size,
                            .nzmax = (size_t)sum->starts[sum->size],
                            .p = sum->starts,
                            .i = sum->rows,
                            .x = sum->values,
                            .stype = -1,
                            .itype = CHOLMOD_INT,
                            .xtype = sum->values == NULL ? CHOLMOD_PATTERN : CHOLMOD_REAL,
                            .dtype = CHOLMOD_DOUBLE,
                            .sorted = 1,
                            .packed = 1};
}

static ecbem_status outcome_of(const cholesky *own, message *why)
{
    if (own->common.status == CHOLMOD_TOO_LARGE) {
        return FAIL(why, ECBEM_ERROR_LIMIT,
                    "the factor has more than 2^31 entries; use larger elements");
    }
    if (own->common.status < CHOLMOD_OK || own->factor == NULL) {
        return OUT_OF_MEMORY(why);
    }
    return ECBEM_OK;
}

static ecbem_status analyse(const symmetric_matrix *sum, int ordering, arena *pool, cholesky **made,
                            message *why)
{
    TRY(cholesky_require(why));
    TRY_ALLOCATE(why, pool, *made, 1);
    cholmod_common *common = &(*made)->common;
    calls.start(common);
    arena_finish_with(*made, finish);
    common->print = 0;
    common->supernodal = ordering == CHOLMOD_NATURAL ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
    common->quick_return_if_not_posdef = 1;
    common->nmethods = 1;
    common->method[0].ordering = ordering;
    /* Every row is dense by the usual measure, and would be left to the end unordered. */
    common->method[0].prune_dense = -1;
    common->postorder = ordering != CHOLMOD_NATURAL;
    cholmod_sparse view = view_of(sum);
    (*made)->factor = calls.analyze(&view, common);
    return outcome_of(*made, why);
}

ecbem_status cholesky_order(const symmetric_matrix *pattern, size_t *position, message *why)
{
    arena scratch = {0};
    cholesky *own = NULL;
    const ecbem_status status = analyse(pattern, CHOLMOD_AMD, &scratch, &own, why);
    for (size_t k = 0; status == ECBEM_OK && k < pattern->size; k++) {
        position[((const int *)own->factor->Perm)[k]] = k;
    }
    arena_free(&scratch);
    return status;
}

ecbem_status cholesky_create(const symmetric_matrix *sum, arena *pool, cholesky **made,
                             message *why)
{
    cholesky *own = NULL;
    /* In the order that it has, CHOLMOD factorises the matrix where it lies. */
    TRY(analyse(sum, CHOLMOD_NATURAL, pool, &own, why));
    own->size = (cholesky_size){(double)own->factor->xsize, own->common.fl};
    TRY_ALLOCATE(why, pool, own->work, SIDES_AT_ONCE * own->factor->maxesize);
    TRY_ALLOCATE(why, pool, own->supernode_of, sum->size);
    TRY_ALLOCATE(why, pool, own->is_reached[0], 2 * own->factor->nsuper);
    own->is_reached[1] = own->is_reached[0] + own->factor->nsuper;
    const int *first = own->factor->super;
    for (int node = 0; (size_t)node < own->factor->nsuper; node++) {
        for (int column = first[node]; column < first[node + 1]; column++) {
            own->supernode_of[column] = node;
        }
    }
    *made = own;
    return ECBEM_OK;
}

cholesky_size cholesky_measure(const cholesky *factor)
{
    return factor->size;
}

ecbem_status cholesky_factorise(cholesky *factor, const symmetric_matrix *sum, bool *is_definite,
                                message *why)
{
    cholmod_sparse view = view_of(sum);
    const int levels = calls.set_parallel_levels == NULL ? 0 : calls.get_parallel_levels();
    if (levels > 0) {
        calls.set_parallel_levels(0);
    }
    IN_TURN(calls.factorize(&view, factor->factor, &factor->common));
    if (levels > 0) {
        calls.set_parallel_levels(levels);
    }
    *is_definite = factor->common.status == CHOLMOD_OK;
    return outcome_of(factor, why);
}

static cholmod_dense dense_view(matrix a)
{
    return (cholmod_dense){.nrow = a.rows,
                           .ncol = a.columns,
                           .nzmax = a.stride * a.columns,
                           .d = a.stride,
                           .x = a.entries,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE};
}

/* A supernode passes its values to that of its first row below the diagonal, and so on to the root.
 */
static void reach_from(const cholesky *own, size_t row, bool *is_reached)
{
    const int *first = own->factor->super;
    const int *starts = own->factor->pi;
    const int *rows = own->factor->s;
    for (int node = own->supernode_of[row]; !is_reached[node];) {
        is_reached[node] = true;
        const int below = starts[node] + first[node + 1] - first[node];
        node = below < starts[node + 1] ? own->supernode_of[rows[below]] : node;
    }
}

void cholesky_want(cholesky *factor, size_t row)
{
    factor->wants_some = true;
    reach_from(factor, row, factor->is_reached[1]);
}

static void reach_from_sides(const cholesky *own, matrix sides)
{
    const int *first = own->factor->super;
    memset(own->is_reached[0], 0, own->factor->nsuper * sizeof(bool));
    for (size_t node = 0; node < own->factor->nsuper; node++) {
        const size_t count = (size_t)(first[node + 1] - first[node]);
        for (size_t j = 0; j < sides.columns && !own->is_reached[0][node]; j++) {
            if (dense_largest(count, matrix_at(sides, (size_t)first[node], j)) != 0) {
                reach_from(own, (size_t)first[node], own->is_reached[0]);
            }
        }
    }
}

/* CHOLMOD takes each run of supernodes for a whole factor. */
static void sweep(cholesky *own, bool is_backward, matrix sides)
{
    const size_t count = own->factor->nsuper;
    cholmod_dense some = dense_view(sides);
    cholmod_dense work = dense_view(matrix_view(own->work, sides.columns, own->factor->maxesize));
    for (size_t done = 0, run = 0; done <= count; done++) {
        if (done < count && ((is_backward && !own->wants_some) ||
                             own->is_reached[is_backward][is_backward ? count - 1 - done : done])) {
            run++;
        } else if (run > 0) {
            const size_t first = is_backward ? count - done : done - run;
            cholmod_factor part = *own->factor;
            part.nsuper = run;
            part.super = (int *)part.super + first;
            part.pi = (int *)part.pi + first;
            part.px = (int *)part.px + first;
            (is_backward ? calls.solve_backward : calls.solve_forward)(&part, &some, &work,
                                                                       &own->common);
            run = 0;
        }
    }
}

void cholesky_solve(cholesky *factor, matrix sides)
{
    for (size_t first = 0; sides.rows > 0 && first < sides.columns; first += SIDES_AT_ONCE) {
        const matrix some = matrix_block(sides, 0, first, sides.rows,
                                         smaller(SIDES_AT_ONCE, sides.columns - first));
        reach_from_sides(factor, some);
        IN_TURN(sweep(factor, false, some));
        IN_TURN(sweep(factor, true, some));
    }
    memset(factor->is_reached[1], 0, factor->factor->nsuper * sizeof(bool));
    factor->wants_some = false;
}
