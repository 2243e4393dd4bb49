/* A block under tension, with one handle of each kind to misuse. */
#ifndef TESTS_GUEST_MISUSE_H
#define TESTS_GUEST_MISUSE_H

#include "check.h"

#include <fenv.h>

/* Each makes the call twice: on the handle, and on NULL. */
#define REFUSED_BY(kind, handle, status, words, verb, ...)                                \
    do {                                                                                  \
        assert_int_equal(ecbem_##kind##_##verb(handle, __VA_ARGS__), (status));           \
        assert_mentions(ecbem_##kind##_message(handle), (words));                         \
        assert_string_equal(ecbem_last_message(), ecbem_##kind##_message(handle));        \
        assert_int_equal(ecbem_##kind##_##verb(NULL, __VA_ARGS__), ECBEM_ERROR_ARGUMENT); \
        assert_mentions(ecbem_last_message(), "ecbem_" #kind "_" #verb "() is NULL");     \
    } while (0)
#define GEOMETRY(...) REFUSED_BY(geometry, geometry, __VA_ARGS__)
#define SUBDOMAIN(...) REFUSED_BY(subdomain, subdomain, __VA_ARGS__)
#define INTERFACES(...) REFUSED_BY(interfaces, interfaces, __VA_ARGS__)
#define SOLVER(...) REFUSED_BY(solver, solver, __VA_ARGS__)

enum {
    ROOM = 1024
};

static ecbem_geometry *geometry;
static ecbem_subdomain *subdomain;
static ecbem_interfaces *interfaces;
static ecbem_solver *solver;
static double numbers[ROOM];

static inline void draw_block(void)
{
    assert_ok(ecbem_geometry_begin_body(geometry, "block"));
    assert_ok(ecbem_geometry_add_line(geometry, "base", 0, 0));
    assert_ok(ecbem_geometry_add_line(geometry, NULL, 4, 0));
    assert_ok(ecbem_geometry_add_line(geometry, "top", 4, 1));
    assert_ok(ecbem_geometry_add_line(geometry, NULL, 0, 1));
    assert_ok(ecbem_geometry_set_order(geometry, 1));
    assert_ok(ecbem_geometry_set_mesh_size(geometry, 2));
}

/* Refusing a NaN must not trap either. */
static inline int make_handles(void **state)
{
    (void)state;
    assert_ok(ecbem_geometry_create(&geometry));
    draw_block();
    assert_ok(ecbem_subdomain_create(geometry, "block", &subdomain));
    assert_ok(ecbem_subdomain_set_isotropic(subdomain, 1000, 0));
    assert_ok(ecbem_subdomain_add_condition(subdomain, "top", ECBEM_CONDITION_TY, 5, NULL));
    assert_ok(ecbem_interfaces_create(&interfaces));
    assert_ok(ecbem_interfaces_add(interfaces, "bond", ECBEM_LAW_TIED, "base", NULL));
    assert_ok(ecbem_solver_create(&solver));
    assert_ok(ecbem_solver_add_subdomain(solver, subdomain));
    assert_ok(ecbem_solver_set_interfaces(solver, interfaces));
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    return 0;
}

/* Uniform tension: the top rises by traction times height over modulus. */
static inline void assert_solves(void)
{
    assert_ok(ecbem_solver_run(solver, 4, 4, NULL, NULL));
    assert_ok(ecbem_solver_get_edge_displacement(solver, 4, "top", numbers));
    assert_relative(numbers[1], 4 * 5 * 1 / 1000.0, 1e-6);
}

/* Whatever was refused, the model still solves. */
static inline int destroy_handles(void **state)
{
    (void)state;
    fedisableexcept(FE_ALL_EXCEPT);
    assert_solves();
    ecbem_geometry_destroy(geometry);
    ecbem_subdomain_destroy(subdomain);
    ecbem_interfaces_destroy(interfaces);
    ecbem_solver_destroy(solver);
    return 0;
}

#endif
