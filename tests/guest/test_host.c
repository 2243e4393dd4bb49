/* The host's threads and settings are neither disturbed nor a cause of error. The expected numbers
 * are those of the same session in a plain process. */
#define _GNU_SOURCE

#include "check.h"
#include "core/optional.h"
#include "guest/tour.h"

#include <cblas.h>
#include <fcntl.h>
#include <fenv.h>
#include <glpk.h>
#include <locale.h>
#include <omp.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

enum {
    HOST_THREADS = 4
};

static const double ROUNDING = 1e-9;

static transcript expected;
static transcript found;

/* Large enough for assembly and BLAS to use their threads. */
static specimen fine_strip(void)
{
    specimen plan = specimen_strip(ECBEM_LAW_BILINEAR, ECBEM_SCHEME_LOCAL);
    plan.order = 3;
    plan.steps = 2;
    plan.bodies[0].strokes[0].elements = 50;
    plan.bodies[0].strokes[3].elements = 110;
    return plan;
}

static specimen strip_for_glpk(void)
{
    specimen plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_ENERGETIC);
    plan.bonds[0].parameters[ECBEM_GRADIENT_FACTOR] = 0.05;
    plan.bonds[0].parameters[ECBEM_GRADIENT_EXPONENT] = 1;
    return plan;
}

static ecbem_status do_everything(transcript *notes, const char *stem)
{
    notes->count = 0;
    PASS_UP(tour_modelling(notes, stem));
    PASS_UP(tour_cell(notes, stem));
    PASS_UP(CAN_FIT ? tour_fit(notes, stem) : ECBEM_OK);
    PASS_UP(tour_results(notes, stem));
    PASS_UP(tour_paraview(notes, stem));
    PASS_UP(tour_checkpoint(notes, stem));
    PASS_UP(tour_coupling(notes, stem));
    PASS_UP(HAVE_YAML ? tour_case(notes, stem) : ECBEM_OK);
    specimen plan = fine_strip();
    PASS_UP(transcript_add_run(notes, &plan));
    plan = strip_for_glpk();
    PASS_UP(transcript_add_run(notes, &plan));
    for (ecbem_minimiser minimiser = ECBEM_MINIMISER_MPRGP;
         minimiser <= ECBEM_MINIMISER_GRADIENT_PROJECTION; minimiser++) {
        plan = specimen_strip(ECBEM_LAW_PLASTIC_SLIP, ECBEM_SCHEME_LOCAL);
        plan.minimiser = minimiser;
        PASS_UP(transcript_add_run(notes, &plan));
    }
    return ECBEM_OK;
}

static int work_out_expected(void **state)
{
    (void)state;
    return do_everything(&expected, "host") != ECBEM_OK;
}

static void assert_same_results(void)
{
    assert_ok(do_everything(&found, "host"));
    assert_near(transcript_difference(&expected, &found), 0, ROUNDING);
}

typedef struct worker {
    pthread_t thread;
    char stem[32];
    ecbem_status status;
    transcript notes;
} worker;

static void *work(void *context)
{
    worker *own = context;
    own->status = do_everything(&own->notes, own->stem);
    return NULL;
}

static void solvers_run_at_once(void **state)
{
    (void)state;
    static worker workers[HOST_THREADS];
    for (int k = 0; k < HOST_THREADS; k++) {
        (void)snprintf(workers[k].stem, sizeof workers[k].stem, "thread-%d", k);
        assert_int_equal(pthread_create(&workers[k].thread, NULL, work, &workers[k]), 0);
    }
    for (int k = 0; k < HOST_THREADS; k++) {
        assert_int_equal(pthread_join(workers[k].thread, NULL), 0);
    }
    for (int k = 0; k < HOST_THREADS; k++) {
        assert_ok(workers[k].status);
        assert_near(transcript_difference(&expected, &workers[k].notes), 0, ROUNDING);
    }
}

static void solvers_run_in_the_hosts_parallel_region(void **state)
{
    (void)state;
    static worker workers[2] = {{.stem = "team-0"}, {.stem = "team-1"}};
#pragma omp parallel for num_threads(2)
    for (int k = 0; k < 2; k++) {
        work(&workers[k]);
    }
    for (int k = 0; k < 2; k++) {
        assert_ok(workers[k].status);
        assert_near(transcript_difference(&expected, &workers[k].notes), 0, ROUNDING);
    }
}

/* False if the processor lacks the path. */
static bool run_fine_strip(size_t threads, ecbem_vector_path path, transcript *notes)
{
    specimen plan = fine_strip();
    ecbem_solver *solver;
    assert_ok(specimen_build(&plan, &solver));
    assert_ok(ecbem_solver_set_threads(solver, threads));
    const ecbem_status status = ecbem_solver_set_vector_path(solver, path);
    notes->count = 0;
    if (status == ECBEM_OK) {
        assert_ok(ecbem_solver_run(solver, 1, plan.steps, NULL, NULL));
        assert_ok(transcript_add_history(notes, &plan, solver));
    } else {
        assert_true(status == ECBEM_ERROR_FEATURE && path >= ECBEM_VECTOR_AVX2);
    }
    ecbem_solver_destroy(solver);
    return status == ECBEM_OK;
}

static void threads_and_vector_paths_agree(void **state)
{
    (void)state;
    static transcript plain;
    run_fine_strip(1, ECBEM_VECTOR_SCALAR, &plain);
    for (ecbem_vector_path path = ECBEM_VECTOR_AUTOMATIC; path <= ECBEM_VECTOR_AVX512; path++) {
        for (size_t threads = 1; threads <= 3 && run_fine_strip(threads, path, &found); threads++) {
            assert_near(transcript_difference(&plain, &found), 0, ROUNDING);
        }
    }
}

static void thread_counts_stay_the_hosts(void **state)
{
    (void)state;
    const int blas_threads = openblas_get_num_threads();
    const int openmp_threads = omp_get_max_threads();
    for (int count = 1; count <= 2; count++) {
        openblas_set_num_threads(count);
        omp_set_num_threads(count + 2);
        const int granted = openblas_get_num_threads();
        assert_same_results();
        assert_int_equal(openblas_get_num_threads(), granted);
        assert_int_equal(omp_get_max_threads(), count + 2);
    }
    openblas_set_num_threads(blas_threads);
    omp_set_num_threads(openmp_threads);
}

static void a_decimal_comma_stays_and_does_no_harm(void **state)
{
    (void)state;
    /* Few machines have a German locale installed, but most can compile one. */
    assert_int_equal(system("test -d comma || localedef -i de_DE -f ISO-8859-1 ./comma"), 0);
    assert_int_equal(setenv("LOCPATH", ".", 1), 0);
    assert_non_null(setlocale(LC_ALL, "comma"));
    assert_same_results();
    ecbem_solver *solver;
    assert_ok(ecbem_solver_create(&solver));
    assert_int_equal(ecbem_solver_set_width(solver, -2.5), ECBEM_ERROR_ARGUMENT);
    assert_mentions(ecbem_solver_message(solver), "-2.5");
    ecbem_solver_destroy(solver);
    assert_string_equal(localeconv()->decimal_point, ",");
    assert_ptr_equal(uselocale((locale_t)0), LC_GLOBAL_LOCALE);
    assert_non_null(setlocale(LC_ALL, "C"));
}

static int count_output(void *context, const char *text)
{
    (void)text;
    ++*(size_t *)context;
    return 1;
}

static void the_hosts_glpk_problem_survives(void **state)
{
    (void)state;
    size_t lines = 0;
    int blocks;
    int blocks_afterwards;
    glp_term_hook(count_output, &lines);
    glp_prob *problem = glp_create_prob();
    glp_add_cols(problem, 1);
    glp_set_col_bnds(problem, 1, GLP_DB, 2, 5);
    glp_set_obj_coef(problem, 1, -3);
    glp_mem_usage(&blocks, NULL, NULL, NULL);
    assert_same_results();
    glp_mem_usage(&blocks_afterwards, NULL, NULL, NULL);
    assert_int_equal(blocks_afterwards, blocks);
    assert_int_equal(lines, 0);
    assert_int_equal(glp_simplex(problem, NULL), 0);
    assert_near(glp_get_obj_val(problem), -3 * 5, 0);
    assert_true(lines > 0);
    glp_delete_prob(problem);
    glp_free_env();
}

typedef struct arithmetic {
    int rounding;
    int traps;
    int flags;
    unsigned control; /* of SSE, where flushing to zero is set */
} arithmetic;

static arithmetic present_arithmetic(void)
{
    arithmetic mode = {fegetround(), fegetexcept(), fetestexcept(FE_ALL_EXCEPT), 0};
#ifdef __SSE2__
    mode.control = _mm_getcsr();
#endif
    return mode;
}

static bool note_arithmetic(ecbem_solver *solver, size_t step, size_t first_changed, void *context)
{
    (void)solver;
    (void)step;
    (void)first_changed;
    *(arithmetic *)context = present_arithmetic();
    return true;
}

static void set_arithmetic(int rounding, int traps, int flags)
{
    feclearexcept(FE_ALL_EXCEPT);
    feraiseexcept(flags);
    fesetround(rounding);
    feenableexcept(traps);
#ifdef __SSE2__
    const unsigned flush_and_read_as_zero = 0x8040;
    _mm_setcsr(_mm_getcsr() | flush_and_read_as_zero);
#endif
}

/* Even an inexact result traps here, so any arithmetic in the host's mode would show. */
static void the_floating_point_mode_stays_and_does_no_harm(void **state)
{
    (void)state;
    static const arithmetic MODES[] = {{FE_UPWARD, FE_ALL_EXCEPT, 0, 0},
                                       {FE_TOWARDZERO, 0, 0, 0},
                                       {FE_DOWNWARD, FE_INVALID, FE_OVERFLOW | FE_DIVBYZERO, 0}};
    for (size_t k = 0; k < COUNT_OF(MODES); k++) {
        specimen plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
        ecbem_solver *solver;
        assert_ok(specimen_build(&plan, &solver));
        arithmetic in_callback = {0};
        set_arithmetic(MODES[k].rounding, MODES[k].traps, MODES[k].flags);
        const arithmetic before = present_arithmetic();
        const ecbem_status toured = do_everything(&found, "host");
        const ecbem_status ran = ecbem_solver_run(solver, 0.7, 3, note_arithmetic, &in_callback);
        const arithmetic after = present_arithmetic();
        fesetenv(FE_DFL_ENV);
        ecbem_solver_destroy(solver);
        assert_ok(toured);
        assert_ok(ran);
        assert_memory_equal(&before, &after, sizeof before);
        assert_memory_equal(&before, &in_callback, sizeof before);
        assert_near(transcript_difference(&expected, &found), 0, 0);
    }
}

static void the_library_prints_nothing(void **state)
{
    (void)state;
    (void)fflush(NULL);
    const int capture = open("printed", O_RDWR | O_CREAT | O_TRUNC, 0644);
    const int output = dup(STDOUT_FILENO);
    const int errors = dup(STDERR_FILENO);
    assert_true(capture >= 0 && output >= 0 && errors >= 0);
    dup2(capture, STDOUT_FILENO);
    dup2(capture, STDERR_FILENO);
    const ecbem_status toured = do_everything(&found, "host");
    specimen torn = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
    torn.bodies[0].conditions[0] = (condition_plan){"grip", ECBEM_CONDITION_TX, 1e4, NULL};
    const ecbem_status failed = transcript_add_run(&found, &torn);
    (void)fflush(NULL);
    dup2(output, STDOUT_FILENO);
    dup2(errors, STDERR_FILENO);
    assert_ok(toured);
    assert_int_equal(failed, ECBEM_NO_EQUILIBRIUM);
    assert_int_equal(lseek(capture, 0, SEEK_END), 0);
    close(capture);
    close(output);
    close(errors);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solvers_run_at_once),
        cmocka_unit_test(solvers_run_in_the_hosts_parallel_region),
        cmocka_unit_test(threads_and_vector_paths_agree),
        cmocka_unit_test(thread_counts_stay_the_hosts),
        cmocka_unit_test(a_decimal_comma_stays_and_does_no_harm),
        cmocka_unit_test(the_hosts_glpk_problem_survives),
        cmocka_unit_test(the_floating_point_mode_stays_and_does_no_harm),
        cmocka_unit_test(the_library_prints_nothing),
    };
    return cmocka_run_group_tests(tests, work_out_expected, NULL);
}
