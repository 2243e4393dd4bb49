/* The pull-push strip: on the paper's finest mesh, and on 1,000 quadratic elements against a
 * Cholesky factorisation; and how its cost grows with elements and steps. */
#include "trial.h"
#include "unit.h"

static rig pull_push(rig model, double ux)
{
    rig_body(&model, "strip", 70000, 0.35);
    rig_grip(&model, "grip", ux, 0.6 * ux);
    rig_join(&model, "joint", ECBEM_LAW_PLASTIC_SLIP, "glued", NULL, epoxy(true, true));
    rig_assemble(&model);
    return model;
}

static rig papers_finest(size_t path)
{
    rig model = rig_create();
    rig_draw_strip(&model);
    must(&model, ecbem_geometry_set_discretisation(model.geometry, ECBEM_DISCRETISATION_PAPER));
    must(&model, ecbem_geometry_set_mesh_size(model.geometry, 250.001 / 240));
    must(&model, ecbem_solver_set_scheme(model.solver, ECBEM_SCHEME_ENERGETIC));
    must(&model, ecbem_solver_set_vector_path(model.solver, (ecbem_vector_path)path));
    /* OpenBLAS's threads spin just after a fork, and would blur a second thread's share. */
    must(&model, ecbem_solver_set_threads(model.solver, 1));
    return pull_push(model, 3);
}

static rig quadratic(size_t elements)
{
    rig model = rig_create();
    rig_draw_strip(&model);
    must(&model, ecbem_geometry_set_order(model.geometry, 2));
    must(&model, ecbem_geometry_set_edge_elements(model.geometry, "glued", elements));
    return pull_push(model, 3.6);
}

int main(void)
{
    print_heading();
    const trial scalar = run_trial("paper, scalar", papers_finest, ECBEM_VECTOR_SCALAR, 250, 3);
    const trial vector =
        run_trial("paper, vectorised", papers_finest, ECBEM_VECTOR_AUTOMATIC, 250, 3);
    printf("vectorised assembly is %.1f times as fast\n\n",
           scalar.phases[ECBEM_PHASE_ASSEMBLY] / vector.phases[ECBEM_PHASE_ASSEMBLY]);

    const trial coarse = run_trial("100 glued elements", quadratic, 100, 1000, 3);
    print_growth("ten times the steps", coarse,
                 run_trial("100 glued elements", quadratic, 100, 10000, 3));
    const trial fine = run_trial("1,000 glued elements", quadratic, 1000, 1000, 2);
    print_growth("ten times the elements", coarse, fine);

    const double cholesky = cholesky_seconds();
    printf("a Cholesky factorisation of order %d takes %.3f s, and the 1,000 elements take %.1f of "
           "them\n",
           CHOLESKY_ORDER, cholesky, fine.seconds / cholesky);
    return EXIT_SUCCESS;
}
