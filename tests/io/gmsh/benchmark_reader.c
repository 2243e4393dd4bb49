/* Time and peak memory of reading 100,000 and 1,000,000 triangles, each in a process of its own. */
#include <ecbem/ecbem.h>
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define PATH "benchmark_reader.msh"

typedef struct cost {
    double seconds;
    double megabytes;
} cost;

/* An annulus of 1,000 times `rings` triangles. */
static bool write_mesh(size_t rings)
{
    const size_t spokes = 500;
    const size_t nodes = spokes * (rings + 1);
    const size_t cells = 2 * spokes * rings;
    FILE *out = fopen(PATH, "w");
    if (out == NULL) {
        return false;
    }
    (void)fprintf(out, "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 %zu 1 %zu\n2 1 0 %zu\n",
                  nodes, nodes, nodes);
    for (size_t i = 1; i <= nodes; i++) {
        (void)fprintf(out, "%zu\n", i);
    }
    for (size_t ring = 0; ring <= rings; ring++) {
        for (size_t spoke = 0; spoke < spokes; spoke++) {
            const double radius = 1 + (double)ring / (double)rings;
            const double angle = 2 * M_PI * (double)spoke / (double)spokes;
            (void)fprintf(out, "%.16g %.16g 0\n", radius * cos(angle), radius * sin(angle));
        }
    }
    (void)fprintf(out, "$EndNodes\n$Elements\n1 %zu 1 %zu\n2 1 2 %zu\n", cells, cells, cells);
    for (size_t a = 1; a <= spokes * rings; a++) {
        const size_t b = a % spokes == 0 ? a + 1 - spokes : a + 1;
        (void)fprintf(out, "%zu %zu %zu %zu\n%zu %zu %zu %zu\n", 2 * a - 1, a, a + spokes, b, 2 * a,
                      b, a + spokes, b + spokes);
    }
    (void)fputs("$EndElements\n", out);
    return fclose(out) == 0;
}

static bool read_mesh(void)
{
    ecbem_geometry *geometry = NULL;
    double area = 0;
    const bool done = ecbem_geometry_create(&geometry) == ECBEM_OK &&
                      ecbem_geometry_read_gmsh(geometry, PATH) == ECBEM_OK &&
                      ecbem_geometry_get_body_area(geometry, "surface-1", &area) == ECBEM_OK;
    (void)fputs(ecbem_geometry_message(geometry), stderr);
    ecbem_geometry_destroy(geometry);
    return done && fabs(area - 750 * sin(M_PI / 250)) < 1e-9;
}

/* Processor time, which other work on the machine disturbs least. */
static bool measure(size_t rings, cost *spent)
{
    if (!write_mesh(rings)) {
        return false;
    }
    const pid_t child = fork();
    if (child == 0) {
        _exit(read_mesh() ? 0 : 1);
    }
    int outcome = 1;
    struct rusage usage = {0};
    const bool done = child > 0 && wait4(child, &outcome, 0, &usage) == child && outcome == 0;
    spent->seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                     1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
    spent->megabytes = (double)usage.ru_maxrss / 1024;
    return remove(PATH) == 0 && done;
}

int main(void)
{
    cost small;
    cost large;
    if (!measure(100, &small) || !measure(1000, &large)) {
        return 1;
    }
    printf("triangles  seconds  peak MB\n");
    printf("  100,000  %7.3f  %7.1f\n", small.seconds, small.megabytes);
    printf("1,000,000  %7.3f  %7.1f\n", large.seconds, large.megabytes);
    printf("    ratio  %7.1f  %7.1f\n", large.seconds / small.seconds,
           large.megabytes / small.megabytes);
    return 0;
}
