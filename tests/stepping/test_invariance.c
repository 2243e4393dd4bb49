/* One lap joint, described in other units, places and orders, must debond alike. The first
 * description is the reference for the others. */
#include "check.h"
#include "rig.h"

enum {
    STEPS = 12,
    CORNERS = 5
};

typedef struct telling {
    double length; /* of one mm */
    double stress; /* of one MPa */
    double angle;
    double shift;
    bool swaps_bodies;
    bool runs_clockwise;
} telling;

typedef struct outcome {
    double force[STEPS + 1];
    double debonded[STEPS + 1];
    double energy[STEPS + 1];
} outcome;

static vertex placed(telling way, vertex at)
{
    const double x = at.x * cos(way.angle) - at.y * sin(way.angle);
    const double y = at.x * sin(way.angle) + at.y * cos(way.angle);
    return (vertex){at.edge, way.length * (x + way.shift), way.length * (y - way.shift / 3)};
}

static void add_arm(rig *model, telling way, bool is_upper)
{
    static const vertex UPPER[CORNERS] = {
        {"above", 0, 0}, {NULL, 40, 0}, {"grip", 60, 0}, {NULL, 60, 4}, {NULL, 0, 4}};
    static const vertex LOWER[CORNERS] = {
        {NULL, -15, -6}, {NULL, 40, -6}, {"below", 40, 0}, {NULL, 0, 0}, {"clamp", -15, 0}};
    const vertex *arm = is_upper ? UPPER : LOWER;
    vertex outline[CORNERS];
    for (size_t k = 0; k < CORNERS; k++) {
        const size_t from = way.runs_clockwise ? (CORNERS - k) % CORNERS : k;
        outline[k] = placed(way, arm[from]);
        outline[k].edge = arm[way.runs_clockwise ? CORNERS - 1 - k : k].edge;
    }
    rig_draw(model, is_upper ? "upper" : "lower", CORNERS, outline);
    rig_body(model, is_upper ? "upper" : "lower", way.stress * (is_upper ? 70000 : 210000), 0.3);
    way.shift = 0;
    const vertex pull = placed(way, is_upper ? (vertex){NULL, 0.6, 0.9} : (vertex){0});
    rig_grip(model, is_upper ? "grip" : "clamp", pull.x, pull.y);
}

static outcome solve(telling way, ecbem_law law, ecbem_scheme scheme)
{
    rig model = rig_create();
    add_arm(&model, way, !way.swaps_bodies);
    add_arm(&model, way, way.swaps_bodies);
    constants glue = epoxy(law == ECBEM_LAW_PLASTIC_SLIP, true);
    glue.of[ECBEM_NORMAL_STIFFNESS] *= way.stress / way.length;
    glue.of[ECBEM_TANGENTIAL_STIFFNESS] *= way.stress / way.length;
    glue.of[ECBEM_HARDENING] *= way.stress / way.length;
    glue.of[ECBEM_YIELD_STRESS] *= way.stress;
    glue.of[ECBEM_FRACTURE_ENERGY] *= way.stress * way.length;
    glue.of[ECBEM_NORMAL_STRENGTH] = glue.of[ECBEM_SHEAR_STRENGTH] =
        law == ECBEM_LAW_BILINEAR ? 200 * way.stress : 0;
    rig_join(&model, "joint", law, "above", "below", glue);
    rig_assemble(&model);
    must(&model, ecbem_solver_set_scheme(model.solver, scheme));
    rig_run(&model, 1, STEPS);
    outcome found;
    for (size_t step = 0; step <= STEPS; step++) {
        const double along = rig_force(&model, step, "grip", 0) * cos(way.angle) +
                             rig_force(&model, step, "grip", 1) * sin(way.angle);
        found.force[step] = along / (way.stress * way.length);
        found.debonded[step] = rig_debonded(&model, step) / way.length;
        found.energy[step] =
            rig_quantity(&model, step, ECBEM_ENERGY_TOTAL) / (way.stress * way.length * way.length);
    }
    rig_destroy(&model);
    return found;
}

static void check_tellings(ecbem_law law, ecbem_scheme scheme)
{
    const telling others[] = {
        {.length = 1e-3, .stress = 1e6},
        {.length = 1e3, .stress = 1e-6},
        {.length = 1, .stress = 1, .angle = 2, .shift = 5000},
        {.length = 1, .stress = 1, .swaps_bodies = true, .runs_clockwise = true},
    };
    const outcome first = solve((telling){.length = 1, .stress = 1}, law, scheme);
    assert_true(first.debonded[STEPS] > 5);
    for (size_t k = 0; k < sizeof others / sizeof *others; k++) {
        const outcome other = solve(others[k], law, scheme);
        for (size_t step = 0; step <= STEPS; step++) {
            assert_near(other.force[step], first.force[step], 1e-6 * first.force[1]);
            assert_near(other.debonded[step], first.debonded[step], 1e-6);
            assert_near(other.energy[step], first.energy[step], 1e-6 * first.energy[STEPS]);
        }
    }
}

static void plastic_debonding_is_the_same_however_it_is_told(void **state)
{
    (void)state;
    check_tellings(ECBEM_LAW_PLASTIC_SLIP, ECBEM_SCHEME_LOCAL);
}

static void softening_is_the_same_however_it_is_told(void **state)
{
    (void)state;
    check_tellings(ECBEM_LAW_BILINEAR, ECBEM_SCHEME_LOCAL);
}

static void backtracking_is_the_same_however_it_is_told(void **state)
{
    (void)state;
    check_tellings(ECBEM_LAW_BRITTLE, ECBEM_SCHEME_ENERGETIC);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plastic_debonding_is_the_same_however_it_is_told),
        cmocka_unit_test(softening_is_the_same_however_it_is_told),
        cmocka_unit_test(backtracking_is_the_same_however_it_is_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
