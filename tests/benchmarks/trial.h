/* Solves a model in a process of its own, so that its peak memory can be measured. */
#ifndef TESTS_BENCHMARKS_TRIAL_H
#define TESTS_BENCHMARKS_TRIAL_H

#include "core/host.h"
#include "stepping/rig.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct trial {
    double seconds;
    double phases[ECBEM_PHASE_STEPPING + 1];
    double megabytes;
    double debonded;
    size_t elements;
    size_t unknowns;
    size_t assemblies;
    size_t factorisations;
} trial;

/* The model must have an interface "joint". */
typedef rig (*model_maker)(size_t size);

static inline trial solve_here(model_maker make, size_t size, size_t steps)
{
    const double start = host_seconds();
    rig model = make(size);
    rig_run(&model, 1, steps);
    trial result = {
        .seconds = host_seconds() - start,
        .debonded = rig_debonded(&model, steps),
        .elements = rig_statistic(&model, ECBEM_STATISTIC_ELEMENTS),
        .unknowns = rig_statistic(&model, ECBEM_STATISTIC_UNKNOWNS),
        .assemblies = rig_statistic(&model, ECBEM_STATISTIC_ASSEMBLIES),
        .factorisations = rig_statistic(&model, ECBEM_STATISTIC_FACTORISATIONS),
    };
    for (ecbem_phase phase = 0; phase <= ECBEM_PHASE_STEPPING; phase++) {
        must(&model, ecbem_solver_get_seconds(model.solver, phase, &result.phases[phase]));
    }
    rig_destroy(&model);
    return result;
}

static inline trial solve_apart(model_maker make, size_t size, size_t steps)
{
    int ends[2];
    trial result;
    struct rusage usage;
    fflush(stdout);
    const pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child == 0) {
        result = solve_here(make, size, steps);
        _exit(write(ends[1], &result, sizeof result) != sizeof result);
    }
    if (child < 0 || close(ends[1]) != 0 ||
        read(ends[0], &result, sizeof result) != sizeof result ||
        wait4(child, NULL, 0, &usage) != child) {
        fputs("the trial failed\n", stderr);
        exit(EXIT_FAILURE);
    }
    close(ends[0]);
    result.megabytes = (double)usage.ru_maxrss * 1024 / 1e6;
    return result;
}

static inline void print_heading(void)
{
    printf("%-26s %8s %8s %6s %9s %9s %9s %9s %7s %9s %6s %5s\n", "", "elements", "unknowns",
           "steps", "seconds", "assembly", "condense", "stepping", "MB", "debonded", "bodies",
           "fills");
}

/* The least times of `repeats`. "bodies" are those assembled, and "fills" are factorisations from
 * scratch. */
static inline trial run_trial(const char *label, model_maker make, size_t size, size_t steps,
                              size_t repeats)
{
    trial best = solve_apart(make, size, steps);
    for (size_t k = 1; k < repeats; k++) {
        const trial other = solve_apart(make, size, steps);
        best.seconds = fmin(best.seconds, other.seconds);
        for (ecbem_phase phase = 0; phase <= ECBEM_PHASE_STEPPING; phase++) {
            best.phases[phase] = fmin(best.phases[phase], other.phases[phase]);
        }
    }
    printf("%-26s %8zu %8zu %6zu %9.4f %9.4f %9.4f %9.4f %7.0f %9.1f %6zu %5zu\n", label,
           best.elements, best.unknowns, steps, best.seconds, best.phases[ECBEM_PHASE_ASSEMBLY],
           best.phases[ECBEM_PHASE_CONDENSATION], best.phases[ECBEM_PHASE_STEPPING], best.megabytes,
           best.debonded, best.assemblies, best.factorisations);
    return best;
}

static inline void print_growth(const char *what, trial small, trial large)
{
    printf("%s: %.1f times the time, %.1f times the memory\n\n", what,
           large.seconds / small.seconds, large.megabytes / small.megabytes);
}

#endif
