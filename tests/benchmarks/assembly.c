/* Times assembly on the paper's strip: the widest vectors against the scalar build, and two threads
 * against one. Each figure is the best of several turns, and the turns alternate. */
#include "bem/assembly.h"
#include "bem/specimen.h"
#include "core/host.h"

#include <stdio.h>

enum {
    SCALAR,
    VECTOR,
    THREADED,
    VARIANTS,
    TURNS = 15
};

/* Of 42 elements times the density. */
static ecbem_geometry *strip(void)
{
    ecbem_geometry *geometry = new_body("body");
    LOOP(geometry, PLAIN, {{0, 0}, "port", .elements = 18}, {{225, 0}, .elements = 2},
         {{250, 0}, "grip"}, {{250, 12.5}, .elements = 20}, {{0, 12.5}});
    return geometry;
}

static double seconds_to_assemble(specimen *made, assembly_options options)
{
    assembly job = {0};
    const double start = host_seconds();
    assert_ok(assembly_prepare(&made->problem, &job, &made->why));
    assert_ok(assembly_run(1, &job, options, &made->why));
    const double seconds = host_seconds() - start;
    arena_free(&job.pool);
    return seconds;
}

static void time_assembly(size_t order, size_t density, bool isotropic)
{
    static const char *const orders[] = {"paper", "1", "2", "3"};
    static const assembly_options variants[VARIANTS] = {
        {1, ECBEM_VECTOR_SCALAR}, {1, ECBEM_VECTOR_AUTOMATIC}, {2, ECBEM_VECTOR_AUTOMATIC}};
    specimen made = {order, density, isotropic ? aluminium() : carbon(0.5)};
    specimen_begin(&made, strip());
    specimen_clamp(&made, "grip");
    assert_ok(specimen_pose(&made));
    double best[VARIANTS] = {INFINITY, INFINITY, INFINITY};
    for (size_t turn = 0; turn < (size_t)TURNS * VARIANTS; turn++) {
        const size_t k = turn % VARIANTS;
        best[k] = fmin(best[k], seconds_to_assemble(&made, variants[k]));
    }
    assert_ok(specimen_condense(&made));
    printf("| %s | %s | %zu | %.1f | %.1f | %.1f | %.0f |\n",
           isotropic ? "isotropic" : "orthotropic", orders[order], made.mesh.element_count,
           1e3 * best[VECTOR], best[SCALAR] / best[VECTOR], best[VECTOR] / best[THREADED],
           1e3 * made.record.condensation_seconds);
    specimen_end(&made);
}

int main(void)
{
    printf("| material | order | elements | assembly, ms | against scalar | on two threads "
           "| condensation, ms |\n| --- | --- | --- | --- | --- | --- | --- |\n");
    for (size_t i = 0; i < 2; i++) {
        time_assembly(0, 12, i == 0);
        time_assembly(2, 12, i == 0);
        time_assembly(3, 4, i == 0);
    }
    return 0;
}
