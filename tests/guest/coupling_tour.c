#include "guest/host_laws.h"
#include "guest/tour.h"

enum {
    CHECKPOINT_ROOM = 1 << 16
};

static const char *const LOADS[] = {NULL, "press"};

static ecbem_status read_superelement(ecbem_solver *solver, transcript *notes)
{
    double *values = transcript_extend(notes, KIND_FORCE, 7);
    const char *name;
    size_t count;
    PERSIST(ecbem_solver_get_load_name(solver, 1, &name));
    PERSIST(ecbem_solver_get_load_force(solver, 1, name, &values[0]));
    PERSIST(ecbem_solver_get_edge_moment(solver, 1, "grip", &values[1], &values[2]));
    PERSIST(ecbem_solver_get_tangent(solver, 2, LOADS, &values[3]));
    /* One load is solved by iteration. */
    values = transcript_extend(notes, KIND_FORCE, 1);
    PERSIST(ecbem_solver_get_tangent(solver, 1, LOADS, values));
    PERSIST(ecbem_solver_get_warning_count(solver, &count));
    return ECBEM_OK;
}

/* Each point stores its last opening. */
static ecbem_status remembering_law(const ecbem_law_points *points, void *context)
{
    for (size_t i = 0; i < points->count; i++) {
        points->state[i] = points->separation[2 * i];
    }
    return bilinear_law(points, context);
}

static ecbem_status couple(ecbem_solver *solvers[3], transcript *notes)
{
    static unsigned char bytes[CHECKPOINT_ROOM];
    specimen plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
    PASS_UP(specimen_build(&plan, &solvers[0]));
    PERSIST(ecbem_solver_step(solvers[0], 0.75));
    PASS_UP(read_superelement(solvers[0], notes));

    plan = specimen_strip(ECBEM_LAW_BILINEAR, ECBEM_SCHEME_LOCAL);
    plan.bonds[0].law = ECBEM_LAW_USER;
    plan.bonds[0].parameters[ECBEM_STATE_COUNT] = 1;
    plan.bodies[0].strokes[0].elements = 10;
    bilinear_constants constants = bilinear_constants_of(plan.bonds[0].parameters);
    size_t count;
    PASS_UP(specimen_build(&plan, &solvers[1]));
    PERSIST(ecbem_solver_set_user_law(solvers[1], "bond", remembering_law, &constants));
    PERSIST(ecbem_solver_step(solvers[1], 0.5));
    PERSIST(ecbem_solver_copy(solvers[1], &solvers[2]));
    PERSIST(ecbem_solver_save_bytes(solvers[2], sizeof bytes, bytes, &count));
    PERSIST(ecbem_solver_restore_bytes(solvers[1], count, bytes));
    PASS_UP(read_superelement(solvers[2], notes));
    PERSIST(ecbem_solver_get_step_interface_size(solvers[1], 1, "bond", &count));
    double *openings = transcript_extend(notes, KIND_DISPLACEMENT, count);
    PERSIST(ecbem_solver_get_law_state(solvers[1], 1, "bond", 0, count, openings));
    return ECBEM_OK;
}

ecbem_status tour_coupling(transcript *notes, const char *stem)
{
    (void)stem;
    ecbem_solver *solvers[3] = {NULL, NULL, NULL};
    const ecbem_status status = couple(solvers, notes);
    for (size_t k = 0; k < 3; k++) {
        ecbem_solver_destroy(solvers[k]);
    }
    return status;
}
