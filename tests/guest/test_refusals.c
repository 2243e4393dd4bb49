/* A model that cannot be solved is refused with its cause, before any assembly. One that fails on
 * the way keeps its last good state. */
#include "check.h"
#include "guest/transcript.h"

static size_t statistic(ecbem_solver *solver, ecbem_statistic which)
{
    size_t value;
    assert_ok(ecbem_solver_get_statistic(solver, which, &value));
    return value;
}

static specimen brittle_strip(void)
{
    return specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_LOCAL);
}

static void assert_refuses(ecbem_solver *solver, ecbem_status status, const char *cause,
                           const char *remedy)
{
    assert_int_equal(ecbem_solver_prepare(solver), status);
    assert_int_equal(ecbem_solver_step(solver, 1), status);
    assert_mentions(ecbem_solver_message(solver), cause);
    assert_mentions(ecbem_solver_message(solver), remedy);
    assert_int_equal(statistic(solver, ECBEM_STATISTIC_ASSEMBLIES), 0);
}

static void assert_refused(specimen plan, ecbem_status status, const char *cause,
                           const char *remedy)
{
    ecbem_solver *solver;
    assert_ok(specimen_build(&plan, &solver));
    assert_refuses(solver, status, cause, remedy);
    ecbem_solver_destroy(solver);
}

static void a_crossing_outline(void **state)
{
    (void)state;
    static const double CORNERS[4][2] = {{0, 0}, {2, 2}, {2, 0}, {0, 2}};
    ecbem_geometry *geometry;
    ecbem_subdomain *subdomain;
    assert_ok(ecbem_geometry_create(&geometry));
    assert_ok(ecbem_geometry_begin_body(geometry, "bow"));
    for (size_t k = 0; k < COUNT_OF(CORNERS); k++) {
        assert_ok(ecbem_geometry_add_line(geometry, NULL, CORNERS[k][0], CORNERS[k][1]));
    }
    assert_int_equal(ecbem_subdomain_create(geometry, "bow", &subdomain), ECBEM_ERROR_MODEL);
    assert_mentions(ecbem_geometry_message(geometry), "'bow' crosses or touches itself at (1, 1)");
    ecbem_geometry_destroy(geometry);
}

static void no_body(void **state)
{
    (void)state;
    assert_refused((specimen){.order = 1, .width = 1}, ECBEM_ERROR_MODEL, "no body",
                   "add a subdomain");
}

static void edges_that_do_not_meet(void **state)
{
    (void)state;
    specimen plan = brittle_strip();
    plan.bodies[plan.body_count++] = (body_plan){
        .name = "wedge",
        .outline = "rim",
        .stroke_count = 3,
        .strokes = {{.name = "seat", .from = {0, -0.01}}, {.from = {18, -0.01}}, {.from = {9, -5}}},
        .young = 1};
    plan.bonds[0].second = "seat";
    assert_refused(plan, ECBEM_ERROR_MODEL, "does not meet", "the gap is 0.01");
    plan.bonds[0].second = "sofa";
    assert_refused(plan, ECBEM_ERROR_MODEL, "no edge or body 'sofa'", "seat");
    plan.bonds[0].second = NULL;
    assert_refused(plan, ECBEM_ERROR_MODEL, "nothing holds body 'wedge'", "join it");
}

static void a_body_that_can_turn_about_its_pin(void **state)
{
    (void)state;
    specimen plan = brittle_strip();
    plan.bond_count = 0;
    plan.bodies[0].conditions[0].kind = ECBEM_CONDITION_MEAN_UX;
    plan.bodies[0].conditions[1].kind = ECBEM_CONDITION_MEAN_UY;
    assert_refused(plan, ECBEM_ERROR_MODEL, "nothing holds body 'strip'", "the rotation");
}

static void conflicting_conditions(void **state)
{
    (void)state;
    specimen plan = brittle_strip();
    plan.bodies[0].conditions[2] = (condition_plan){"top", ECBEM_CONDITION_UY, 0, NULL};
    assert_refused(plan, ECBEM_ERROR_MODEL, "conflicting conditions on body 'strip': at (20, 1)",
                   "make them agree");
    plan = brittle_strip();
    plan.lever_edge = "grip";
    plan.lever_factors[1] = 1;
    assert_refused(plan, ECBEM_ERROR_MODEL, "'lever'", "remove one");
    plan.lever_edge = "handle";
    assert_refused(plan, ECBEM_ERROR_MODEL, "'lever'", "no body has an edge named 'handle'");
}

static void methods_that_the_law_rules_out(void **state)
{
    (void)state;
    specimen plan = specimen_strip(ECBEM_LAW_CONTACT, ECBEM_SCHEME_ENERGETIC);
    assert_refused(plan, ECBEM_ERROR_MODEL, "friction has no minimum", "local scheme");
    plan.scheme = ECBEM_SCHEME_LOCAL;
    plan.minimiser = ECBEM_MINIMISER_MPRGP;
    assert_refused(plan, ECBEM_ERROR_MODEL, "friction", "active set");
    plan = specimen_strip(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_ENERGETIC);
    plan.bonds[0].parameters[ECBEM_FRACTURE_ENERGY_2] = 1;
    assert_refused(plan, ECBEM_ERROR_MODEL, "mixity has no minimum", "local scheme");
}

static void too_fine_for_memory(void **state)
{
    (void)state;
    specimen plan = brittle_strip();
    plan.bodies[0].strokes[0].elements = SIZE_MAX;
    assert_refused(plan, ECBEM_ERROR_LIMIT, "'glued'", "elements");
    plan.bodies[0].strokes[0].elements = 0;
    plan.mesh_size = 1e-30;
    assert_refused(plan, ECBEM_ERROR_LIMIT, "'glued'", "elements");
}

static void a_refused_model_can_be_mended(void **state)
{
    (void)state;
    specimen plan = brittle_strip();
    ecbem_solver *solver;
    assert_ok(specimen_build(&plan, &solver));
    assert_ok(ecbem_solver_set_memory_limit(solver, 30000));
    assert_refuses(solver, ECBEM_ERROR_LIMIT, "GB of memory", "larger elements");
    assert_ok(ecbem_solver_set_memory_limit(solver, 1 << 24));
    assert_int_equal(ecbem_solver_run(solver, 1, SIZE_MAX, NULL, NULL), ECBEM_ERROR_LIMIT);
    assert_mentions(ecbem_solver_message(solver), "take fewer steps");
    assert_int_equal(statistic(solver, ECBEM_STATISTIC_ASSEMBLIES), 0);
    assert_ok(ecbem_solver_run(solver, 1, 2, NULL, NULL));
    ecbem_solver_destroy(solver);
}

/* The expected history is that of a solver that never met the load which is too large. */
static void lose_equilibrium(specimen plan, const char *cause)
{
    static transcript notes[2];
    for (size_t k = 0; k < 2; k++) {
        ecbem_solver *solver;
        assert_ok(specimen_build(&plan, &solver));
        assert_ok(ecbem_solver_run(solver, 1, 2, NULL, NULL));
        if (k == 1) {
            assert_ok(ecbem_solver_set_amplitude(solver, NULL, -1000));
            assert_int_equal(ecbem_solver_step(solver, 1), ECBEM_NO_EQUILIBRIUM);
            assert_mentions(ecbem_solver_message(solver), "at time 2");
            assert_mentions(ecbem_solver_message(solver), cause);
            assert_int_equal(statistic(solver, ECBEM_STATISTIC_STORED_STEPS), 3);
        }
        assert_ok(ecbem_solver_set_amplitude(solver, NULL, 1.5));
        assert_ok(ecbem_solver_step(solver, 1));
        notes[k].count = 0;
        assert_ok(transcript_add_history(&notes[k], &plan, solver));
        ecbem_solver_destroy(solver);
    }
    assert_near(transcript_difference(&notes[0], &notes[1]), 0, 1e-8);
}

static void lost_equilibrium_leaves_the_last_good_state(void **state)
{
    (void)state;
    for (ecbem_law law = ECBEM_LAW_BRITTLE; law <= ECBEM_LAW_BILINEAR; law++) {
        for (ecbem_scheme scheme = ECBEM_SCHEME_LOCAL; scheme <= ECBEM_SCHEME_ENERGETIC; scheme++) {
            specimen plan = specimen_strip(law, scheme);
            plan.bodies[0].conditions[0] = (condition_plan){"grip", ECBEM_CONDITION_TX, 10, NULL};
            plan.bodies[0].conditions[1] = (condition_plan){"grip", ECBEM_CONDITION_TY, 1, NULL};
            lose_equilibrium(plan, "nothing holds");
        }
    }
}

/* The bond of length 18 carries 10 in shear, so the grip of height 1 may pull with up to 180. */
static void perfect_plasticity_has_a_limit_load(void **state)
{
    (void)state;
    for (ecbem_space space = ECBEM_SPACE_POINTWISE; space <= ECBEM_SPACE_DISCONTINUOUS_LINEAR;
         space++) {
        specimen plan = specimen_strip(ECBEM_LAW_PLASTIC_SLIP, ECBEM_SCHEME_LOCAL);
        plan.bonds[0].parameters[ECBEM_HARDENING] = 0;
        plan.bonds[0].parameters[ECBEM_FRACTURE_ENERGY] = 0;
        plan.bonds[0].slip_space = space;
        plan.bodies[0].condition_count = 1;
        plan.bodies[0].conditions[0] = (condition_plan){"grip", ECBEM_CONDITION_TX, 180, NULL};
        ecbem_solver *solver;
        assert_ok(specimen_build(&plan, &solver));
        assert_ok(ecbem_solver_step(solver, 0.999));
        assert_int_equal(ecbem_solver_step(solver, 0.002), ECBEM_NO_EQUILIBRIUM);
        ecbem_solver_destroy(solver);
    }
}

static void a_grip_cannot_press_through_the_base(void **state)
{
    (void)state;
    specimen plan = specimen_strip(ECBEM_LAW_ELASTIC, ECBEM_SCHEME_LOCAL);
    plan.bodies[0].strokes[1].name = "glued";
    lose_equilibrium(plan, "press through the faces of interface 'bond' at (20, 0)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crossing_outline),
        cmocka_unit_test(no_body),
        cmocka_unit_test(edges_that_do_not_meet),
        cmocka_unit_test(a_body_that_can_turn_about_its_pin),
        cmocka_unit_test(conflicting_conditions),
        cmocka_unit_test(methods_that_the_law_rules_out),
        cmocka_unit_test(too_fine_for_memory),
        cmocka_unit_test(a_refused_model_can_be_mended),
        cmocka_unit_test(lost_equilibrium_leaves_the_last_good_state),
        cmocka_unit_test(perfect_plasticity_has_a_limit_load),
        cmocka_unit_test(a_grip_cannot_press_through_the_base),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
