/* A law that the library lacks: a viscoelastic adhesive, the standard linear solid. It is a spring
 * beside a Maxwell arm, whose traction q obeys  dq/dt = k dd/dt - q / tau.  Units are N, mm and s.
 *
 * A block on it is pulled at a steady rate. The two in series are such a solid too, which gives the
 * answer. The solver chooses the steps that the law needs. */
#include "tutorial.h"

typedef struct viscoelastic {
    double lasting;  /* the stiffness of the spring */
    double relaxing; /* that of the arm */
    double tau;
} viscoelastic;

/* Each point stores q in opening and in sliding. The update is exact at a steady rate. */
static ecbem_status update(const ecbem_law_points *points, void *context)
{
    const viscoelastic *own = context;
    const double share = points->time_step / own->tau;
    const double decay = exp(-share);
    const double arm = own->relaxing * (share > 0 ? -expm1(-share) / share : 1);
    for (size_t i = 0; i < points->count; i++) {
        points->stored_energy[i] = 0;
        for (size_t k = 2 * i; k < 2 * i + 2; k++) {
            const double d = points->separation[k];
            const double q = decay * points->state[k] + arm * (d - points->old_separation[k]);
            points->state[k] = q;
            points->traction[k] = own->lasting * d + q;
            points->stored_energy[i] += (own->lasting * d * d + q * q / own->relaxing) / 2;
        }
        points->tangent[4 * i] = points->tangent[4 * i + 3] = own->lasting + arm;
    }
    return ECBEM_OK;
}

static void build(viscoelastic *layer)
{
    const double stiffness = layer->lasting + layer->relaxing;
    begin_model();
    check(ecbem_solver_set_tolerance(solver, 0.001));
    check(ecbem_geometry_begin_body(geometry, "block"));
    check(ecbem_geometry_add_line(geometry, "sole", 0, 0));
    check(ecbem_geometry_add_line(geometry, NULL, 10, 0));
    check(ecbem_geometry_add_line(geometry, "grip", 10, 20));
    check(ecbem_geometry_add_line(geometry, NULL, 0, 20));
    begin_body("block", 70000, 0);
    check(ecbem_subdomain_add_condition(body, "grip", ECBEM_CONDITION_UY, 0.01, NULL));
    end_body();
    /* These stiffnesses only size the mesh. */
    check(ecbem_interfaces_add(glue, "joint", ECBEM_LAW_USER, "sole", NULL));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_NORMAL_STIFFNESS, stiffness));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_TANGENTIAL_STIFFNESS, stiffness));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_STATE_COUNT, 2));
    check(ecbem_solver_set_interfaces(solver, glue));
    check(ecbem_solver_set_user_law(solver, "joint", update, layer));
}

int main(void)
{
    viscoelastic layer = {.lasting = 1000, .relaxing = 4000, .tau = 0.2};
    build(&layer);
    check(ecbem_solver_run(solver, 1, 4, NULL, NULL));

    const double block = 70000 / 20.0;
    const double slow = 1 / (1 / block + 1 / layer.lasting);
    const double fast = 1 / (1 / block + 1 / (layer.lasting + layer.relaxing));
    const double tau = layer.tau * (1 + layer.relaxing / (block + layer.lasting));
    for (size_t step = 1; step <= 4; step++) {
        const double time = quantity(step, ECBEM_TIME);
        const double exact = 10 * 0.01 * (slow * time - (fast - slow) * tau * expm1(-time / tau));
        double force[2];
        check(ecbem_solver_get_edge_force(solver, step, "grip", force));
        compare("force", force[1], exact, 0.001 * exact);
    }
    end_model();
    return exit_status;
}
