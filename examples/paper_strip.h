/* The strip of the paper's examples, with the paper's discretisation. Units are N and mm. */
#ifndef EXAMPLES_PAPER_STRIP_H
#define EXAMPLES_PAPER_STRIP_H

#include "tutorial.h"

static const double YIELD_STRESS = 168;
static const double SHEAR_STIFFNESS = 4500;
static const double HARDENING = 500;

static inline void add_edge(const char *name, double x, double y, double elements)
{
    check(ecbem_geometry_add_line(geometry, name, x, y));
    check(ecbem_geometry_set_edge_elements(geometry, name, (size_t)fmax(1, round(elements))));
}

/* Glued from x = `start` to 225, with elements of about `size`. Conditions and end_body() follow.
 */
static inline void begin_strip(double start, double size)
{
    begin_model();
    check(ecbem_geometry_set_discretisation(geometry, ECBEM_DISCRETISATION_PAPER));
    check(ecbem_geometry_begin_body(geometry, "strip"));
    if (start > 0) {
        add_edge("heel", 0, 0, start / size);
    }
    add_edge("glued", start, 0, (225 - start) / size);
    add_edge("toe", 225, 0, 25 / size);
    add_edge("grip", 250, 0, fmax(2, 12.5 / size));
    add_edge("top", 250, 12.5, 250 / size);
    add_edge("left", 0, 12.5, fmax(2, 12.5 / size));
    begin_body("strip", 70000, 0.35);
}

static inline void glue_strip(bool yields, bool breaks)
{
    const ecbem_law law = yields   ? ECBEM_LAW_PLASTIC_SLIP
                          : breaks ? ECBEM_LAW_BRITTLE
                                   : ECBEM_LAW_ELASTIC;
    check(ecbem_interfaces_add(glue, "joint", law, "glued", NULL));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_NORMAL_STIFFNESS, 18000));
    check(
        ecbem_interfaces_set_parameter(glue, "joint", ECBEM_TANGENTIAL_STIFFNESS, SHEAR_STIFFNESS));
    if (yields) {
        check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_YIELD_STRESS, YIELD_STRESS));
        check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_HARDENING, HARDENING));
    }
    if (breaks) {
        check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_FRACTURE_ENERGY, 10));
    }
    check(ecbem_solver_set_interfaces(solver, glue));
    check(ecbem_solver_set_scheme(solver, ECBEM_SCHEME_ENERGETIC));
}

/* The first step with any debonding, or `steps` if there is none. */
static inline size_t first_break(size_t steps)
{
    size_t step = 0;
    while (step < steps && debonded(step, "joint") == 0) {
        step++;
    }
    return step;
}

/* A boundary field at the node (x, 0), from the element on its left. */
static inline double on_underside(size_t step, ecbem_boundary_field field, double x)
{
    enum {
        ROOM = 1024
    };
    double xs[ROOM];
    double ys[ROOM];
    double values[ROOM];
    size_t count;
    check(ecbem_solver_get_boundary_size(solver, "strip", &count));
    check(ecbem_solver_get_boundary_field(solver, step, "strip", ECBEM_BOUNDARY_X, ROOM, xs));
    check(ecbem_solver_get_boundary_field(solver, step, "strip", ECBEM_BOUNDARY_Y, ROOM, ys));
    check(ecbem_solver_get_boundary_field(solver, step, "strip", field, ROOM, values));
    for (size_t k = 1; k < count; k += 2) {
        if (ys[k] == 0 && fabs(xs[k] - x) < 0.01) {
            return values[k];
        }
    }
    return NAN;
}

#endif
