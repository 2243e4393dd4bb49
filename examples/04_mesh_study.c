/* The paper's third example: the pull-push test, with the grip at t (0.6, 0.36) mm.
 *
 * It writes the tractions at a grip displacement of 0.28 mm on 54, 108 and 216 glued elements, as
 * tractions-54.csv and so on, and their energies as mesh-study.csv. Then it debonds the coarsest
 * mesh, and writes pull-push.csv and the state of the joint at each step, pull-push-joint.csv. The
 * first break takes about eleven elements, and the rest goes at once near t = 1. */
#include "paper_strip.h"

enum {
    STEPS = 250,
    MOST_POINTS = 2 * 216
};

static void build(size_t glued_elements)
{
    begin_strip(0, 225 / (double)glued_elements);
    check(ecbem_subdomain_add_condition(body, "grip", ECBEM_CONDITION_UX, 0.6, NULL));
    check(ecbem_subdomain_add_condition(body, "grip", ECBEM_CONDITION_UY, 0.36, NULL));
    end_body();
    glue_strip(true, true);
}

/* One row for each point of the joint. */
static void write_joint(FILE *file, size_t step)
{
    static const ecbem_interface_field FIELDS[] = {ECBEM_INTERFACE_X,
                                                   ECBEM_INTERFACE_NORMAL_TRACTION,
                                                   ECBEM_INTERFACE_SHEAR_TRACTION,
                                                   ECBEM_INTERFACE_ADHESIVE_NORMAL_TRACTION,
                                                   ECBEM_INTERFACE_ADHESIVE_SHEAR_TRACTION,
                                                   ECBEM_INTERFACE_DAMAGE,
                                                   ECBEM_INTERFACE_PLASTIC_SLIP,
                                                   ECBEM_INTERFACE_MIXITY_ENERGY};
    enum {
        COLUMNS = sizeof FIELDS / sizeof *FIELDS
    };
    double values[COLUMNS][MOST_POINTS];
    size_t count;
    check(ecbem_solver_get_interface_size(solver, "joint", &count));
    for (size_t column = 0; column < COLUMNS; column++) {
        check(ecbem_solver_get_interface_field(solver, step, "joint", FIELDS[column], MOST_POINTS,
                                               values[column]));
    }
    for (size_t k = 0; k < count; k++) {
        fprintf(file, "%g", quantity(step, ECBEM_TIME));
        for (size_t column = 0; column < COLUMNS; column++) {
            fprintf(file, ",%g", values[column][k]);
        }
        fputc('\n', file);
    }
}

static FILE *begin_joint_csv(const char *path)
{
    return begin_csv(
        path, "time,x,normal,shear,adhesive_normal,adhesive_shear,damage,plastic_slip,mixity");
}

static void study(size_t glued_elements, const char *path, FILE *summary)
{
    const size_t steps = 20;
    build(glued_elements);
    check(ecbem_solver_run(solver, 0.28 / 0.6, steps, NULL, NULL));
    FILE *file = begin_joint_csv(path);
    write_joint(file, steps);
    end_csv(file);
    fprintf(summary, "%zu,%g,%g,%g\n", glued_elements, quantity(steps, ECBEM_ENERGY_BULK),
            quantity(steps, ECBEM_ENERGY_TOTAL), -on_underside(steps, ECBEM_BOUNDARY_TY, 225));
    compare("debonded at 0.28 mm", debonded(steps, "joint"), 0, 0);
    end_model();
}

static void write_energies(FILE *file, size_t step)
{
    double force[2];
    check(ecbem_solver_get_edge_force(solver, step, "grip", force));
    const double adhesive = quantity(step, ECBEM_ENERGY_ADHESIVE_NORMAL) +
                            quantity(step, ECBEM_ENERGY_ADHESIVE_TANGENTIAL) +
                            quantity(step, ECBEM_ENERGY_HARDENING);
    const double dissipated = quantity(step, ECBEM_ENERGY_DISSIPATED_DAMAGE) +
                              quantity(step, ECBEM_ENERGY_DISSIPATED_SLIP);
    fprintf(file, "%g,%g,%g,%g,", quantity(step, ECBEM_TIME), force[0], force[1],
            debonded(step, "joint"));
    fprintf(file, "%g,%g,%g,%g,%g,%g\n", quantity(step, ECBEM_ENERGY_BULK), adhesive, dissipated,
            quantity(step, ECBEM_ENERGY_LOWER_ESTIMATE), quantity(step, ECBEM_ENERGY_TOTAL),
            quantity(step, ECBEM_ENERGY_UPPER_ESTIMATE));
}

/* The run must go on until alternate minimisation has broken everything. Only then does
 * backtracking find that the collapse was cheaper at a much earlier time. */
static void debond(void)
{
    build(54);
    check(ecbem_solver_run(solver, 5, STEPS, NULL, NULL));
    FILE *energies = begin_csv("pull-push.csv",
                               "time,fx,fy,debonded,bulk,adhesive,dissipated,lower,total,upper");
    FILE *joint = begin_joint_csv("pull-push-joint.csv");
    size_t step = 0;
    for (; step < STEPS && (step == 0 || debonded(step - 1, "joint") < 224); step++) {
        write_energies(energies, step);
        write_joint(joint, step);
    }
    end_csv(energies);
    end_csv(joint);
    printf("debonding is complete at time %g\n", quantity(step - 1, ECBEM_TIME));
    /* The paper gives no time step, which is worth one element. */
    compare("elements in the first break", debonded(first_break(STEPS), "joint") * 54 / 225, 11,
            1.01);
    end_model();
}

int main(void)
{
    FILE *summary = begin_csv("mesh-study.csv", "elements,bulk,total,peak_normal_traction");
    study(54, "tractions-54.csv", summary);
    study(108, "tractions-108.csv", summary);
    study(216, "tractions-216.csv", summary);
    end_csv(summary);
    debond();
    return exit_status;
}
