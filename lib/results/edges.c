/* Forces and displacements of edges, linked loads and cells, at a step and at their peak. */
#include "core/host.h"
#include "energy/means.h"
#include "results/recovery.h"

#include <string.h>

/* An edge along one axis, a linked load, or one component of a periodic cell. */
typedef struct load_place {
    const char *edge; /* or NULL */
    size_t axis;
    size_t linked; /* or NONE */
} load_place;

typedef struct load_values {
    double force;
    double displacement;
} load_values;

static ecbem_status find_linked(ecbem_solver *solver, const char *name, load_place *place)
{
    REQUIRE_POINTER(&solver->why, name);
    for (size_t index = 0; index < solver->given.linked_count; index++) {
        if (strcmp(solver->given.linked[index].name, name) == 0) {
            *place = (load_place){.linked = index};
            return ECBEM_OK;
        }
    }
    return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT, "the solver has no linked load named '%s'",
                name);
}

static ecbem_status read_place(ecbem_solver *solver, const load_place *place, const snapshot *step,
                               load_values *values)
{
    const double width = solver->given.width;
    if (place->edge != NULL) {
        edge_values own;
        TRY(recover_edge(solver, step, place->edge, &own));
        *values = (load_values){width * own.force[place->axis], own.displacement[place->axis]};
    } else if (place->linked != NONE) {
        const linked_load *lever = &solver->given.linked[place->linked];
        *values =
            (load_values){-width * step->state.f[step->meshed->dofs.first_link + place->linked],
                          lever->displacement * step->amplitudes[lever->load]};
    } else {
        *values = (load_values){step->cell_stress[place->axis], mean_strain_of(step, place->axis)};
    }
    return ECBEM_OK;
}

static ecbem_status read_pair(ecbem_solver *solver, size_t step, const char *edge, bool is_force,
                              double pair[2])
{
    const snapshot *found;
    edge_values values;
    TRY(solver_find_step(solver, step, &found));
    REQUIRE_POINTER(&solver->why, pair);
    REQUIRE_POINTER(&solver->why, edge);
    TRY(recover_edge(solver, found, edge, &values));
    for (size_t axis = 0; axis < 2; axis++) {
        pair[axis] =
            is_force ? solver->given.width * values.force[axis] : values.displacement[axis];
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_edge_force(ecbem_solver *solver, size_t step, const char *edge,
                                         double force[2])
{
    RETURN_IN_DEFAULT_ARITHMETIC(read_pair(solver, step, edge, true, force));
}

ecbem_status ecbem_solver_get_edge_displacement(ecbem_solver *solver, size_t step, const char *edge,
                                                double displacement[2])
{
    RETURN_IN_DEFAULT_ARITHMETIC(read_pair(solver, step, edge, false, displacement));
}

static ecbem_status read_both(ecbem_solver *solver, const snapshot *step, load_place place,
                              double *force, double *displacement)
{
    load_values values;
    TRY(read_place(solver, &place, step, &values));
    *force = values.force;
    *displacement = values.displacement;
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_edge_moment(ecbem_solver *solver, size_t step, const char *edge,
                                          double *moment, double *rotation)
{
    const snapshot *found;
    TRY(solver_find_step(solver, step, &found));
    REQUIRE_POINTER(&solver->why, edge);
    REQUIRE_POINTER(&solver->why, moment);
    REQUIRE_POINTER(&solver->why, rotation);
    const load_place place = {edge, ECBEM_AXIS_Z, NONE};
    RETURN_IN_DEFAULT_ARITHMETIC(read_both(solver, found, place, moment, rotation));
}

ecbem_status ecbem_solver_get_linked_load(ecbem_solver *solver, size_t step, const char *name,
                                          double *force, double *displacement)
{
    const snapshot *found;
    load_place place;
    TRY(solver_find_step(solver, step, &found));
    REQUIRE_POINTER(&solver->why, force);
    REQUIRE_POINTER(&solver->why, displacement);
    TRY(find_linked(solver, name, &place));
    RETURN_IN_DEFAULT_ARITHMETIC(read_both(solver, found, place, force, displacement));
}

static ecbem_status read_peak(ecbem_solver *solver, const load_place *place, double *time,
                              double *force, double *displacement)
{
    REQUIRE_POINTER(&solver->why, time);
    REQUIRE_POINTER(&solver->why, force);
    REQUIRE_POINTER(&solver->why, displacement);
    const history *steps = &solver->solved.steps;
    for (size_t index = 0; index < steps->count; index++) {
        load_values own;
        TRY(read_place(solver, place, history_at(steps, index), &own));
        /* On a plateau the peak is where it begins, whatever the rounding. */
        if (index == 0 || fabs(own.force) > fabs(*force) * (1 + 1e-9)) {
            *time = time_of(history_at(steps, index));
            *force = own.force;
            *displacement = own.displacement;
        }
    }
    return ECBEM_OK;
}

static ecbem_status read_edge_peak(ecbem_solver *solver, const char *edge, ecbem_axis axis,
                                   double *time, double *force, double *displacement)
{
    const snapshot *first;
    TRY(solver_find_step(solver, 0, &first));
    TRY(require_enumerator(&solver->why, "axis", (int)axis, ECBEM_AXIS_Z));
    REQUIRE_POINTER(&solver->why, edge);
    const load_place place = {edge, axis, NONE};
    return read_peak(solver, &place, time, force, displacement);
}

ecbem_status ecbem_solver_get_edge_peak(ecbem_solver *solver, const char *edge, ecbem_axis axis,
                                        double *time, double *force, double *displacement)
{
    RETURN_IN_DEFAULT_ARITHMETIC(read_edge_peak(solver, edge, axis, time, force, displacement));
}

ecbem_status ecbem_solver_get_linked_peak(ecbem_solver *solver, const char *name, double *time,
                                          double *force, double *displacement)
{
    const snapshot *first;
    load_place place;
    TRY(solver_find_step(solver, 0, &first));
    TRY(find_linked(solver, name, &place));
    RETURN_IN_DEFAULT_ARITHMETIC(read_peak(solver, &place, time, force, displacement));
}

static ecbem_status find_cell(ecbem_solver *solver, size_t step, const snapshot **found)
{
    TRY(solver_find_step(solver, step, found));
    return solver->given.period_count > 0 ? ECBEM_OK
                                          : FAIL(&solver->why, ECBEM_ERROR_ORDER,
                                                 "the model is not periodic, and so has no cell");
}

static ecbem_status read_cell(const snapshot *step, double stress[3], double strain[3])
{
    for (size_t k = 0; k < 3; k++) {
        stress[k] = step->cell_stress[k];
        strain[k] = mean_strain_of(step, k);
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_cell(ecbem_solver *solver, size_t step, double stress[3],
                                   double strain[3])
{
    const snapshot *found;
    TRY(find_cell(solver, step, &found));
    REQUIRE_POINTER(&solver->why, stress);
    REQUIRE_POINTER(&solver->why, strain);
    RETURN_IN_DEFAULT_ARITHMETIC(read_cell(found, stress, strain));
}

ecbem_status ecbem_solver_get_cell_peak(ecbem_solver *solver, ecbem_component component,
                                        double *time, double *stress, double *strain)
{
    const snapshot *first;
    TRY(find_cell(solver, 0, &first));
    TRY(require_enumerator(&solver->why, "component", (int)component, ECBEM_COMPONENT_XY));
    const load_place place = {.axis = component, .linked = NONE};
    RETURN_IN_DEFAULT_ARITHMETIC(read_peak(solver, &place, time, stress, strain));
}
