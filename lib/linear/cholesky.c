/* CHOLMOD brings OpenMP with it, whose runtime may pin the thread that loads it, and whose threads
 * the child of a fork would wait for in vain. So it is loaded only when a model needs it, and runs
 * with no parallel regions of its own. Its BLAS has the threads that the host gave it. */
#define _GNU_SOURCE

#include "linear/cholesky.h"

#ifdef CHOLMOD_IN_FOLDER
#include <suitesparse/cholmod.h>
#else
#include <cholmod.h>
#endif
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
    if (calls.is_loaded && find(library, "omp_get_max_active_levels", &calls.get_parallel_levels)) {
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
                            .xtype = CHOLMOD_REAL,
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

ecbem_status cholesky_create(const symmetric_matrix *sum, arena *pool, cholesky **made,
                             message *why)
{
    cholesky *own;
    TRY(cholesky_require(why));
    TRY_ALLOCATE(why, pool, own, 1);
    calls.start(&own->common);
    arena_finish_with(own, finish);
    own->common.print = 0;
    own->common.supernodal = CHOLMOD_SUPERNODAL;
    own->common.quick_return_if_not_posdef = 1;
    /* In its own order CHOLMOD factorises the matrix where it lies. */
    own->common.nmethods = 1;
    own->common.method[0].ordering = CHOLMOD_NATURAL;
    own->common.postorder = 0;
    cholmod_sparse view = view_of(sum);
    own->factor = calls.analyze(&view, &own->common);
    TRY(outcome_of(own, why));
    own->size = (cholesky_size){(double)own->factor->xsize, own->common.fl};
    TRY_ALLOCATE(why, pool, own->work, SIDES_AT_ONCE * own->factor->maxesize);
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
    calls.factorize(&view, factor->factor, &factor->common);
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

void cholesky_solve(cholesky *factor, matrix sides)
{
    for (size_t first = 0; sides.rows > 0 && first < sides.columns; first += SIDES_AT_ONCE) {
        const size_t count = smaller(SIDES_AT_ONCE, sides.columns - first);
        cholmod_dense some = dense_view(matrix_block(sides, 0, first, sides.rows, count));
        cholmod_dense work = dense_view(matrix_view(factor->work, count, factor->factor->maxesize));
        calls.solve_forward(factor->factor, &some, &work, &factor->common);
        calls.solve_backward(factor->factor, &some, &work, &factor->common);
    }
}
