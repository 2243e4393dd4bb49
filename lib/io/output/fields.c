#include "io/output/fields.h"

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

static const char *const BOUNDARY_FIELDS[] = {"x",   "y",   "ux",     "uy",   "tx",  "ty",   "sxx",
                                              "syy", "sxy", "damage", "loop", "szz", "inner"};

static field_curves measured(field_curves all)
{
    const case_file *problem = all.found->problem;
    all.items = POOL_NEW(all.found->memory, field_curve, all.count);
    size_t longest = 0;
    for (size_t i = 0; i < all.count; i++) {
        field_curve *each = &all.items[i];
        each->name = all.of_bodies ? problem->bodies[i] : problem->interfaces[i].name;
        results_check(all.found, (all.of_bodies ? ecbem_solver_get_boundary_size
                                                : ecbem_solver_get_interface_size)(
                                     problem->solver, each->name, &each->points));
        all.points += each->points;
        longest = each->points > longest ? each->points : longest;
    }
    all.room = POOL_NEW(all.found->memory, double, longest *all.field_count);
    return all;
}

field_curves interface_curves(const results *found)
{
    return measured((field_curves){found, false, "interface", COUNT(INTERFACE_FIELDS),
                                   INTERFACE_FIELDS, .count = found->problem->interface_count});
}

field_curves boundary_curves(const results *found)
{
    return measured((field_curves){found, true, "body", COUNT(BOUNDARY_FIELDS), BOUNDARY_FIELDS,
                                   .count = found->problem->body_count});
}

const double *read_field(const field_curves *all, const field_curve *each, size_t step,
                         size_t field)
{
    ecbem_solver *solver = all->found->problem->solver;
    double *values = all->room + field * each->points;
    if (all->of_bodies) {
        results_check(all->found, ecbem_solver_get_boundary_field(solver, step, each->name,
                                                                  (ecbem_boundary_field)field,
                                                                  each->points, values));
    } else {
        results_check(all->found, ecbem_solver_get_interface_field(solver, step, each->name,
                                                                   (ecbem_interface_field)field,
                                                                   each->points, values));
    }
    return values;
}
