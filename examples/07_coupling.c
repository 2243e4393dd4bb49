/* A host with a solver of its own. Here that is a test machine, a spring in series with a glued
 * block. For each position of the crosshead the host tries displacements of the grip, and takes
 * each back, until the force of the block balances that of the machine. Units are N and mm.
 *
 * The block, the adhesive and the machine are three springs in a row, which gives the answer. */
#include "tutorial.h"

static const double MACHINE_STIFFNESS = 20000;

static void build(void)
{
    begin_model();
    check(ecbem_geometry_begin_body(geometry, "block"));
    check(ecbem_geometry_add_line(geometry, "sole", 0, 0));
    check(ecbem_geometry_add_line(geometry, NULL, 10, 0));
    check(ecbem_geometry_add_line(geometry, "grip", 10, 20));
    check(ecbem_geometry_add_line(geometry, NULL, 0, 20));
    begin_body("block", 70000, 0);
    check(ecbem_subdomain_add_condition(body, "grip", ECBEM_CONDITION_UY, 1, "lift"));
    end_body();
    check(ecbem_interfaces_add(glue, "joint", ECBEM_LAW_ELASTIC, "sole", NULL));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_NORMAL_STIFFNESS, 5000));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_TANGENTIAL_STIFFNESS, 2000));
    check(ecbem_solver_set_interfaces(solver, glue));
}

/* Adds step number `step` with the grip at `lift`, and returns the force that is out of balance. */
static double try_step(size_t step, double crosshead, double lift)
{
    double force[2];
    check(ecbem_solver_set_amplitude(solver, "lift", lift));
    check(ecbem_solver_step(solver, 1));
    check(ecbem_solver_get_edge_force(solver, step, "grip", force));
    return force[1] - MACHINE_STIFFNESS * (crosshead - lift);
}

/* The secant method. The last try stays in the history. */
static double balance(size_t step, double crosshead, double lift)
{
    double slope = MACHINE_STIFFNESS;
    double imbalance = try_step(step, crosshead, lift);
    while (fabs(imbalance) > 1e-6) {
        const double change = -imbalance / slope;
        lift += change;
        check(ecbem_solver_take_back(solver));
        const double next = try_step(step, crosshead, lift);
        slope = (next - imbalance) / change;
        imbalance = next;
    }
    return lift;
}

int main(void)
{
    build();
    check(ecbem_solver_start(solver));
    double lift = 0;
    for (size_t step = 1; step <= 5; step++) {
        lift = balance(step, 0.02 * (double)step, lift);
    }
    const double force = 0.1 / (20 / (70000 * 10.0) + 1 / (5000 * 10.0) + 1 / MACHINE_STIFFNESS);
    compare("force", MACHINE_STIFFNESS * (0.1 - lift), force, 1e-6 * force);
    end_model();
    return exit_status;
}
