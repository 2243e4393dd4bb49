/* What a host pays: for a tangent of 200 loads against a step, and for the bilinear law as its own
 * callback against ours. The argument is the folder of the example cases. */
#include "core/host.h"
#include "guest/host_laws.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    NODES = 100, /* of the host's mesh on the edge, with two loads each */
    LOADS = 2 * NODES,
    STEPS = 20,
    REPEATS = 5
};

static const double DEPTH = 3;

static void must(ecbem_status status)
{
    if (status != ECBEM_OK) {
        fprintf(stderr, "%s\n", ecbem_last_message());
        exit(EXIT_FAILURE);
    }
}

static double hat(double x, double y, void *node)
{
    (void)x;
    return fmax(0, 1 - fabs(y / DEPTH * (NODES - 1) - *(const double *)node));
}

static void glue_strip(ecbem_solver *solver, ecbem_law law)
{
    ecbem_interfaces *glue;
    must(ecbem_interfaces_create(&glue));
    must(ecbem_interfaces_add(glue, "joint", law, "glued", NULL));
    must(ecbem_interfaces_set_layer(glue, "joint", 2400, 0.33, 0.2));
    if (law != ECBEM_LAW_ELASTIC) {
        must(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_FRACTURE_ENERGY, 0.5));
    }
    if (law == ECBEM_LAW_BILINEAR) {
        must(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_NORMAL_STRENGTH, 30));
        must(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_SHEAR_STRENGTH, 25));
    }
    must(ecbem_solver_set_interfaces(solver, glue));
    ecbem_interfaces_destroy(glue);
}

static ecbem_solver *strip(ecbem_law law, double tolerance, const char *const *names)
{
    static double nodes[NODES];
    ecbem_geometry *geometry;
    ecbem_subdomain *body;
    ecbem_solver *solver;
    must(ecbem_geometry_create(&geometry));
    must(ecbem_geometry_begin_body(geometry, "strip"));
    must(ecbem_geometry_add_line(geometry, "glued", 0, 0));
    must(ecbem_geometry_add_line(geometry, NULL, 60, 0));
    must(ecbem_geometry_add_line(geometry, "cut", 70, 0));
    must(ecbem_geometry_add_line(geometry, NULL, 70, DEPTH));
    must(ecbem_geometry_add_line(geometry, NULL, 0, DEPTH));
    must(ecbem_subdomain_create(geometry, "strip", &body));
    must(ecbem_subdomain_set_isotropic(body, 70000, 0.3));
    for (size_t k = 0; k < LOADS; k++) {
        const size_t node = k / 2;
        nodes[node] = (double)node;
        must(ecbem_subdomain_add_varying_condition(body, "cut", (ecbem_condition)(k % 2), hat,
                                                   &nodes[node], names[k]));
    }
    must(ecbem_solver_create(&solver));
    must(ecbem_solver_add_subdomain(solver, body));
    glue_strip(solver, law);
    must(tolerance > 0 ? ecbem_solver_set_tolerance(solver, tolerance) : ECBEM_OK);
    must(ecbem_solver_start(solver));
    ecbem_subdomain_destroy(body);
    ecbem_geometry_destroy(geometry);
    return solver;
}

static void time_tangent(const char *label, ecbem_law law, double tolerance)
{
    static char texts[LOADS][8];
    static double tangent[LOADS * LOADS];
    const char *names[LOADS];
    for (size_t k = 0; k < LOADS; k++) {
        snprintf(texts[k], sizeof texts[k], "%zu", k);
        names[k] = texts[k];
    }
    ecbem_solver *solver = strip(law, tolerance, names);
    double seconds[2] = {0, 0};
    for (size_t step = 1; step <= STEPS; step++) {
        for (size_t k = 0; k < LOADS; k++) {
            must(ecbem_solver_set_amplitude(solver, names[k],
                                            k % 2 == 0 ? 0 : 0.5 * (double)step / STEPS));
        }
        const double start = host_seconds();
        must(ecbem_solver_step(solver, 1.0 / STEPS));
        const double middle = host_seconds();
        must(ecbem_solver_get_tangent(solver, LOADS, names, tangent));
        seconds[0] += middle - start;
        seconds[1] += host_seconds() - middle;
    }
    double length;
    size_t elements;
    must(ecbem_solver_get_debonded_length(solver, STEPS, "joint", &length));
    must(ecbem_solver_get_statistic(solver, ECBEM_STATISTIC_ELEMENTS, &elements));
    printf("%-8s %-13s %4zu elements, %4.1f debonded: a step %8.3f ms, a tangent %7.3f ms, or %.2f "
           "steps\n",
           label, tolerance > 0 ? "to 0.001" : "on one mesh", elements, length,
           1e3 * seconds[0] / STEPS, 1e3 * seconds[1] / STEPS, seconds[1] / seconds[0]);
    ecbem_solver_destroy(solver);
}

typedef struct outcome {
    double seconds;
    size_t count;
    double forces[2 * STEPS + 1];
} outcome;

static outcome run_case(const char *path, bilinear_constants constants, double tolerance,
                        bool is_hosts)
{
    char settings[5][64];
    snprintf(settings[0], sizeof *settings, "adhesives.resin.law=%s",
             is_hosts ? "user" : "bilinear");
    snprintf(settings[1], sizeof *settings, "adhesives.resin.normal_strength=%g",
             constants.strength[0]);
    snprintf(settings[2], sizeof *settings, "adhesives.resin.shear_strength=%g",
             constants.strength[1]);
    snprintf(settings[3], sizeof *settings, "solve.tolerance=%g", tolerance);
    snprintf(settings[4], sizeof *settings, "solve.steps=%d", 2 * STEPS);
    outcome found = {.seconds = -host_seconds()};
    ecbem_solver *solver;
    must(ecbem_case_load(
        path, NULL, 5,
        (const char *[]){settings[0], settings[1], settings[2], settings[3], settings[4]},
        &solver));
    must(ecbem_solver_set_threads(solver, 1));
    must(is_hosts ? ecbem_solver_set_user_law(solver, "joint", bilinear_law, &constants)
                  : ECBEM_OK);
    must(ecbem_case_run(solver, NULL, NULL));
    found.seconds += host_seconds();
    must(ecbem_solver_get_statistic(solver, ECBEM_STATISTIC_STORED_STEPS, &found.count));
    for (size_t step = 0; step < found.count; step++) {
        must(ecbem_solver_get_load_force(solver, step, NULL, &found.forces[step]));
    }
    ecbem_solver_destroy(solver);
    return found;
}

static void time_law(const char *folder, const char *name, bilinear_constants constants,
                     double tolerance)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s.yaml", folder, name);
    outcome both[2];
    double least[2] = {INFINITY, INFINITY};
    for (size_t k = 0; k < 2 * (size_t)REPEATS; k++) {
        both[k % 2] = run_case(path, constants, tolerance, k % 2 == 1);
        least[k % 2] = fmin(least[k % 2], both[k % 2].seconds);
    }
    double peak = 0;
    double difference = 0;
    for (size_t step = 1; step < both[0].count; step++) {
        peak = fmax(peak, fabs(both[0].forces[step]));
        difference = fmax(difference, fabs(both[1].forces[step] - both[0].forces[step]) / peak);
    }
    printf("%s to %-5g: ours %.3f s, and the host's %.2f times that; the forces differ by %.4f%%\n",
           name, tolerance, least[0], least[1] / least[0], 100 * difference);
}

int main(int count, char **arguments)
{
    for (size_t k = 0; k < 2; k++) {
        const double tolerance = k == 0 ? 0.001 : 0;
        time_tangent("elastic", ECBEM_LAW_ELASTIC, tolerance);
        time_tangent("brittle", ECBEM_LAW_BRITTLE, tolerance);
        time_tangent("bilinear", ECBEM_LAW_BILINEAR, tolerance);
    }
    for (size_t k = 0; count > 1 && k < 2; k++) {
        const double tolerance = k == 0 ? 0.001 : 0.01;
        time_law(arguments[1], "dcb",
                 (bilinear_constants){{1e5, 1e5}, {30, 60}, {0.1703, 0.494}, 1.62}, tolerance);
        time_law(arguments[1], "mmb",
                 (bilinear_constants){{1e5, 1e5}, {30, 45}, {0.212, 0.774}, 2.1}, tolerance);
    }
    return EXIT_SUCCESS;
}
