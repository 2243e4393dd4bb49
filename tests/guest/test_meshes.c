/* Reading steps whose mesh has been replaced. Each value is compared with the same quantity read
 * in another way: while its mesh was the present one, at a point, or from equilibrium. */
#include "check.h"
#include "guest/transcript.h"
#include "results/recovery.h"

enum {
    STEPS = 8,
    ROOM = 1 << 13
};

typedef struct profile {
    size_t count;
    double at[ROOM];
} profile;

static const ecbem_law GLUES[] = {ECBEM_LAW_BRITTLE, ECBEM_LAW_PLASTIC_SLIP, ECBEM_LAW_BILINEAR};

static specimen plans[COUNT_OF(GLUES)];
static ecbem_solver *solvers[COUNT_OF(GLUES)];
/* What each step gave as it was accepted. */
static transcript accepted[COUNT_OF(GLUES)];

static size_t statistic(ecbem_solver *solver, ecbem_statistic which)
{
    size_t value;
    assert_ok(ecbem_solver_get_statistic(solver, which, &value));
    return value;
}

static void read_interface(ecbem_solver *solver, size_t step, bool is_own,
                           ecbem_interface_field field, profile *found)
{
    assert_ok(is_own ? ecbem_solver_get_step_interface_size(solver, step, "bond", &found->count)
                     : ecbem_solver_get_interface_size(solver, "bond", &found->count));
    assert_between(found->count, 1, ROOM);
    assert_ok((is_own ? ecbem_solver_get_step_interface_field : ecbem_solver_get_interface_field)(
        solver, step, "bond", field, found->count, found->at));
}

static void read_boundary(ecbem_solver *solver, size_t step, bool is_own,
                          ecbem_boundary_field field, profile *found)
{
    assert_ok(is_own ? ecbem_solver_get_step_boundary_size(solver, step, "strip", &found->count)
                     : ecbem_solver_get_boundary_size(solver, "strip", &found->count));
    assert_between(found->count, 1, ROOM);
    assert_ok((is_own ? ecbem_solver_get_step_boundary_field : ecbem_solver_get_boundary_field)(
        solver, step, "strip", field, found->count, found->at));
}

static void add_profile(transcript *notes, const profile *found)
{
    memcpy(transcript_extend(notes, KIND_STRESS, found->count), found->at,
           found->count * sizeof(double));
}

static void add_step(transcript *notes, ecbem_solver *solver, size_t step, bool is_own)
{
    static profile found;
    size_t tips;
    for (ecbem_interface_field field = 0; field <= ECBEM_INTERFACE_MIXITY_TRACTION; field++) {
        read_interface(solver, step, is_own, field, &found);
        add_profile(notes, &found);
    }
    for (ecbem_boundary_field field = 0; field <= ECBEM_BOUNDARY_INNER; field++) {
        read_boundary(solver, step, is_own, field, &found);
        add_profile(notes, &found);
    }
    assert_ok(
        ecbem_solver_get_edge_force(solver, step, "grip", transcript_extend(notes, KIND_FORCE, 2)));
    assert_ok(ecbem_solver_get_debonded_length(solver, step, "bond",
                                               transcript_extend(notes, KIND_LENGTH, 1)));
    assert_ok(ecbem_solver_sample(solver, step, NULL, 1, (const double[]){15, 0.3}, NULL,
                                  transcript_extend(notes, KIND_STRESS, 3)));
    assert_ok(ecbem_solver_get_tip_count(solver, step, "bond", &tips));
    assert_ok(ecbem_solver_get_tip_field(solver, step, "bond", ECBEM_TIP_X, tips,
                                         transcript_extend(notes, KIND_LENGTH, tips)));
}

static ecbem_solver *build(specimen *plan)
{
    ecbem_solver *solver;
    assert_ok(specimen_build(plan, &solver));
    assert_ok(ecbem_solver_set_tolerance(solver, 0.002));
    return solver;
}

static int solve_strips(void **state)
{
    (void)state;
    for (size_t k = 0; k < COUNT_OF(GLUES); k++) {
        plans[k] = specimen_automatic(GLUES[k]);
        solvers[k] = build(&plans[k]);
        for (size_t step = 1; step <= STEPS; step++) {
            assert_ok(ecbem_solver_step(solvers[k], 1.0 / STEPS));
            add_step(&accepted[k], solvers[k], step, false);
        }
        assert_true(statistic(solvers[k], ECBEM_STATISTIC_MESHES) > 2);
    }
    return 0;
}

static int destroy_strips(void **state)
{
    (void)state;
    for (size_t k = 0; k < COUNT_OF(GLUES); k++) {
        ecbem_solver_destroy(solvers[k]);
    }
    return 0;
}

static void assert_as_accepted(ecbem_solver *solver, const transcript *expected)
{
    static transcript found;
    found.count = 0;
    for (size_t step = 1; step <= STEPS; step++) {
        add_step(&found, solver, step, true);
    }
    assert_near(transcript_difference(expected, &found), 0, 0);
}

static void a_step_stays_as_it_was_accepted(void **state)
{
    (void)state;
    for (size_t k = 0; k < COUNT_OF(GLUES); k++) {
        assert_as_accepted(solvers[k], &accepted[k]);
    }
}

static void a_checkpoint_keeps_every_mesh_and_the_counts(void **state)
{
    (void)state;
    for (size_t k = 0; k < COUNT_OF(GLUES); k++) {
        ecbem_solver *heir = build(&plans[k]);
        assert_ok(ecbem_solver_save(solvers[k], "meshes.checkpoint"));
        assert_ok(ecbem_solver_restore(heir, "meshes.checkpoint"));
        assert_as_accepted(heir, &accepted[k]);
        for (ecbem_statistic which = ECBEM_STATISTIC_INNER_STEPS;
             which <= ECBEM_STATISTIC_REJECTED_STEPS; which++) {
            assert_int_equal(statistic(heir, which), statistic(solvers[k], which));
        }
        ecbem_solver_destroy(heir);
    }
}

typedef struct overview {
    double integral;
    double least;
    double greatest;
} overview;

static overview survey(ecbem_solver *solver, size_t step, bool is_own, ecbem_interface_field field)
{
    static profile weights;
    static profile values;
    overview found = {0, INFINITY, -INFINITY};
    read_interface(solver, step, is_own, ECBEM_INTERFACE_WEIGHT, &weights);
    read_interface(solver, step, is_own, field, &values);
    for (size_t i = 0; i < values.count; i++) {
        found.integral += weights.at[i] * values.at[i];
        found.least = fmin(found.least, values.at[i]);
        found.greatest = fmax(found.greatest, values.at[i]);
    }
    return found;
}

static void resampling_keeps_integrals_and_ranges(void **state)
{
    (void)state;
    for (size_t k = 0; k < COUNT_OF(GLUES) * STEPS; k++) {
        for (ecbem_interface_field field = ECBEM_INTERFACE_NORMAL_TRACTION;
             field <= ECBEM_INTERFACE_MIXITY_TRACTION; field++) {
            const overview own = survey(solvers[k / STEPS], k % STEPS, true, field);
            const overview present = survey(solvers[k / STEPS], k % STEPS, false, field);
            assert_near(present.integral, own.integral, 1e-8 * (own.greatest - own.least));
            assert_true(present.least >= own.least && present.greatest <= own.greatest);
        }
    }
}

/* Only the grip and the adhesive act along x. The width is 3. */
static void resampled_tractions_balance_the_grip(void **state)
{
    (void)state;
    for (size_t k = 0; k < COUNT_OF(GLUES) * STEPS; k++) {
        double force[2];
        assert_ok(ecbem_solver_get_edge_force(solvers[k / STEPS], 1 + k % STEPS, "grip", force));
        const overview shear =
            survey(solvers[k / STEPS], 1 + k % STEPS, false, ECBEM_INTERFACE_SHEAR_TRACTION);
        assert_relative(3 * shear.integral, force[0], 1e-5);
    }
}

/* The columns are x, y and the displacements, of which the second is raised to `least`. They agree
 * to a millionth of the grip's motion. */
static void assert_displacements(ecbem_solver *solver, size_t step, const profile columns[4],
                                 double least)
{
    for (size_t i = 0; i < columns[0].count; i++) {
        const double where[2] = {columns[0].at[i], columns[1].at[i]};
        double moved[2];
        assert_ok(ecbem_solver_sample(solver, step, NULL, 1, where, moved, NULL));
        assert_near(columns[2].at[i], moved[0], 2.5e-7);
        assert_near(columns[3].at[i], fmax(moved[1], least), 2.5e-7);
    }
}

/* On a rigid base the separation is the displacement. */
static void resampled_displacements_are_those_at_the_points(void **state)
{
    (void)state;
    static const ecbem_interface_field FIELDS[] = {
        ECBEM_INTERFACE_X, ECBEM_INTERFACE_Y, ECBEM_INTERFACE_SLIDING, ECBEM_INTERFACE_OPENING};
    static profile columns[4];
    for (size_t k = 0; k < COUNT_OF(GLUES) * STEPS; k++) {
        ecbem_solver *solver = solvers[k / STEPS];
        for (ecbem_boundary_field field = 0; field <= ECBEM_BOUNDARY_UY; field++) {
            read_boundary(solver, k % STEPS, false, field, &columns[field]);
        }
        assert_displacements(solver, k % STEPS, columns, -INFINITY);
        for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
            read_interface(solver, k % STEPS, false, FIELDS[i], &columns[i]);
        }
        assert_displacements(solver, k % STEPS, columns, 0);
        read_boundary(solver, k % STEPS, false, ECBEM_BOUNDARY_DAMAGE, &columns[0]);
        for (size_t i = 0; i < columns[0].count; i++) {
            assert_between(columns[0].at[i] == -1 ? 0 : columns[0].at[i], 0, 1);
        }
    }
}

/* A picture samples all steps at once. It has eleven bands, and may err by a tenth of one.
 */
static void steps_sampled_together_agree_with_each_alone(void **state)
{
    (void)state;
    static const size_t ALL[STEPS] = {1, 2, 3, 4, 5, 6, 7, 8};
    for (size_t k = 0; k < COUNT_OF(GLUES) * 19; k++) {
        const double where[2] = {(double)(1 + k % 19), 0.25};
        double together[3 * STEPS];
        double alone[3 * STEPS];
        assert_ok(sample_part(solvers[k / 19], STEPS, ALL, 0, 1, where,
                              (sample_room){.stresses = together}));
        for (size_t i = 0; i < STEPS; i++) {
            assert_ok(
                ecbem_solver_sample(solvers[k / 19], ALL[i], NULL, 1, where, NULL, alone + 3 * i));
        }
        for (size_t i = 0; i < COUNT_OF(alone); i++) {
            assert_near(together[i], alone[i], 0.01 * dense_largest(COUNT_OF(alone), alone));
        }
    }
}

static size_t inner_step(ecbem_solver *solver, size_t index)
{
    size_t step;
    assert_ok(ecbem_solver_get_inner_step(solver, index, &step));
    return step;
}

static void the_peak_is_the_largest_force_on_any_mesh(void **state)
{
    (void)state;
    for (size_t k = 0; k < COUNT_OF(GLUES); k++) {
        double largest = 0;
        double peak[3];
        for (size_t index = statistic(solvers[k], ECBEM_STATISTIC_INNER_STEPS); index-- > 0;) {
            double force[2];
            assert_ok(ecbem_solver_get_edge_force(solvers[k], inner_step(solvers[k], index), "grip",
                                                  force));
            largest = fmax(largest, force[1]);
        }
        assert_ok(
            ecbem_solver_get_edge_peak(solvers[k], "grip", ECBEM_AXIS_Y, peak, peak + 1, peak + 2));
        assert_relative(peak[1], largest, 1e-9);
    }
}

/* That of the first step whose debonded length exceeds that of step 0 by more than rounding. */
static double time_of_growth(ecbem_solver *solver)
{
    double initial;
    assert_ok(ecbem_solver_get_debonded_length(solver, 0, "bond", &initial));
    for (size_t index = 1; index < statistic(solver, ECBEM_STATISTIC_INNER_STEPS); index++) {
        double value;
        assert_ok(
            ecbem_solver_get_debonded_length(solver, inner_step(solver, index), "bond", &value));
        if (value > initial + 1e-9) {
            assert_ok(
                ecbem_solver_get_quantity(solver, inner_step(solver, index), ECBEM_TIME, &value));
            return value;
        }
    }
    return NAN;
}

static void the_onset_is_found_across_meshes(void **state)
{
    (void)state;
    for (size_t k = 0; k < COUNT_OF(GLUES); k++) {
        double onset;
        assert_ok(ecbem_solver_get_onset(solvers[k], "bond", &onset));
        assert_relative(onset, time_of_growth(solvers[k]), 0.002);
    }
}

static void a_crack_from_time_0_that_rests_has_no_onset(void **state)
{
    (void)state;
    for (size_t k = 0; k < COUNT_OF(GLUES); k++) {
        specimen plan = plans[k];
        plan.turn_count = 2;
        memcpy(plan.turns, (double[]){0, 0.6, 1, -0.1}, 4 * sizeof(double));
        ecbem_solver *solver = build(&plan);
        double value;
        assert_ok(ecbem_solver_run(solver, 1, 4, NULL, NULL));
        assert_ok(ecbem_solver_get_debonded_length(solver, 0, "bond", &value));
        assert_true(value > 1);
        assert_ok(ecbem_solver_get_onset(solver, "bond", &value));
        assert_true(isnan(value));
        ecbem_solver_destroy(solver);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_stays_as_it_was_accepted),
        cmocka_unit_test(a_checkpoint_keeps_every_mesh_and_the_counts),
        cmocka_unit_test(resampling_keeps_integrals_and_ranges),
        cmocka_unit_test(resampled_tractions_balance_the_grip),
        cmocka_unit_test(resampled_displacements_are_those_at_the_points),
        cmocka_unit_test(steps_sampled_together_agree_with_each_alone),
        cmocka_unit_test(the_peak_is_the_largest_force_on_any_mesh),
        cmocka_unit_test(the_onset_is_found_across_meshes),
        cmocka_unit_test(a_crack_from_time_0_that_rests_has_no_onset),
    };
    return cmocka_run_group_tests(tests, solve_strips, destroy_strips);
}
