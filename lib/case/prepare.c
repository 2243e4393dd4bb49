/* The checks that need the whole model. Each spares a run that would fail later. */

/* First, since the types of a case would be shadowed by arguments in the solver's headers. */
#include "results/recovery.h"

#include "case/case_file.h"

static void check_probe(case_file *problem, const probe *spot, const node *entry)
{
    ecbem_solver *solver = problem->record.solver;
    const char *holder = NULL;
    if (ecbem_solver_find_body(solver, spot->point, &holder) != ECBEM_OK || holder == NULL) {
        refuse(&problem->file, entry,
               "the point (%.12g, %.12g) is outside every body; move it inside one, or onto a "
               "boundary",
               spot->point[0], spot->point[1]);
    } else if (spot->body != NULL &&
               require_point_in_body(solver, spot->body, spot->point) != ECBEM_OK) {
        refuse(&problem->file, entry, "%s; name body '%s', which holds the point",
               ecbem_solver_message(solver), holder);
    }
}

/* Fails with the solver's own status and message, at `value`. */
static void check_value(case_file *problem, const node *value, ecbem_status status)
{
    case_relay_status(&problem->file, value, status, ecbem_solver_message(problem->record.solver));
}

static void check_schedule(case_file *problem)
{
    const schedule *plan = &problem->record.plan;
    const node *solve = node_field(problem->file.root, "solve");
    const node *times = node_field(solve, "times");
    message *why = solver_why(problem->record.solver);
    if (plan->steps == 0 && !description_adapts(&problem->record.solver->given)) {
        refuse(&problem->file, solve != NULL ? solve : problem->file.root,
               "the paper's discretisation chooses no steps; give solve.steps or solve.times");
    }
    if (times == NULL) {
        check_value(problem, node_field(solve, "end"),
                    require_positive(why, "the end time", plan->end));
    }
    for (size_t i = 0; times != NULL && i < plan->steps; i++) {
        const double time_step = schedule_time(plan, i + 1) - schedule_time(plan, i);
        check_value(problem, times->items[i], require_positive(why, "the time step", time_step));
    }
    check_value(problem, times != NULL ? times : node_field(solve, "steps"),
                model_require_room(problem->record.solver->solved.meshed, plan->steps + 1, why));
}

static void check_operators(case_file *problem)
{
    const node *value = node_field(node_field(problem->file.root, "output"), "operators");
    for (size_t i = 0; problem->record.output.operators && i < problem->record.body_count; i++) {
        size_t count = 0;
        check_value(problem, value,
                    ecbem_solver_get_operator_unknowns(problem->record.solver,
                                                       problem->record.bodies[i],
                                                       (ecbem_boundary_part)0, 0, NULL, &count));
    }
}

void case_prepare(case_file *problem)
{
    case_relay_failure(problem, ecbem_solver_prepare(problem->record.solver));
    if (failed(problem->file.why)) {
        return;
    }
    const node *probes = node_field(problem->file.root, "probes");
    for (size_t i = 0; i < problem->record.probe_count; i++) {
        check_probe(problem, &problem->record.probes[i], probes->items[i]);
    }
    check_schedule(problem);
    check_operators(problem);
    case_relay_warnings(problem);
}
