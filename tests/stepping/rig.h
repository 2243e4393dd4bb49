/* Builds models through the public API in few words. A call that fails ends the program, with its
 * message. */
#ifndef TESTS_SOLVER_RIG_H
#define TESTS_SOLVER_RIG_H

#include <ecbem/ecbem.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    RIG_BODIES = 4,
    RIG_POINTS = 2048
};

typedef struct rig {
    ecbem_geometry *geometry;
    ecbem_subdomain *bodies[RIG_BODIES];
    size_t body_count;
    ecbem_interfaces *interfaces;
    ecbem_solver *solver;
} rig;

typedef struct vertex {
    const char *edge;
    double x;
    double y;
} vertex;

/* Indexed by ecbem_parameter. Those that are 0 stay unset. */
typedef struct constants {
    double of[ECBEM_INITIAL_DAMAGE + 1];
} constants;

static inline void must(const rig *model, ecbem_status status)
{
    if (status != ECBEM_OK) {
        fprintf(stderr, "%s: %s%s%s", ecbem_status_name(status),
                ecbem_geometry_message(model->geometry),
                ecbem_interfaces_message(model->interfaces), ecbem_solver_message(model->solver));
        for (size_t k = 0; k < model->body_count; k++) {
            fputs(ecbem_subdomain_message(model->bodies[k]), stderr);
        }
        fputc('\n', stderr);
        exit(EXIT_FAILURE);
    }
}

static inline rig rig_create(void)
{
    rig model = {0};
    must(&model, ecbem_geometry_create(&model.geometry));
    must(&model, ecbem_interfaces_create(&model.interfaces));
    must(&model, ecbem_solver_create(&model.solver));
    return model;
}

static inline void rig_destroy(rig *model)
{
    for (size_t k = 0; k < model->body_count; k++) {
        ecbem_subdomain_destroy(model->bodies[k]);
    }
    ecbem_solver_destroy(model->solver);
    ecbem_interfaces_destroy(model->interfaces);
    ecbem_geometry_destroy(model->geometry);
}

static inline void rig_draw(const rig *model, const char *name, size_t count, const vertex *outline)
{
    must(model, ecbem_geometry_begin_body(model->geometry, name));
    for (size_t k = 0; k < count; k++) {
        must(model,
             ecbem_geometry_add_line(model->geometry, outline[k].edge, outline[k].x, outline[k].y));
    }
}

#define RIG_DRAW(model, name, ...)                                                    \
    rig_draw((model), (name), sizeof((const vertex[]){__VA_ARGS__}) / sizeof(vertex), \
             (const vertex[]){__VA_ARGS__})

/* Conditions go to the body that was made last. */
static inline ecbem_subdomain *rig_body(rig *model, const char *name, double young, double poisson)
{
    ecbem_subdomain **body = &model->bodies[model->body_count++];
    must(model, ecbem_subdomain_create(model->geometry, name, body));
    must(model, ecbem_subdomain_set_isotropic(*body, young, poisson));
    return *body;
}

static inline void rig_load(const rig *model, const char *edge, ecbem_condition kind, double value,
                            const char *load)
{
    must(model, ecbem_subdomain_add_condition(model->bodies[model->body_count - 1], edge, kind,
                                              value, load));
}

static inline void rig_grip(const rig *model, const char *edge, double ux, double uy)
{
    rig_load(model, edge, ECBEM_CONDITION_UX, ux, NULL);
    rig_load(model, edge, ECBEM_CONDITION_UY, uy, NULL);
}

static inline void rig_join(const rig *model, const char *name, ecbem_law law, const char *first,
                            const char *second, constants given)
{
    must(model, ecbem_interfaces_add(model->interfaces, name, law, first, second));
    for (ecbem_parameter k = 0; k <= ECBEM_INITIAL_DAMAGE; k++) {
        must(model, given.of[k] == 0
                        ? ECBEM_OK
                        : ecbem_interfaces_set_parameter(model->interfaces, name, k, given.of[k]));
    }
}

static inline void rig_assemble(const rig *model)
{
    for (size_t k = 0; k < model->body_count; k++) {
        must(model, ecbem_solver_add_subdomain(model->solver, model->bodies[k]));
    }
    must(model, ecbem_solver_set_interfaces(model->solver, model->interfaces));
}

static inline void rig_run(const rig *model, double end, size_t steps)
{
    must(model, ecbem_solver_run(model->solver, end, steps, NULL, NULL));
}

static inline double rig_quantity(const rig *model, size_t step, ecbem_quantity which)
{
    double value = NAN;
    must(model, ecbem_solver_get_quantity(model->solver, step, which, &value));
    return value;
}

static inline size_t rig_statistic(const rig *model, ecbem_statistic which)
{
    size_t value = 0;
    must(model, ecbem_solver_get_statistic(model->solver, which, &value));
    return value;
}

static inline double rig_force(const rig *model, size_t step, const char *edge, size_t component)
{
    double force[2] = {NAN, NAN};
    must(model, ecbem_solver_get_edge_force(model->solver, step, edge, force));
    return force[component];
}

static inline double rig_displacement(const rig *model, size_t step, const char *edge,
                                      size_t component)
{
    double displacement[2] = {NAN, NAN};
    must(model, ecbem_solver_get_edge_displacement(model->solver, step, edge, displacement));
    return displacement[component];
}

static inline double rig_debonded(const rig *model, size_t step)
{
    double length = NAN;
    must(model, ecbem_solver_get_debonded_length(model->solver, step, "joint", &length));
    return length;
}

/* Of the interface "joint". Returns the number of points. */
static inline size_t rig_profile(const rig *model, size_t step, ecbem_interface_field field,
                                 double values[RIG_POINTS])
{
    size_t count = 0;
    must(model, ecbem_solver_get_interface_size(model->solver, "joint", &count));
    must(model,
         ecbem_solver_get_interface_field(model->solver, step, "joint", field, RIG_POINTS, values));
    return count;
}

/* The paper's adhesive, in N and mm. */
static inline constants epoxy(bool yields, bool breaks)
{
    return (constants){{
        [ECBEM_NORMAL_STIFFNESS] = 18000,
        [ECBEM_TANGENTIAL_STIFFNESS] = 4500,
        [ECBEM_FRACTURE_ENERGY] = breaks ? 10 : 0,
        [ECBEM_YIELD_STRESS] = yields ? 168 : 0,
        [ECBEM_HARDENING] = yields ? 500 : 0,
    }};
}

/* The outline of the paper's strip. */
static inline void rig_draw_strip(const rig *model)
{
    RIG_DRAW(model, "strip", {"glued", 0, 0}, {NULL, 225, 0}, {"grip", 250, 0}, {NULL, 250, 12.5},
             {NULL, 0, 12.5});
}

#endif
