/* The calls that read counts, names and single numbers. */
#include "core/host.h"
#include "stepping/fatigue/cycling.h"
#include "stepping/solver.h"

ecbem_status solver_require_prepared(ecbem_solver *solver)
{
    REQUIRE_HANDLE(solver);
    if (solver->solved.meshed == NULL) {
        return FAIL(&solver->why, ECBEM_ERROR_ORDER,
                    "the model has no mesh yet; call ecbem_solver_prepare() first");
    }
    return ECBEM_OK;
}

ecbem_status solver_find_step(ecbem_solver *solver, size_t index, const snapshot **step)
{
    REQUIRE_HANDLE(solver);
    if (solver->solved.steps.row_count == 0) {
        return FAIL(&solver->why, ECBEM_ERROR_ORDER,
                    "there are no results yet; start or step the solver first");
    }
    if (index >= solver->solved.steps.row_count &&
        (index < FIRST_INNER_ROW || index - FIRST_INNER_ROW >= solver->solved.steps.count)) {
        return FAIL(&solver->why, ECBEM_ERROR_ORDER, "there is no step %zu; the last is step %zu",
                    index, solver->solved.steps.row_count - 1);
    }
    *step = history_row(&solver->solved.steps, index);
    return ECBEM_OK;
}

static size_t mesh_statistic(const model *meshed, ecbem_statistic statistic)
{
    size_t elements = 0;
    switch (statistic) {
    case ECBEM_STATISTIC_ORDER:
        return meshed->meshes[0].order;
    case ECBEM_STATISTIC_UNKNOWNS:
        return dof_count(&meshed->dofs);
    case ECBEM_STATISTIC_CRACKS:
        return meshed->crack_names.count;
    case ECBEM_STATISTIC_MEMORY:
        return meshed->memory;
    default:
        for (size_t part = 0; part < meshed->dofs.part_count; part++) {
            elements += meshed->meshes[part].element_count;
        }
        return elements;
    }
}

/* Adding up the seconds must not raise the host's floating-point flags. */
static solution_cost cost_of(const solution *run)
{
    fenv_t host = host_use_default_arithmetic();
    const solution_cost cost = solution_total_cost(run);
    host_restore_arithmetic(&host);
    return cost;
}

/* Of the loads that the host may set: number `index`, or NONE. */
static size_t host_load(const description *given, size_t index)
{
    for (size_t load = 0; load < given->load_count; load++) {
        if (given->histories[load].kind < LOAD_ONE && index-- == 0) {
            return load;
        }
    }
    return NONE;
}

static size_t count_host_loads(const description *given)
{
    size_t count = 0;
    for (size_t load = 0; load < given->load_count; load++) {
        count += given->histories[load].kind < LOAD_ONE;
    }
    return count;
}

static size_t statistic_of(const ecbem_solver *solver, ecbem_statistic statistic)
{
    switch (statistic) {
    case ECBEM_STATISTIC_STORED_STEPS:
        return solver->solved.steps.row_count;
    case ECBEM_STATISTIC_INNER_STEPS:
        return solver->solved.steps.count;
    case ECBEM_STATISTIC_FIRST_CHANGED_STEP:
        return solver->solved.steps.first_changed;
    case ECBEM_STATISTIC_BACKTRACKS:
        return solver->solved.steps.backtracks;
    case ECBEM_STATISTIC_BODIES:
        return solver->given.body_count;
    case ECBEM_STATISTIC_INTERFACES:
        return solver->given.interface_count;
    case ECBEM_STATISTIC_LOADS:
        return count_host_loads(&solver->given);
    case ECBEM_STATISTIC_ASSEMBLIES:
        return solver->solved.work == NULL ? 0 : solver->solved.work->record.assemblies;
    case ECBEM_STATISTIC_WARNINGS:
        return solver->solved.warning_count;
    case ECBEM_STATISTIC_FACTORISATIONS:
        return cost_of(&solver->solved).factorisations;
    case ECBEM_STATISTIC_MESHES:
        return cost_of(&solver->solved).meshes;
    case ECBEM_STATISTIC_ITERATIONS:
        return cost_of(&solver->solved).iterations;
    case ECBEM_STATISTIC_REJECTED_STEPS:
        return cost_of(&solver->solved).rejected_steps;
    default:
        return solver->solved.meshed == NULL ? 0 : mesh_statistic(solver->solved.meshed, statistic);
    }
}

ecbem_status ecbem_solver_get_statistic(ecbem_solver *solver, ecbem_statistic statistic,
                                        size_t *value)
{
    REQUIRE_HANDLE(solver);
    REQUIRE_POINTER(&solver->why, value);
    TRY(require_enumerator(&solver->why, "statistic", (int)statistic, ECBEM_STATISTIC_LOADS));
    *value = statistic_of(solver, statistic);
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_seconds(ecbem_solver *solver, ecbem_phase phase, double *seconds)
{
    REQUIRE_HANDLE(solver);
    REQUIRE_POINTER(&solver->why, seconds);
    TRY(require_enumerator(&solver->why, "phase", (int)phase, ECBEM_PHASE_STEPPING));
    *seconds = cost_of(&solver->solved).seconds[phase];
    return ECBEM_OK;
}

static ecbem_status require_index(ecbem_solver *solver, const char *what, size_t index,
                                  ecbem_statistic statistic)
{
    REQUIRE_HANDLE(solver);
    if (index >= statistic_of(solver, statistic)) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT,
                    "there is no %s number %zu; the solver has %zu", what, index,
                    statistic_of(solver, statistic));
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_warning_count(ecbem_solver *solver, size_t *count)
{
    REQUIRE_HANDLE(solver);
    REQUIRE_POINTER(&solver->why, count);
    *count = solver->solved.warning_count;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_warning(ecbem_solver *solver, size_t index, const char **warning)
{
    TRY(require_index(solver, "warning", index, ECBEM_STATISTIC_WARNINGS));
    REQUIRE_POINTER(&solver->why, warning);
    *warning = solver->solved.warnings[index];
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_body_name(ecbem_solver *solver, size_t index, const char **name)
{
    TRY(require_index(solver, "body", index, ECBEM_STATISTIC_BODIES));
    REQUIRE_POINTER(&solver->why, name);
    *name = solver->given.bodies[index].name;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_interface_name(ecbem_solver *solver, size_t index, const char **name)
{
    TRY(require_index(solver, "interface", index, ECBEM_STATISTIC_INTERFACES));
    REQUIRE_POINTER(&solver->why, name);
    *name = solver->given.interfaces[index].name;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_load_name(ecbem_solver *solver, size_t index, const char **name)
{
    TRY(require_index(solver, "load", index, ECBEM_STATISTIC_LOADS));
    REQUIRE_POINTER(&solver->why, name);
    *name = solver->given.loads.names[host_load(&solver->given, index)];
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_crack_name(ecbem_solver *solver, size_t index, const char **name)
{
    TRY(require_index(solver, "crack", index, ECBEM_STATISTIC_CRACKS));
    REQUIRE_POINTER(&solver->why, name);
    *name = solver->solved.meshed->crack_names.names[index];
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_inner_step(ecbem_solver *solver, size_t index, size_t *step)
{
    TRY(require_index(solver, "inner step", index, ECBEM_STATISTIC_INNER_STEPS));
    REQUIRE_POINTER(&solver->why, step);
    *step = FIRST_INNER_ROW + index;
    return ECBEM_OK;
}

static ecbem_status read_life(const description *given, const snapshot *last, double *cycles)
{
    *cycles = cycling_has_failed(given, last) ? description_cycles(given, time_of(last)) : NAN;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_life(ecbem_solver *solver, double *cycles)
{
    const snapshot *first;
    TRY(solver_find_step(solver, 0, &first));
    REQUIRE_POINTER(&solver->why, cycles);
    RETURN_IN_DEFAULT_ARITHMETIC(read_life(&solver->given, solution_last(&solver->solved), cycles));
}

static ecbem_status read_quantity(const ecbem_solver *solver, const snapshot *step,
                                  ecbem_quantity quantity, double *value)
{
    const bool is_energy = quantity >= ECBEM_ENERGY_BULK && quantity <= ECBEM_ENERGY_LOST;
    *value = step->quantities[quantity] * (is_energy ? solver->given.width : 1);
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_quantity(ecbem_solver *solver, size_t step, ecbem_quantity quantity,
                                       double *value)
{
    const snapshot *found;
    TRY(solver_find_step(solver, step, &found));
    REQUIRE_POINTER(&solver->why, value);
    TRY(require_enumerator(&solver->why, "quantity", (int)quantity, QUANTITY_COUNT - 1));
    RETURN_IN_DEFAULT_ARITHMETIC(read_quantity(solver, found, quantity, value));
}

ecbem_status ecbem_solver_get_amplitude(ecbem_solver *solver, size_t step, const char *load,
                                        double *amplitude)
{
    const snapshot *found;
    size_t index;
    TRY(solver_find_step(solver, step, &found));
    REQUIRE_POINTER(&solver->why, amplitude);
    TRY(load_find(&solver->given, load, &index, &solver->why));
    *amplitude = found->amplitudes[index];
    return ECBEM_OK;
}

/* Restored steps that were solved without a tolerance have a negative note. */
static ecbem_status read_estimate(const solution *run, double *estimate)
{
    const bool is_known =
        run->level > 0 && run->steps.count > 0 && solution_last(run)->notes[NOTE_ERROR] >= 0;
    *estimate = is_known ? solution_last(run)->notes[NOTE_ERROR] : NAN;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_error_estimate(ecbem_solver *solver, double *estimate)
{
    REQUIRE_HANDLE(solver);
    REQUIRE_POINTER(&solver->why, estimate);
    RETURN_IN_DEFAULT_ARITHMETIC(read_estimate(&solver->solved, estimate));
}
