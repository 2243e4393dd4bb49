/* A glass fibre debonds from its epoxy matrix under transverse tension. The matrix has shrunk onto
 * it in cooling, so friction acts where the crack closes. Units are N and mm; a quarter is
 * modelled.
 *
 * It writes fibre.csv: the stress on the cell, the debonded angle and the energies. The crack jumps
 * from the pole, and stops at 60 to 75 degrees, where its tip closes and its toughness rises. */
#include "tutorial.h"

enum {
    STEPS = 100
};

static const double RADIUS = 0.0075;
static const double CELL = 0.03;

static void draw(void)
{
    check(ecbem_geometry_begin_body(geometry, "fibre"));
    check(ecbem_geometry_add_line(geometry, "x-axis", 0, 0));
    check(ecbem_geometry_add_arc(geometry, NULL, RADIUS, 0, 0, 0));
    check(ecbem_geometry_add_line(geometry, "y-axis", 0, RADIUS));
    check(ecbem_geometry_begin_body(geometry, "matrix"));
    check(ecbem_geometry_add_line(geometry, "x-axis", RADIUS, 0));
    check(ecbem_geometry_add_line(geometry, "pulled", CELL, 0));
    check(ecbem_geometry_add_line(geometry, NULL, CELL, CELL));
    check(ecbem_geometry_add_line(geometry, "y-axis", 0, CELL));
    check(ecbem_geometry_add_arc(geometry, NULL, 0, RADIUS, 0, 0));
}

static void begin_phase(const char *name, double young, double poisson, double expansion)
{
    begin_body(name, young, poisson);
    check(ecbem_subdomain_set_expansion(body, (const double[]){expansion, expansion, expansion}));
    check(ecbem_subdomain_add_heating(body, -80, "cooling"));
    check(ecbem_subdomain_add_condition(body, "x-axis", ECBEM_CONDITION_UY, 0, NULL));
    check(ecbem_subdomain_add_condition(body, "y-axis", ECBEM_CONDITION_UX, 0, NULL));
}

static void bond(void)
{
    check(ecbem_interfaces_add(glue, "sizing", ECBEM_LAW_BRITTLE, "fibre", "matrix"));
    check(ecbem_interfaces_set_parameter(glue, "sizing", ECBEM_NORMAL_STIFFNESS, 2e6));
    check(ecbem_interfaces_set_parameter(glue, "sizing", ECBEM_TANGENTIAL_STIFFNESS, 5e5));
    check(ecbem_interfaces_set_parameter(glue, "sizing", ECBEM_FRACTURE_ENERGY, 0.002));
    check(ecbem_interfaces_set_parameter(glue, "sizing", ECBEM_MODE_SENSITIVITY, 0.25));
    check(ecbem_interfaces_set_parameter(glue, "sizing", ECBEM_FRICTION, 0.5));
    check(ecbem_solver_set_interfaces(solver, glue));
}

static void write_history(void)
{
    FILE *file = begin_csv("fibre.csv", "time,stress,ux,debonded_degrees,work,total,friction,lost");
    for (size_t step = 0; step <= STEPS; step++) {
        double force[2];
        double u[2];
        check(ecbem_solver_get_edge_force(solver, step, "pulled", force));
        check(ecbem_solver_get_edge_displacement(solver, step, "pulled", u));
        fprintf(file, "%g,%g,%g,%g,", quantity(step, ECBEM_TIME), force[0] / CELL, u[0],
                debonded(step, "sizing") / RADIUS * 180 / acos(-1));
        fprintf(file, "%g,%g,%g,%g\n", quantity(step, ECBEM_ENERGY_WORK),
                quantity(step, ECBEM_ENERGY_TOTAL),
                quantity(step, ECBEM_ENERGY_DISSIPATED_FRICTION),
                quantity(step, ECBEM_ENERGY_LOST));
    }
    end_csv(file);
}

int main(void)
{
    begin_model();
    draw();
    begin_phase("fibre", 70800, 0.22, 7e-6);
    end_body();
    begin_phase("matrix", 2790, 0.33, 52e-6);
    check(ecbem_subdomain_add_condition(body, "pulled", ECBEM_CONDITION_TX, 120, "tension"));
    end_body();
    bond();
    /* The cell is cold from the start. It is then pulled, and released. */
    check(ecbem_solver_set_history(solver, "cooling", 1, (const double[]){0, 1}));
    check(ecbem_solver_set_history(solver, "tension", 3, (const double[]){0, 0, 1, 1, 2, 0}));
    check(ecbem_solver_run(solver, 2, STEPS, NULL, NULL));
    write_history();
    const double degrees = debonded(STEPS, "sizing") / RADIUS * 180 / acos(-1);
    const double friction = quantity(STEPS, ECBEM_ENERGY_DISSIPATED_FRICTION);
    printf("the crack ends at %.1f degrees, and friction has dissipated %.3g N mm/mm\n", degrees,
           friction);
    end_model();
    return degrees > 45 && degrees < 90 && friction > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
