/* A double lap joint: a steel strap is pulled out from between two aluminium plates. Each of its
 * faces is an interface. Units are N and mm.
 *
 * It writes double-lap.csv. Once both cracks run, the force stays at that of fracture mechanics:
 * force^2 / 2 times the compliance per length that debonding adds equals twice the toughness. */
#include "tutorial.h"

enum {
    STEPS = 50
};

static const double TOUGHNESS = 1;

/* The solver finds by itself where the strap lies on it. */
static void draw_plate(const char *name, double bottom, double top, const char *outer_face)
{
    const bool is_upper = bottom > 0;
    check(ecbem_geometry_begin_body(geometry, name));
    check(ecbem_geometry_add_line(geometry, is_upper ? NULL : outer_face, -20, bottom));
    check(ecbem_geometry_add_line(geometry, NULL, 120, bottom));
    check(ecbem_geometry_add_line(geometry, is_upper ? outer_face : NULL, 120, top));
    check(ecbem_geometry_add_line(geometry, "clamp", -20, top));
    /* Guides keep the plates from peeling away. */
    begin_body(name, 70000, 0);
    check(ecbem_subdomain_add_condition(body, "clamp", ECBEM_CONDITION_UX, 0, NULL));
    check(ecbem_subdomain_add_condition(body, outer_face, ECBEM_CONDITION_UY, 0, NULL));
    end_body();
}

static void draw_strap(void)
{
    check(ecbem_geometry_begin_body(geometry, "strap"));
    check(ecbem_geometry_add_line(geometry, NULL, 0, -0.5));
    check(ecbem_geometry_add_line(geometry, "grip", 140, -0.5));
    check(ecbem_geometry_add_line(geometry, NULL, 140, 0.5));
    check(ecbem_geometry_add_line(geometry, NULL, 0, 0.5));
    begin_body("strap", 210000, 0);
    check(ecbem_subdomain_add_condition(body, "grip", ECBEM_CONDITION_UX, 0.7, NULL));
    end_body();
}

/* Naming two bodies glues the boundary that they share. */
static void glue_to_strap(const char *name, const char *plate)
{
    check(ecbem_interfaces_add(glue, name, ECBEM_LAW_BRITTLE, plate, "strap"));
    check(ecbem_interfaces_set_layer(glue, name, 2400, 0.33, 0.1));
    check(ecbem_interfaces_set_parameter(glue, name, ECBEM_FRACTURE_ENERGY, TOUGHNESS));
}

int main(void)
{
    begin_model();
    draw_plate("upper", 0.5, 3.5, "upper-back");
    draw_plate("lower", -3.5, -0.5, "lower-back");
    draw_strap();
    glue_to_strap("upper-joint", "upper");
    glue_to_strap("lower-joint", "lower");
    check(ecbem_solver_set_interfaces(solver, glue));
    check(ecbem_solver_run(solver, 1, STEPS, NULL, NULL));

    double force[2];
    FILE *file = begin_csv("double-lap.csv", "time,force,upper_debonded,lower_debonded");
    for (size_t step = 0; step <= STEPS; step++) {
        check(ecbem_solver_get_edge_force(solver, step, "grip", force));
        fprintf(file, "%g,%g,%g,%g\n", quantity(step, ECBEM_TIME), force[0],
                debonded(step, "upper-joint"), debonded(step, "lower-joint"));
    }
    end_csv(file);

    const double added_compliance = 1 / 210000.0 - 1 / (210000 + 2 * 3 * 70000.0);
    const double steady_force = sqrt(4 * TOUGHNESS / added_compliance);
    compare("force in steady growth", force[0], steady_force, 0.01 * steady_force);
    end_model();
    return exit_status;
}
