/* Two separate bodies with closed-form fields, in plane stress. read_series.py knows the numbers.
 */
#ifndef TESTS_VTK_MODEL_H
#define TESTS_VTK_MODEL_H

#include "check.h"

/* The first name is markup, and the second ends in a byte of Latin-1. */
#define RING "<ring> & \"r\xc3\xa9\" ]]>"
#define BLOCK "caf\xe9"

static inline void add_circle(ecbem_geometry *geometry, const char *edge, double radius)
{
    const double corners[4][2] = {{radius, 0}, {0, radius}, {-radius, 0}, {0, -radius}};
    for (size_t i = 0; i < 4; i++) {
        assert_ok(ecbem_geometry_add_arc(geometry, edge, corners[i][0], corners[i][1], 0, 0));
    }
}

static inline ecbem_subdomain *plate_of(ecbem_geometry *geometry, const char *body, double poisson)
{
    ecbem_subdomain *plate = NULL;
    assert_ok(ecbem_subdomain_create(geometry, body, &plate));
    assert_ok(ecbem_subdomain_set_plane(plate, ECBEM_PLANE_STRESS));
    assert_ok(ecbem_subdomain_set_isotropic(plate, 1000, poisson));
    return plate;
}

/* Held at its rim, under pressure in its bore. */
static inline void add_ring(ecbem_solver *solver, ecbem_geometry *geometry)
{
    assert_ok(ecbem_geometry_begin_body(geometry, RING));
    add_circle(geometry, "rim", 10);
    assert_ok(ecbem_geometry_begin_loop(geometry));
    add_circle(geometry, "bore", 4);
    ecbem_subdomain *ring = plate_of(geometry, RING, 0.3);
    assert_ok(ecbem_subdomain_add_condition(ring, "rim", ECBEM_CONDITION_UX, 0, NULL));
    assert_ok(ecbem_subdomain_add_condition(ring, "rim", ECBEM_CONDITION_UY, 0, NULL));
    assert_ok(ecbem_subdomain_add_condition(ring, "bore", ECBEM_CONDITION_PRESSURE, 2, NULL));
    assert_ok(ecbem_solver_add_subdomain(solver, ring));
    ecbem_subdomain_destroy(ring);
}

/* Pulled off a rigid base, on an adhesive that is a quarter damaged. */
static inline void add_block(ecbem_solver *solver, ecbem_geometry *geometry)
{
    assert_ok(ecbem_geometry_begin_body(geometry, BLOCK));
    assert_ok(ecbem_geometry_add_line(geometry, "sole", 12, 0));
    assert_ok(ecbem_geometry_add_line(geometry, NULL, 20, 0));
    assert_ok(ecbem_geometry_add_line(geometry, "top", 20, 5));
    assert_ok(ecbem_geometry_add_line(geometry, NULL, 12, 5));
    ecbem_subdomain *block = plate_of(geometry, BLOCK, 0);
    assert_ok(ecbem_subdomain_add_condition(block, "top", ECBEM_CONDITION_TY, 3, NULL));
    assert_ok(ecbem_solver_add_subdomain(solver, block));
    ecbem_subdomain_destroy(block);

    ecbem_interfaces *glue = NULL;
    assert_ok(ecbem_interfaces_create(&glue));
    assert_ok(ecbem_interfaces_add(glue, "joint", ECBEM_LAW_BRITTLE, "sole", NULL));
    assert_ok(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_NORMAL_STIFFNESS, 400));
    assert_ok(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_TANGENTIAL_STIFFNESS, 100));
    assert_ok(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_FRACTURE_ENERGY, 10));
    assert_ok(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_INITIAL_DAMAGE, 0.25));
    assert_ok(ecbem_solver_set_interfaces(solver, glue));
    ecbem_interfaces_destroy(glue);
}

static inline ecbem_solver *ring_and_block(size_t order)
{
    ecbem_solver *solver = NULL;
    ecbem_geometry *geometry = NULL;
    assert_ok(ecbem_solver_create(&solver));
    assert_ok(ecbem_geometry_create(&geometry));
    assert_ok(ecbem_geometry_set_order(geometry, order));
    assert_ok(ecbem_geometry_set_mesh_size(geometry, 0.5));
    add_ring(solver, geometry);
    add_block(solver, geometry);
    ecbem_geometry_destroy(geometry);
    return solver;
}

#endif
