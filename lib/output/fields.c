#include "output/fields.h"

static const char *const INTERFACE_FIELDS[] = {
    "x",
    "y",
    "distance",
    "weight",
    "opening",
    "sliding",
    "normal_traction",
    "shear_traction",
    "adhesive_normal_traction",
    "adhesive_shear_traction",
    "damage",
    "plastic_slip",
    "mixity_energy",
    "mixity_displacement",
    "mixity_traction",
};

static const char *const BOUNDARY_FIELDS[] = {"x",    "y",   "ux",    "uy",    "tx",
                                              "ty",   "sxx", "syy",   "sxy",   "damage",
                                              "loop", "szz", "inner", "weight"};

static field_curves named(field_curves all)
{
    const case_record *problem = all.found->problem;
    all.names = POOL_NEW(all.found->memory, const char *, all.count);
    for (size_t i = 0; i < all.count; i++) {
        all.names[i] = all.of_bodies ? problem->bodies[i] : problem->interfaces[i].name;
    }
    return all;
}

field_curves interface_curves(const results *found)
{
    return named((field_curves){found, false, "interface", COUNT(INTERFACE_FIELDS),
                                INTERFACE_FIELDS, .count = found->problem->interface_count});
}

field_curves boundary_curves(const results *found)
{
    return named((field_curves){found, true, "body", COUNT(BOUNDARY_FIELDS), BOUNDARY_FIELDS,
                                .count = found->problem->body_count});
}

size_t count_points(const field_curves *all, size_t index, size_t step)
{
    size_t points = 0;
    results_check(all->found, (all->of_bodies ? ecbem_solver_get_step_boundary_size
                                              : ecbem_solver_get_step_interface_size)(
                                  all->found->problem->solver, step, all->names[index], &points));
    return points;
}

field_curve curve_at_step(field_curves *all, size_t index, size_t step)
{
    const size_t points = count_points(all, index, step);
    if (all->room == NULL || points > all->capacity) {
        /* Doubling bounds what the pool holds of earlier rooms. */
        all->capacity = 2 * points;
        all->room = POOL_NEW(all->found->memory, double, all->capacity * all->field_count);
    }
    return (field_curve){all->names[index], step, points};
}

const double *read_field(const field_curves *all, const field_curve *each, size_t field)
{
    ecbem_solver *solver = all->found->problem->solver;
    double *values = all->room + field * each->points;
    results_check(all->found,
                  all->of_bodies
                      ? ecbem_solver_get_step_boundary_field(solver, each->step, each->name,
                                                             (ecbem_boundary_field)field,
                                                             each->points, values)
                      : ecbem_solver_get_step_interface_field(solver, each->step, each->name,
                                                              (ecbem_interface_field)field,
                                                              each->points, values));
    return values;
}
