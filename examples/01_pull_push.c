/* An aluminium strip, 250 by 12.5 mm, is glued to a rigid base over 225 mm. A grip pulls its free
 * end along and up until the adhesive yields and peels. Units are N and mm.
 *
 *     cc 01_pull_push.c $(pkg-config --cflags --libs ecbem) -lm && ./a.out
 *
 * It prints the force and the length of the crack, which end near 11,800 N/mm and 73 mm. */
#include <ecbem/ecbem.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static ecbem_geometry *geometry;
static ecbem_subdomain *strip;
static ecbem_interfaces *glue;
static ecbem_solver *solver;

/* The handle of a call that fails holds the reason. */
static void check(ecbem_status status)
{
    if (status != ECBEM_OK) {
        fprintf(stderr, "%s: %s%s%s%s\n", ecbem_status_name(status),
                ecbem_geometry_message(geometry), ecbem_subdomain_message(strip),
                ecbem_interfaces_message(glue), ecbem_solver_message(solver));
        exit(EXIT_FAILURE);
    }
}

int main(void)
{
    check(ecbem_geometry_create(&geometry));
    check(ecbem_geometry_begin_body(geometry, "strip"));
    check(ecbem_geometry_add_line(geometry, "glued", 0, 0));
    check(ecbem_geometry_add_line(geometry, NULL, 225, 0));
    check(ecbem_geometry_add_line(geometry, "grip", 250, 0));
    check(ecbem_geometry_add_line(geometry, NULL, 250, 12.5));
    check(ecbem_geometry_add_line(geometry, NULL, 0, 12.5));

    check(ecbem_subdomain_create(geometry, "strip", &strip));
    check(ecbem_subdomain_set_isotropic(strip, 70000, 0.35));
    check(ecbem_subdomain_add_condition(strip, "grip", ECBEM_CONDITION_UX, 1.5, NULL));
    check(ecbem_subdomain_add_condition(strip, "grip", ECBEM_CONDITION_UY, 0.9, NULL));

    check(ecbem_interfaces_create(&glue));
    check(ecbem_interfaces_add(glue, "joint", ECBEM_LAW_PLASTIC_SLIP, "glued", NULL));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_NORMAL_STIFFNESS, 18000));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_TANGENTIAL_STIFFNESS, 4500));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_FRACTURE_ENERGY, 10));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_YIELD_STRESS, 168));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_HARDENING, 500));

    check(ecbem_solver_create(&solver));
    check(ecbem_solver_add_subdomain(solver, strip));
    check(ecbem_solver_set_interfaces(solver, glue));
    check(ecbem_solver_set_tolerance(solver, 0.001)); /* it chooses the mesh and the inner steps */

    check(ecbem_solver_run(solver, 1, 25, NULL, NULL));

    double force[2];
    double crack;
    for (size_t step = 1; step <= 25; step++) {
        check(ecbem_solver_get_edge_force(solver, step, "grip", force));
        check(ecbem_solver_get_debonded_length(solver, step, "joint", &crack));
        printf("step %2zu: force %7.1f N/mm, crack %4.1f mm\n", step, force[0], crack);
    }

    ecbem_solver_destroy(solver);
    ecbem_interfaces_destroy(glue);
    ecbem_subdomain_destroy(strip);
    ecbem_geometry_destroy(geometry);
    /* Converged finite elements give 11,815 N/mm. */
    return fabs(force[0] / 11815 - 1) < 0.01 ? EXIT_SUCCESS : EXIT_FAILURE;
}
