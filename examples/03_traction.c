/* The paper's second example: the strip is clamped on the left, glued from 25 to 225 mm, and pulled
 * by a rising traction. Under a force nothing can stop a crack, so the first damage is total.
 *
 * It writes traction.csv, the force against the displacement of the lower right corner. Then, with
 * slip alone, it writes overshoot-10.csv and overshoot-50.csv: at the last glued node, the shear
 * stress of the boundary elements overshoots the adhesive's law, and less so on a finer mesh. */
#include "paper_strip.h"

enum {
    STEPS = 200
};

static void build(size_t glued_elements, double traction, bool breaks)
{
    begin_strip(25, 200 / (double)glued_elements);
    check(ecbem_subdomain_add_condition(body, "left", ECBEM_CONDITION_UX, 0, NULL));
    check(ecbem_subdomain_add_condition(body, "left", ECBEM_CONDITION_UY, 0, NULL));
    check(ecbem_subdomain_add_condition(body, "grip", ECBEM_CONDITION_TX, traction, NULL));
    end_body();
    glue_strip(true, breaks);
}

static bool is_intact(ecbem_solver *running, size_t step, size_t first_changed, void *last_step)
{
    (void)running;
    (void)first_changed;
    *(size_t *)last_step = step;
    return debonded(step, "joint") == 0;
}

/* The callback stops the run at the first damage. Backtracking has then moved it to an earlier
 * step. */
static void debond(void)
{
    size_t last = 0;
    build(50, 2000, true);
    const ecbem_status status = ecbem_solver_run(solver, 1, STEPS, is_intact, &last);
    check(status == ECBEM_CANCELLED ? ECBEM_OK : status);
    const size_t broken = first_break(last);
    FILE *file = begin_csv("traction.csv", "time,ux,fx,debonded");
    for (size_t step = 0; step <= broken; step++) {
        double force[2];
        check(ecbem_solver_get_edge_force(solver, step, "grip", force));
        fprintf(file, "%g,%g,%g,%g\n", quantity(step, ECBEM_TIME),
                on_underside(step, ECBEM_BOUNDARY_UX, 250), force[0], debonded(step, "joint"));
    }
    end_csv(file);
    printf("damage starts at step %zu, and was found at step %zu\n", broken, last);
    compare("length of the first break", debonded(broken, "joint"), 200, 1e-9);
    end_model();
}

/* Returns the largest excess of the shear stress over the law. */
static double overshoot(size_t glued_elements, const char *path)
{
    build(glued_elements, 800, false);
    check(ecbem_solver_run(solver, 1, STEPS, NULL, NULL));
    FILE *file = begin_csv(path, "sliding,shear_stress,law");
    double excess = 0;
    for (size_t step = 0; step <= STEPS; step++) {
        const double sliding = on_underside(step, ECBEM_BOUNDARY_UX, 225);
        const double stress = -on_underside(step, ECBEM_BOUNDARY_TX, 225);
        const double law = SHEAR_STIFFNESS * fmin(sliding, (YIELD_STRESS + HARDENING * sliding) /
                                                               (SHEAR_STIFFNESS + HARDENING));
        fprintf(file, "%g,%g,%g\n", sliding, stress, law);
        excess = fmax(excess, stress - law);
    }
    end_csv(file);
    printf("overshoot on %zu elements: %.3g MPa\n", glued_elements, excess);
    end_model();
    return excess;
}

int main(void)
{
    debond();
    const double coarse = overshoot(10, "overshoot-10.csv");
    const double fine = overshoot(50, "overshoot-50.csv");
    return fine < coarse ? exit_status : EXIT_FAILURE;
}
