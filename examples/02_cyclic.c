/* The paper's first example: the grip moves to and fro, by sin(7 t) times (1, 0.6) mm, on 64 linear
 * elements. The adhesive is (a) elastic, (b) plastic, (c) brittle or (d) both.
 *
 * It writes cyclic-a.csv to cyclic-d.csv: the forces on the grip, the shear stress against the
 * sliding at x = 208.33 mm, and the energies. The first break takes one element in case (c), and
 * six in case (d). */
#include "paper_strip.h"

enum {
    STEPS = 200
};

static const double ELEMENT_SIZE = 225.0 / 27;

static void write_history(const char *path)
{
    FILE *file = begin_csv(path, "time,ux,uy,fx,fy,sliding,shear_stress,debonded,stored_normal,"
                                 "stored_tangential,dissipated_damage,dissipated_slip");
    for (size_t step = 0; step <= STEPS; step++) {
        double u[2];
        double f[2];
        check(ecbem_solver_get_edge_displacement(solver, step, "grip", u));
        check(ecbem_solver_get_edge_force(solver, step, "grip", f));
        fprintf(file, "%g,%g,%g,%g,%g,", quantity(step, ECBEM_TIME), u[0], u[1], f[0], f[1]);
        fprintf(file, "%g,%g,%g,", on_underside(step, ECBEM_BOUNDARY_UX, 208.33),
                -on_underside(step, ECBEM_BOUNDARY_TX, 208.33), debonded(step, "joint"));
        fprintf(file, "%g,%g,%g,%g\n", quantity(step, ECBEM_ENERGY_ADHESIVE_NORMAL),
                quantity(step, ECBEM_ENERGY_ADHESIVE_TANGENTIAL),
                quantity(step, ECBEM_ENERGY_DISSIPATED_DAMAGE),
                quantity(step, ECBEM_ENERGY_DISSIPATED_SLIP));
    }
    end_csv(file);
}

/* Returns the number of elements that the first break takes. */
static double solve(const char *path, bool yields, bool breaks)
{
    begin_strip(0, ELEMENT_SIZE);
    check(ecbem_subdomain_add_condition(body, "grip", ECBEM_CONDITION_UX, 1, "shaker"));
    check(ecbem_subdomain_add_condition(body, "grip", ECBEM_CONDITION_UY, 0.6, "shaker"));
    end_body();
    glue_strip(yields, breaks);
    check(ecbem_solver_set_sine_history(solver, "shaker", 7));
    check(ecbem_solver_run(solver, 1, STEPS, NULL, NULL));
    write_history(path);
    const double elements = debonded(first_break(STEPS), "joint") / ELEMENT_SIZE;
    end_model();
    return elements;
}

int main(void)
{
    solve("cyclic-a.csv", false, false);
    solve("cyclic-b.csv", true, false);
    compare("elements in the first break of (c)", solve("cyclic-c.csv", false, true), 1, 0.01);
    /* The paper gives no time step, which is worth one element. */
    compare("elements in the first break of (d)", solve("cyclic-d.csv", true, true), 6, 1.01);
    return exit_status;
}
