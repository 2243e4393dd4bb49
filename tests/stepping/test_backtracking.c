/* The energetic scheme against brute force: the least energy over every pattern of damage, each
 * solved with an adhesive that cannot break. */
#include "check.h"
#include "rig.h"

enum {
    STEPS = 120,
    ELEMENTS = 6,
    MOST_PATTERNS = 1 << (ELEMENTS + 1)
};

static const double END = 6;
static const double SPACING = 10;

typedef struct pattern {
    unsigned broken; /* a bit for each element, or for each node */
    bool at_nodes;
} pattern;

static double damage_of(double x, double y, void *context)
{
    (void)y;
    const pattern *damage = context;
    return damage->broken >> (unsigned)(x / SPACING + (damage->at_nodes ? 0.5 : 0)) & 1;
}

static rig short_strip(ecbem_discretisation discretisation, pattern *fixed)
{
    rig model = rig_create();
    RIG_DRAW(&model, "strip", {"glued", 0, 0}, {NULL, 60, 0}, {"grip", 80, 0}, {NULL, 80, 10},
             {NULL, 0, 10});
    must(&model, ecbem_geometry_set_discretisation(model.geometry, discretisation));
    must(&model, ecbem_geometry_set_order(model.geometry, 1));
    must(&model, ecbem_geometry_set_mesh_size(model.geometry, 5));
    must(&model, ecbem_geometry_set_edge_elements(model.geometry, "glued", ELEMENTS));
    rig_body(&model, "strip", 70000, 0.35);
    rig_grip(&model, "grip", 0.1, 0.25);
    rig_join(&model, "joint", fixed == NULL ? ECBEM_LAW_BRITTLE : ECBEM_LAW_ELASTIC, "glued", NULL,
             epoxy(false, fixed == NULL));
    must(&model, fixed == NULL ? ECBEM_OK
                               : ecbem_interfaces_set_damage_profile(model.interfaces, "joint",
                                                                     damage_of, fixed));
    rig_assemble(&model);
    must(&model, ecbem_solver_set_scheme(model.solver, ECBEM_SCHEME_ENERGETIC));
    return model;
}

typedef struct watch {
    double debonded[STEPS + 1];
    size_t furthest_back;
} watch;

/* A host that copies only what it is told has changed must end with the final history. */
static bool copy_changes(ecbem_solver *solver, size_t step, size_t first_changed, void *context)
{
    watch *seen = context;
    for (size_t k = first_changed; k <= step; k++) {
        assert_ok(ecbem_solver_get_debonded_length(solver, k, "joint", &seen->debonded[k]));
    }
    seen->furthest_back =
        step - first_changed > seen->furthest_back ? step - first_changed : seen->furthest_back;
    return true;
}

/* The width of the estimate of one step. The paper's backtracking cannot see a smaller gain, and
 * then breaks one step late. */
static double slack(const rig *model, size_t step)
{
    return rig_quantity(model, step, ECBEM_ENERGY_UPPER_ESTIMATE) -
           rig_quantity(model, step, ECBEM_ENERGY_LOWER_ESTIMATE) -
           rig_quantity(model, step - 1, ECBEM_ENERGY_UPPER_ESTIMATE) +
           rig_quantity(model, step - 1, ECBEM_ENERGY_LOWER_ESTIMATE);
}

static void check_against_brute_force(ecbem_discretisation discretisation)
{
    pattern fixed = {.at_nodes = discretisation == ECBEM_DISCRETISATION_GALERKIN};
    const unsigned count = 1U << (ELEMENTS + fixed.at_nodes);
    double stored[MOST_PATTERNS]; /* at time 1; it goes with the square of the time */
    double length[MOST_PATTERNS];
    for (fixed.broken = 0; fixed.broken < count; fixed.broken++) {
        rig model = short_strip(discretisation, &fixed);
        rig_run(&model, 1, 1);
        stored[fixed.broken] = rig_quantity(&model, 1, ECBEM_ENERGY_TOTAL);
        length[fixed.broken] = rig_debonded(&model, 1);
        rig_destroy(&model);
    }
    watch seen = {0};
    rig model = short_strip(discretisation, NULL);
    must(&model, ecbem_solver_run(model.solver, END, STEPS, copy_changes, &seen));
    unsigned best = 0;
    size_t events = 0;
    for (size_t step = 1; step <= STEPS; step++) {
        const double square = pow(END * (double)step / STEPS, 2);
        const unsigned earlier = best;
        for (unsigned other = 0; other < count; other++) {
            const bool is_lower = square * stored[other] + 10 * length[other] <
                                  square * stored[best] + 10 * length[best];
            best = (other & earlier) == earlier && is_lower ? other : best;
        }
        events += best != earlier;
        const double least = square * stored[best] + 10 * length[best];
        const double total = rig_quantity(&model, step, ECBEM_ENERGY_TOTAL);
        const bool may_wait = !fixed.at_nodes && total - least < slack(&model, step);
        const unsigned found = may_wait && total > (1 + 1e-9) * least ? earlier : best;
        assert_near(rig_debonded(&model, step), length[found], 1e-9);
        assert_near(seen.debonded[step], length[found], 1e-9);
        assert_relative(total, square * stored[found] + 10 * length[found], 1e-9);
        assert_true(rig_quantity(&model, step, ECBEM_ENERGY_LOWER_ESTIMATE) <= total);
        assert_true(rig_quantity(&model, step, ECBEM_ENERGY_UPPER_ESTIMATE) >= total);
    }
    assert_true(events >= 3 && best == count - 1);
    assert_true(discretisation != ECBEM_DISCRETISATION_PAPER || seen.furthest_back > 1);
    rig_destroy(&model);
}

static void the_papers_method_finds_the_global_minimum(void **state)
{
    (void)state;
    check_against_brute_force(ECBEM_DISCRETISATION_PAPER);
}

static void the_default_method_finds_the_global_minimum(void **state)
{
    (void)state;
    check_against_brute_force(ECBEM_DISCRETISATION_GALERKIN);
}

/* With its jumps locked, a block of Poisson ratio 0 is a spring of stiffness E w / h. So each side
 * of the estimate misses, in each step, half the stiffness that locking adds times the square of
 * the rise. */
static void the_estimates_are_those_of_locked_jumps(void **state)
{
    (void)state;
    rig model = rig_create();
    RIG_DRAW(&model, "block", {"sole", 0, 0}, {NULL, 3, 0}, {"top", 3, 2}, {NULL, 0, 2});
    rig_body(&model, "block", 70000, 0);
    rig_load(&model, "top", ECBEM_CONDITION_MEAN_UY, 0.01, NULL);
    rig_join(&model, "joint", ECBEM_LAW_ELASTIC, "sole", NULL, epoxy(false, false));
    rig_assemble(&model);
    rig_run(&model, 1, 4);
    const double locked = 70000 * 3 / 2.0;
    const double series = 1 / (1 / locked + 1 / (18000 * 3.0));
    const double gap = 4 * (locked - series) * 0.0025 * 0.0025 / 2;
    const double total = series * 0.01 * 0.01 / 2;
    assert_relative(rig_quantity(&model, 4, ECBEM_ENERGY_TOTAL), total, 1e-8);
    assert_relative(rig_quantity(&model, 4, ECBEM_ENERGY_UPPER_ESTIMATE), total + gap, 1e-8);
    assert_relative(rig_quantity(&model, 4, ECBEM_ENERGY_LOWER_ESTIMATE), total - gap, 1e-8);
    rig_destroy(&model);
}

/* In the paper, the plastic strip leaps to a long crack at 0.3 mm, long before alternation alone
 * would take it there. The default method creeps from node to node unless it looks for the leap. */
static void a_plastic_joint_leaps_when_that_is_cheaper(void **state)
{
    (void)state;
    rig model = rig_create();
    rig_draw_strip(&model);
    rig_body(&model, "strip", 70000, 0.35);
    rig_grip(&model, "grip", 1, 0.6);
    rig_join(&model, "joint", ECBEM_LAW_PLASTIC_SLIP, "glued", NULL, epoxy(true, true));
    rig_assemble(&model);
    must(&model, ecbem_solver_set_scheme(model.solver, ECBEM_SCHEME_ENERGETIC));
    rig_run(&model, 0.4, 40);
    double longest = 0;
    for (size_t step = 1; step <= 32; step++) {
        longest = fmax(longest, rig_debonded(&model, step) - rig_debonded(&model, step - 1));
    }
    assert_true(longest > 10);
    rig_destroy(&model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_method_finds_the_global_minimum),
        cmocka_unit_test(the_default_method_finds_the_global_minimum),
        cmocka_unit_test(the_estimates_are_those_of_locked_jumps),
        cmocka_unit_test(a_plastic_joint_leaps_when_that_is_cheaper),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
