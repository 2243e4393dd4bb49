/* The calls that set the amplitudes of loads in time. */
#include "stepping/solver.h"

#include <string.h>

/* Copies the pairs of `course`. */
static ecbem_status replace_history(ecbem_solver *solver, const char *load, load_history course,
                                    const double *pairs)
{
    size_t index;
    TRY(load_find(&solver->given, load, &index, &solver->why));
    if (pairs != NULL) {
        TRY_ALLOCATE(&solver->why, &solver->given.pool, course.pairs, 2 * course.pair_count);
        memcpy(course.pairs, pairs, 2 * course.pair_count * sizeof *pairs);
    }
    arena_release(&solver->given.pool, solver->given.histories[index].pairs);
    solver->given.histories[index] = course;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_set_history(ecbem_solver *solver, const char *load, size_t count,
                                      const double *pairs)
{
    REQUIRE_HANDLE(solver);
    REQUIRE_POINTER(&solver->why, pairs);
    if (count == 0 || count > SIZE_MAX / 16) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                    "a history needs at least one pair of time and amplitude");
    }
    TRY(require_all_finite(&solver->why, "a time or amplitude of the history", 2 * count, pairs));
    for (size_t k = 1; k < count; k++) {
        if (pairs[2 * k] <= pairs[2 * k - 2]) {
            return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                        "the times of a history must rise, but %g follows %g", pairs[2 * k],
                        pairs[2 * k - 2]);
        }
    }
    return replace_history(solver, load, (load_history){.kind = LOAD_TABLE, .pair_count = count},
                           pairs);
}

ecbem_status ecbem_solver_set_sine_history(ecbem_solver *solver, const char *load, double frequency)
{
    REQUIRE_HANDLE(solver);
    TRY(require_finite(&solver->why, "the frequency", frequency));
    return replace_history(solver, load, (load_history){.kind = LOAD_SINE, .value = frequency},
                           NULL);
}

ecbem_status ecbem_solver_set_amplitude(ecbem_solver *solver, const char *load, double amplitude)
{
    REQUIRE_HANDLE(solver);
    TRY(require_finite(&solver->why, "the amplitude", amplitude));
    return replace_history(solver, load, (load_history){.kind = LOAD_HELD, .value = amplitude},
                           NULL);
}
