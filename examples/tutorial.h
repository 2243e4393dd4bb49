/* What the tutorials after the first share: the handles of a model, errors, and CSV files. */
#ifndef EXAMPLES_TUTORIAL_H
#define EXAMPLES_TUTORIAL_H

#include <ecbem/ecbem.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static ecbem_geometry *geometry;
static ecbem_subdomain *body;
static ecbem_interfaces *glue;
static ecbem_solver *solver;
static int exit_status = EXIT_SUCCESS;

static inline void check(ecbem_status status)
{
    if (status != ECBEM_OK) {
        fprintf(stderr, "%s: %s%s%s%s\n", ecbem_status_name(status),
                ecbem_geometry_message(geometry), ecbem_subdomain_message(body),
                ecbem_interfaces_message(glue), ecbem_solver_message(solver));
        exit(EXIT_FAILURE);
    }
}

static inline void begin_model(void)
{
    check(ecbem_geometry_create(&geometry));
    check(ecbem_interfaces_create(&glue));
    check(ecbem_solver_create(&solver));
    check(ecbem_solver_set_tolerance(solver, 0.01)); /* of each force */
}

static inline void end_model(void)
{
    ecbem_solver_destroy(solver);
    ecbem_interfaces_destroy(glue);
    ecbem_geometry_destroy(geometry);
}

static inline void begin_body(const char *name, double young, double poisson)
{
    check(ecbem_subdomain_create(geometry, name, &body));
    check(ecbem_subdomain_set_isotropic(body, young, poisson));
}

/* The solver keeps a copy. */
static inline void end_body(void)
{
    check(ecbem_solver_add_subdomain(solver, body));
    ecbem_subdomain_destroy(body);
    body = NULL;
}

static inline double quantity(size_t step, ecbem_quantity which)
{
    double value;
    check(ecbem_solver_get_quantity(solver, step, which, &value));
    return value;
}

static inline double debonded(size_t step, const char *interface)
{
    double length;
    check(ecbem_solver_get_debonded_length(solver, step, interface, &length));
    return length;
}

static inline FILE *begin_csv(const char *path, const char *header)
{
    FILE *file = fopen(path, "w");
    if (file == NULL) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    fprintf(file, "%s\n", header);
    printf("writing %s\n", path);
    return file;
}

static inline void end_csv(FILE *file)
{
    if (fclose(file) != 0) {
        perror("cannot write a CSV file");
        exit(EXIT_FAILURE);
    }
}

/* Prints a result beside its reference. A miss makes the tutorial fail. */
static inline void compare(const char *what, double value, double reference, double tolerance)
{
    const bool agrees = fabs(value - reference) <= tolerance;
    printf("%s: %.5g (reference %.5g)%s\n", what, value, reference, agrees ? "" : ": TOO FAR");
    exit_status = agrees ? exit_status : EXIT_FAILURE;
}

#endif
