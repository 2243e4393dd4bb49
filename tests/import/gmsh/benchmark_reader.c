/* Time and peak memory of reading 100,000 and 1,000,000 triangles, from a Gmsh mesh and from an
 * Abaqus deck, each in a process of its own. */
#include <ecbem/ecbem.h>
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct cost {
    double seconds;
    double megabytes;
} cost;

enum {
    SPOKES = 500
};

static void write_nodes(FILE *out, bool is_deck, size_t rings)
{
    for (size_t i = 0; i < SPOKES * (rings + 1); i++) {
        const size_t ring = i / SPOKES;
        const double radius = 1 + (double)ring / (double)rings;
        const double angle = 2 * M_PI * (double)(i % SPOKES) / SPOKES;
        if (is_deck) {
            (void)fprintf(out, "%zu, ", i + 1);
        }
        (void)fprintf(out, is_deck ? "%.16g, %.16g\n" : "%.16g %.16g 0\n", radius * cos(angle),
                      radius * sin(angle));
    }
}

/* An annulus of 1,000 times `rings` triangles. */
static void write_mesh(FILE *out, bool is_deck, size_t rings)
{
    const size_t nodes = SPOKES * (rings + 1);
    const size_t cells = 2 * rings * SPOKES;
    (void)fprintf(out,
                  is_deck
                      ? "*NODE\n"
                      : "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 %zu 1 %zu\n2 1 0 %zu\n",
                  nodes, nodes, nodes);
    for (size_t i = 1; !is_deck && i <= nodes; i++) {
        (void)fprintf(out, "%zu\n", i);
    }
    write_nodes(out, is_deck, rings);
    (void)fprintf(out,
                  is_deck ? "*ELEMENT, TYPE=CPE3, ELSET=surface-1\n"
                          : "$EndNodes\n$Elements\n1 %zu 1 %zu\n2 1 2 %zu\n",
                  cells, cells, cells);
    for (size_t a = 1; a <= SPOKES * rings; a++) {
        const size_t b = a % SPOKES == 0 ? a + 1 - SPOKES : a + 1;
        (void)fprintf(out,
                      is_deck ? "%zu, %zu, %zu, %zu\n%zu, %zu, %zu, %zu\n"
                              : "%zu %zu %zu %zu\n%zu %zu %zu %zu\n",
                      2 * a - 1, a, a + SPOKES, b, 2 * a, b, a + SPOKES, b + SPOKES);
    }
    (void)fputs(is_deck ? "" : "$EndElements\n", out);
}

static bool read_mesh(const char *path)
{
    ecbem_geometry *geometry = NULL;
    double area = 0;
    const bool done = ecbem_geometry_create(&geometry) == ECBEM_OK &&
                      ecbem_geometry_read_mesh(geometry, path) == ECBEM_OK &&
                      ecbem_geometry_get_body_area(geometry, "surface-1", &area) == ECBEM_OK;
    (void)fputs(ecbem_geometry_message(geometry), stderr);
    ecbem_geometry_destroy(geometry);
    return done && fabs(area - 750 * sin(M_PI / 250)) < 1e-9;
}

/* Processor time, which other work on the machine disturbs least. */
static bool measure(bool is_deck, size_t rings, cost *spent)
{
    const char *path = is_deck ? "benchmark_reader.inp" : "benchmark_reader.msh";
    FILE *out = fopen(path, "w");
    if (out == NULL) {
        return false;
    }
    write_mesh(out, is_deck, rings);
    if (fclose(out) != 0) {
        return false;
    }
    const pid_t child = fork();
    if (child == 0) {
        _exit(read_mesh(path) ? 0 : 1);
    }
    int outcome = 1;
    struct rusage usage = {0};
    const bool done = child > 0 && wait4(child, &outcome, 0, &usage) == child && outcome == 0;
    spent->seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                     1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
    spent->megabytes = (double)usage.ru_maxrss / 1024;
    return remove(path) == 0 && done;
}

static bool compare_sizes(bool is_deck)
{
    cost small;
    cost large;
    if (!measure(is_deck, 100, &small) || !measure(is_deck, 1000, &large)) {
        return false;
    }
    printf("triangles  seconds  peak MB  in a %s\n", is_deck ? "deck" : "Gmsh mesh");
    printf("  100,000  %7.3f  %7.1f\n", small.seconds, small.megabytes);
    printf("1,000,000  %7.3f  %7.1f\n", large.seconds, large.megabytes);
    printf("    ratio  %7.1f  %7.1f\n", large.seconds / small.seconds,
           large.megabytes / small.megabytes);
    return true;
}

int main(void)
{
    return compare_sizes(false) && compare_sizes(true) ? 0 : 1;
}
