/* Forces and displacements of edges, linked loads and cells, at a step and at their peak. */
#include "core/host.h"
#include "energy/means.h"
#include "stepping/solver.h"

#include <string.h>

/* An edge along one axis, a linked load, or one component of a periodic cell. */
typedef struct load_place {
    edge_readout edge;
    size_t axis;
    size_t linked; /* or NONE */
    bool is_cell;
} load_place;

static ecbem_status find_edge(ecbem_solver *solver, const char *edge, size_t axis,
                              load_place *place)
{
    REQUIRE_POINTER(&solver->why, edge);
    *place = (load_place){.axis = axis, .linked = NONE};
    return edge_readout_find(solver->current.work, edge, &place->edge, &solver->why);
}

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

static double force_at(const ecbem_solver *solver, const load_place *place, const snapshot *step)
{
    if (place->is_cell) {
        return mean_stress_of(solver->current.work, step, place->axis);
    }
    return solver->given.width *
           (place->linked == NONE
                ? edge_force(&place->edge, step, place->axis)
                : -step->state.f[solver->current.meshed->dofs.first_link + place->linked]);
}

static double displacement_at(const ecbem_solver *solver, const load_place *place,
                              const snapshot *step)
{
    if (place->is_cell) {
        return mean_strain_of(solver->current.work, step, place->axis);
    }
    if (place->linked == NONE) {
        return edge_displacement(&place->edge, step, place->axis);
    }
    const linked_load *lever = &solver->given.linked[place->linked];
    return lever->displacement * step->amplitudes[lever->load];
}

typedef double (*place_reader)(const ecbem_solver *solver, const load_place *place,
                               const snapshot *step);

static ecbem_status read_pair(ecbem_solver *solver, size_t step, const char *edge,
                              place_reader read, double pair[2])
{
    const snapshot *found;
    load_place place;
    TRY(solver_find_step(solver, step, &found));
    REQUIRE_POINTER(&solver->why, pair);
    TRY(find_edge(solver, edge, 0, &place));
    for (place.axis = 0; place.axis < 2; place.axis++) {
        pair[place.axis] = read(solver, &place, found);
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_edge_force(ecbem_solver *solver, size_t step, const char *edge,
                                         double force[2])
{
    RETURN_IN_DEFAULT_ARITHMETIC(read_pair(solver, step, edge, force_at, force));
}

ecbem_status ecbem_solver_get_edge_displacement(ecbem_solver *solver, size_t step, const char *edge,
                                                double displacement[2])
{
    RETURN_IN_DEFAULT_ARITHMETIC(read_pair(solver, step, edge, displacement_at, displacement));
}

static ecbem_status read_linked_load(ecbem_solver *solver, size_t step, const char *name,
                                     double *force, double *displacement)
{
    const snapshot *found;
    load_place place;
    TRY(solver_find_step(solver, step, &found));
    REQUIRE_POINTER(&solver->why, force);
    REQUIRE_POINTER(&solver->why, displacement);
    TRY(find_linked(solver, name, &place));
    *force = force_at(solver, &place, found);
    *displacement = displacement_at(solver, &place, found);
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_linked_load(ecbem_solver *solver, size_t step, const char *name,
                                          double *force, double *displacement)
{
    RETURN_IN_DEFAULT_ARITHMETIC(read_linked_load(solver, step, name, force, displacement));
}

static ecbem_status read_peak(ecbem_solver *solver, const load_place *place, double *time,
                              double *force, double *displacement)
{
    REQUIRE_POINTER(&solver->why, time);
    REQUIRE_POINTER(&solver->why, force);
    REQUIRE_POINTER(&solver->why, displacement);
    const history *steps = &solver->current.steps;
    const snapshot *top = history_at(steps, 0);
    *force = force_at(solver, place, top);
    for (size_t index = 1; index < steps->count; index++) {
        const double own = force_at(solver, place, history_at(steps, index));
        /* On a plateau the peak is where it begins, whatever the rounding. */
        if (fabs(own) > fabs(*force) * (1 + 1e-9)) {
            top = history_at(steps, index);
            *force = own;
        }
    }
    *time = top->quantities[ECBEM_TIME];
    *displacement = displacement_at(solver, place, top);
    return ECBEM_OK;
}

static ecbem_status read_edge_peak(ecbem_solver *solver, const char *edge, ecbem_axis axis,
                                   double *time, double *force, double *displacement)
{
    const snapshot *first;
    load_place place;
    TRY(solver_find_step(solver, 0, &first));
    TRY(require_enumerator(&solver->why, "axis", (int)axis, ECBEM_AXIS_Y));
    TRY(find_edge(solver, edge, axis, &place));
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

static ecbem_status read_cell(const assembled_model *work, const snapshot *step, double stress[3],
                              double strain[3])
{
    for (size_t k = 0; k < 3; k++) {
        stress[k] = mean_stress_of(work, step, k);
        strain[k] = mean_strain_of(work, step, k);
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
    RETURN_IN_DEFAULT_ARITHMETIC(read_cell(solver->current.work, found, stress, strain));
}

ecbem_status ecbem_solver_get_cell_peak(ecbem_solver *solver, ecbem_component component,
                                        double *time, double *stress, double *strain)
{
    const snapshot *first;
    TRY(find_cell(solver, 0, &first));
    TRY(require_enumerator(&solver->why, "component", (int)component, ECBEM_COMPONENT_XY));
    const load_place place = {.axis = component, .is_cell = true};
    RETURN_IN_DEFAULT_ARITHMETIC(read_peak(solver, &place, time, stress, strain));
}
