/* What must hold for any model, on seeded random ones:  test_properties [COUNT [FIRST_SEED
 * [TESTS]]]. TESTS is a pattern for their names. A count of 1 also prints the model. */
#include "check.h"
#include "guest/specimen.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_POINTS = 8192
};

/* Shares of the largest value of the same kind in the history. */
static const double ROUNDING = 1e-7;
static const double CONTACT_ERROR = 1e-5;

static uint64_t seed_count = 60;
static uint64_t first_seed = 1;

typedef struct trial {
    uint64_t seed;
    specimen plan;
    ecbem_solver *solver;
    size_t step_count;
    double largest_displacement;
    double largest_force;
    bool has_failed;
} trial;

static void expect(trial *run, bool holds, const char *property, size_t step, double error)
{
    if (!holds && !run->has_failed) {
        printf("seed %ju: %s at step %zu, by %.3g\n", (uintmax_t)run->seed, property, step, error);
        run->has_failed = true;
    }
}

static void expect_below(trial *run, double error, double share, double scale, const char *property,
                         size_t step)
{
    expect(run, error <= share * scale, property, step, error / scale);
}

static double quantity(const trial *run, size_t step, ecbem_quantity which)
{
    double value;
    assert_ok(ecbem_solver_get_quantity(run->solver, step, which, &value));
    return value;
}

static double rise(const trial *run, size_t step, ecbem_quantity which)
{
    return quantity(run, step, which) - quantity(run, step - 1, which);
}

static size_t read_field(const trial *run, size_t step, const bond_plan *bond,
                         ecbem_interface_field field, double *values)
{
    size_t count;
    assert_ok(ecbem_solver_get_interface_size(run->solver, bond->name, &count));
    assert_ok(ecbem_solver_get_interface_field(run->solver, step, bond->name, field, MOST_POINTS,
                                               values));
    return count;
}

/* A body that moves without strain has forces of rounding size, so the force that would strain it
 * by a thousandth of that motion sets a floor. */
static void measure_scales(trial *run)
{
    static double values[MOST_POINTS];
    for (const body_plan *body = run->plan.bodies; body < run->plan.bodies + run->plan.body_count;
         body++) {
        size_t count;
        assert_ok(ecbem_solver_get_boundary_size(run->solver, body->name, &count));
        for (size_t k = 0; k < 2 * run->step_count; k++) {
            assert_ok(ecbem_solver_get_boundary_field(
                run->solver, k / 2, body->name, k % 2 == 0 ? ECBEM_BOUNDARY_UX : ECBEM_BOUNDARY_UY,
                MOST_POINTS, values));
            for (size_t i = 0; i < count; i++) {
                run->largest_displacement = fmax(run->largest_displacement, fabs(values[i]));
            }
        }
        run->largest_force = fmax(run->largest_force,
                                  1e-3 * run->plan.width * body->young * run->largest_displacement);
        for (size_t k = 0; k < body->stroke_count * run->step_count; k++) {
            const char *edge = body->strokes[k % body->stroke_count].name;
            double force[2] = {0};
            assert_ok(edge == NULL ? ECBEM_OK
                                   : ecbem_solver_get_edge_force(
                                         run->solver, k / body->stroke_count, edge, force));
            run->largest_force = fmax(run->largest_force, hypot(force[0], force[1]));
        }
    }
}

static void check_no_healing(trial *run, const bond_plan *bond, size_t step)
{
    static double before[MOST_POINTS];
    static double now[MOST_POINTS];
    read_field(run, step == 0 ? 0 : step - 1, bond, ECBEM_INTERFACE_DAMAGE, before);
    const size_t count = read_field(run, step, bond, ECBEM_INTERFACE_DAMAGE, now);
    for (size_t i = 0; i < count; i++) {
        expect_below(run, before[i] - now[i], 1e-14, 1, "damage heals", step);
        expect_below(run, fmax(-now[i], now[i] - 1), 1e-14, 1, "damage leaves [0, 1]", step);
    }
}

static bool has_pointwise_spaces(const bond_plan *bond)
{
    return bond->damage_space <= ECBEM_SPACE_POINTWISE && bond->slip_space <= ECBEM_SPACE_POINTWISE;
}

/* Contact holds at the nodes. The other spaces report at Gauss points, between which only a linear
 * element cannot dip. */
static void check_no_penetration(trial *run, const bond_plan *bond, size_t step)
{
    static double openings[MOST_POINTS];
    const size_t count = read_field(run, step, bond, ECBEM_INTERFACE_OPENING, openings);
    const bool holds = bond->compression == ECBEM_COMPRESSION_RIGID &&
                       (run->plan.order == 1 || has_pointwise_spaces(bond));
    for (size_t i = 0; holds && i < count; i++) {
        expect_below(run, bond->law == ECBEM_LAW_TIED ? fabs(openings[i]) : -openings[i],
                     CONTACT_ERROR, run->largest_displacement, "faces penetrate", step);
    }
}

static double volume_of(const specimen *plan, const body_plan *body)
{
    double area = 0;
    for (size_t k = 0; k < body->stroke_count; k++) {
        const double *from = body->strokes[k].from;
        const double *to = body->strokes[(k + 1) % body->stroke_count].from;
        area += (from[0] * to[1] - to[0] * from[1]) / 2;
    }
    return fabs(area) * (body->width > 0 ? body->width : plan->width);
}

/* Collocation is in balance only as its mesh is refined. */
static void check_balance(trial *run, size_t step)
{
    const specimen *plan = &run->plan;
    for (size_t index = 0;
         plan->discretisation == ECBEM_DISCRETISATION_GALERKIN && index < plan->body_count;
         index++) {
        double force[2];
        assert_ok(
            ecbem_solver_get_edge_force(run->solver, step, plan->bodies[index].outline, force));
        double amplitude = 0;
        const body_plan *body = &plan->bodies[index];
        if (body->weight[0] != 0) {
            assert_ok(ecbem_solver_get_amplitude(run->solver, step, NULL, &amplitude));
        }
        for (size_t k = 0; k < 2; k++) {
            force[k] += amplitude * body->weight[k] * volume_of(plan, body);
        }
        expect_below(run, hypot(force[0], force[1]), CONTACT_ERROR, run->largest_force,
                     "the forces on a body do not balance", step);
    }
}

/* The bulk energy of collocation is not convex, and may be negative. */
static void check_energies(trial *run, size_t step)
{
    const ecbem_quantity first = run->plan.discretisation == ECBEM_DISCRETISATION_PAPER
                                     ? ECBEM_ENERGY_ADHESIVE_NORMAL
                                     : ECBEM_ENERGY_BULK;
    const double scale = run->largest_force * run->largest_displacement;
    for (ecbem_quantity part = first; part < ECBEM_ENERGY_TOTAL; part++) {
        const bool accumulates = part >= ECBEM_ENERGY_DISSIPATED_DAMAGE && step > 0;
        expect_below(run, -(accumulates ? rise(run, step, part) : quantity(run, step, part)),
                     accumulates ? 0 : ROUNDING, scale,
                     accumulates ? "dissipation is negative" : "an energy is negative", step);
    }
    if (run->plan.scheme == ECBEM_SCHEME_ENERGETIC && step > 0) {
        const double total = rise(run, step, ECBEM_ENERGY_TOTAL);
        expect_below(run, total - rise(run, step, ECBEM_ENERGY_UPPER_ESTIMATE), ROUNDING, scale,
                     "the upper estimate fails", step);
        /* The lower one says that the step before was stable, and a loaded step 0 is given. */
        if (step > 1 || !run->plan.has_preload) {
            expect_below(run, rise(run, step, ECBEM_ENERGY_LOWER_ESTIMATE) - total, ROUNDING, scale,
                         "the lower estimate fails", step);
        }
    }
}

/* Each alternation but a few should break a point, and the active set should need few pivots, with
 * a hard solve at most once or twice a step. */
static void check_effort(trial *run, size_t step)
{
    size_t unknowns;
    assert_ok(ecbem_solver_get_statistic(run->solver, ECBEM_STATISTIC_UNKNOWNS, &unknowns));
    const double alternations = quantity(run, step, ECBEM_AMA_ITERATIONS);
    expect(run, alternations <= 1000 + 10 * (double)unknowns, "too many alternations", step,
           alternations);
    const double pivots = quantity(run, step, ECBEM_MINIMISER_ITERATIONS);
    const double most_pivots = 2 * (1000 + 10 * (double)unknowns) + 100 * alternations;
    expect(run, run->plan.minimiser != ECBEM_MINIMISER_ACTIVE_SET || pivots <= most_pivots,
           "too many pivots", step, pivots);
}

static void check_history(trial *run)
{
    assert_ok(
        ecbem_solver_get_statistic(run->solver, ECBEM_STATISTIC_STORED_STEPS, &run->step_count));
    measure_scales(run);
    for (size_t step = 0; step < run->step_count; step++) {
        for (size_t index = 0; index < run->plan.bond_count; index++) {
            check_no_healing(run, &run->plan.bonds[index], step);
            check_no_penetration(run, &run->plan.bonds[index], step);
        }
        check_balance(run, step);
        check_energies(run, step);
        check_effort(run, step);
    }
}

static bool passes(specimen (*draw)(uint64_t), uint64_t seed)
{
    trial run = {.seed = seed, .plan = draw(seed)};
    if (seed_count == 1) {
        specimen_print(&run.plan);
    }
    assert_ok(specimen_build(&run.plan, &run.solver));
    const ecbem_status status = ecbem_solver_run(run.solver, 1, run.plan.steps, NULL, NULL);
    if (status == ECBEM_OK || (status == ECBEM_NO_EQUILIBRIUM && run.plan.may_lose_hold)) {
        check_history(&run);
    } else {
        printf("seed %ju: %s: %s\n", (uintmax_t)seed, ecbem_status_name(status),
               ecbem_solver_message(run.solver));
        run.has_failed = true;
    }
    ecbem_solver_destroy(run.solver);
    return !run.has_failed;
}

/* Each of these once found a fault. */
static void hard_models_obey_mechanics(void **state)
{
    (void)state;
    static const uint64_t SEEDS[] = {64,    87,    209,   305,   546,  721,  1232,
                                     1314,  2053,  2201,  3023,  5101, 7183, 10730,
                                     12093, 30492, 41903, 41992, 42340};
    for (size_t k = 0; k < COUNT_OF(SEEDS); k++) {
        assert_true(passes(specimen_random, SEEDS[k]));
    }
    static const uint64_t STIFF_SEEDS[] = {133, 231, 487, 5714, 8875, 10012, 15167, 18634};
    for (size_t k = 0; k < COUNT_OF(STIFF_SEEDS); k++) {
        assert_true(passes(specimen_random_stiff, STIFF_SEEDS[k]));
    }
    static const uint64_t FEATURE_SEEDS[] = {192, 1065, 1373};
    for (size_t k = 0; k < COUNT_OF(FEATURE_SEEDS); k++) {
        assert_true(passes(specimen_random_features, FEATURE_SEEDS[k]));
    }
}

static void check_seeds(specimen (*draw)(uint64_t))
{
    size_t failures = 0;
    for (uint64_t seed = first_seed; seed < first_seed + seed_count; seed++) {
        failures += !passes(draw, seed);
        (void)fflush(stdout);
    }
    assert_int_equal(failures, 0);
}

static void random_models_obey_mechanics(void **state)
{
    (void)state;
    check_seeds(specimen_random);
}

static void random_junctions_and_stiff_bonds_obey_mechanics(void **state)
{
    (void)state;
    check_seeds(specimen_random_stiff);
}

static void random_cracks_gaps_cells_and_fatigue_obey_mechanics(void **state)
{
    (void)state;
    check_seeds(specimen_random_features);
}

static specimen draw_short_joint(uint64_t seed)
{
    specimen plan = specimen_random_joints(seed);
    plan.steps = 2 + plan.steps % 15;
    return plan;
}

static void random_turning_joints_and_laminates_obey_mechanics(void **state)
{
    (void)state;
    check_seeds(draw_short_joint);
}

static specimen draw_for_sparse(uint64_t seed)
{
    specimen plan = seed % 2 == 0 ? specimen_random(seed) : specimen_random_stiff(seed);
    plan.back_end = ECBEM_BACK_END_SPARSE;
    return plan;
}

static void sparse_solutions_obey_mechanics(void **state)
{
    (void)state;
    check_seeds(draw_for_sparse);
}

int main(int argc, char **argv)
{
    seed_count = argc > 1 ? strtoull(argv[1], NULL, 10) : seed_count;
    first_seed = argc > 2 ? strtoull(argv[2], NULL, 10) : first_seed;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_models_obey_mechanics),
        cmocka_unit_test(random_junctions_and_stiff_bonds_obey_mechanics),
        cmocka_unit_test(random_cracks_gaps_cells_and_fatigue_obey_mechanics),
        cmocka_unit_test(random_turning_joints_and_laminates_obey_mechanics),
        cmocka_unit_test(sparse_solutions_obey_mechanics),
        cmocka_unit_test(hard_models_obey_mechanics),
    };
    cmocka_set_test_filter(argc > 1 ? (argc > 3 ? argv[3] : "random*") : "*");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
