/* The parts of the method for cohesive zones: the element, the size of a zone, and Newton's method.
 * Every expected value is a closed form. */
#include "check.h"
#include "stepping/rig.h"
/* After the rig, whose names would hide some of these. */
#include "fracture/zone_size.h"
#include "interface/cohesive_element.h"
#include "stepping/solver.h"

static const double YOUNG = 1000;
static const double STIFFNESS = 500;
static const double STRENGTH = 5;
static const double TOUGHNESS = 0.4;

static constants bilinear(void)
{
    return (constants){{
        [ECBEM_NORMAL_STIFFNESS] = STIFFNESS,
        [ECBEM_TANGENTIAL_STIFFNESS] = STIFFNESS,
        [ECBEM_NORMAL_STRENGTH] = STRENGTH,
        [ECBEM_SHEAR_STRENGTH] = STRENGTH,
        [ECBEM_FRACTURE_ENERGY] = TOUGHNESS,
    }};
}

/* Of the traction by the separation, while it falls. */
static double softening_slope(void)
{
    return STRENGTH / (2 * TOUGHNESS / STRENGTH - STRENGTH / STIFFNESS);
}

/* 10 long, on a rigid base, and lifted by the time. */
static rig block(double height, ecbem_back_end back_end)
{
    rig bench = rig_create();
    RIG_DRAW(&bench, "block", {"sole", 0, 0}, {NULL, 10, 0}, {"top", 10, height},
             {NULL, 0, height});
    rig_body(&bench, "block", YOUNG, 0);
    rig_grip(&bench, "top", 0, 1);
    rig_join(&bench, "joint", ECBEM_LAW_BILINEAR, "sole", NULL, bilinear());
    rig_assemble(&bench);
    must(&bench, ecbem_solver_set_back_end(bench.solver, back_end));
    must(&bench, ecbem_solver_start(bench.solver));
    return bench;
}

/* An opening x^3 stores k 10^7 / 14, which a rule at the nodes would miss. */
static void an_element_integrates_a_cubic_opening_exactly(void **state)
{
    (void)state;
    rig bench = block(2, ECBEM_BACK_END_AUTOMATIC);
    const snapshot *step = solution_last(&bench.solver->solved);
    const interface *bond = step->meshed->dofs.interfaces;
    static double x[RIG_POINTS];
    static double f[RIG_POINTS];
    for (size_t node = 0; node < bond->surface.node_count; node++) {
        x[interface_node_dof(bond, node)] = pow(bond->surface.nodes[node].position.x, 3);
    }
    double energy = 0;
    for (size_t index = 0; index < bond->surface.element_count; index++) {
        const point_pairs separations = cohesive_separations(bond, index, x);
        const point_response response =
            cohesive_respond(bond, index, &separations, &step->state, &step->state);
        energy += cohesive_add_forces(bond, index, &separations, &response.forces, f);
    }
    double force = 0;
    for (size_t node = 0; node < bond->surface.node_count; node++) {
        force += f[interface_node_dof(bond, node)];
    }
    assert_relative(energy, STIFFNESS * 1e7 / 14, 1e-13);
    assert_relative(force, STIFFNESS * 1e4 / 4, 1e-13);
    rig_destroy(&bench);
}

static void newton_follows_softening_and_unloading_on_both_back_ends(void **state)
{
    (void)state;
    for (ecbem_back_end back_end = ECBEM_BACK_END_DENSE; back_end <= ECBEM_BACK_END_SPARSE;
         back_end++) {
        rig bench = block(2, back_end);
        must(&bench, ecbem_solver_set_history(bench.solver, NULL, 3,
                                              (const double[]){0, 0, 1, 0.1, 2, 0.04}));
        rig_run(&bench, 2, 2);
        const double traction =
            (2 * TOUGHNESS / STRENGTH - 0.1) / (1 / softening_slope() - 2 / YOUNG);
        assert_relative(rig_force(&bench, 1, "top", 1), 10 * traction, 1e-8);
        assert_relative(rig_force(&bench, 2, "top", 1), 4 * traction, 1e-8);
        rig_destroy(&bench);
    }
}

/* The block stores more at the peak than the adhesive can take, and the rest is lost. */
static void newton_passes_a_snap_back(void **state)
{
    (void)state;
    rig bench = block(100, ECBEM_BACK_END_AUTOMATIC);
    const double peak = STRENGTH * (100 / YOUNG + 1 / STIFFNESS);
    must(&bench, ecbem_solver_run_times(bench.solver, 2,
                                        (const double[]){0.999 * peak, 1.001 * peak}, NULL, NULL));
    assert_relative(rig_force(&bench, 1, "top", 1), 9.99 * STRENGTH, 1e-6);
    assert_near(rig_force(&bench, 2, "top", 1), 0, 1e-6);
    assert_relative(rig_quantity(&bench, 2, ECBEM_ENERGY_DISSIPATED_DAMAGE), 10 * TOUGHNESS, 1e-6);
    rig_destroy(&bench);
}

/* Of the first interface, in mode I, at its element nearest to x. */
static double length_near(const rig *bench, double x, bool is_backed)
{
    const crack_paths *paths = &bench->solver->solved.meshed->paths;
    const path_element *piece = paths->elements;
    for (const path_element *other = piece; other < paths->elements + paths->count; other += 2) {
        const face_node *nodes = piece->bond->surface.nodes;
        if (other->bond == piece->bond && fabs(nodes[other->nodes[1]].position.x - x) <
                                              fabs(nodes[piece->nodes[1]].position.x - x)) {
            piece = other;
        }
    }
    return softening_length(is_backed ? &piece->backed.around : &piece->around, &piece->bond->glue,
                            0, 1);
}

/* A beam on a foundation has the length (4 E I / slope)^(1/4). */
static void a_thin_layer_has_the_zone_of_what_is_bonded_to_it(void **state)
{
    (void)state;
    rig bench = rig_create();
    RIG_DRAW(&bench, "layer", {"sole", 0, 0}, {NULL, 50, 0}, {NULL, 50, 0.1}, {NULL, 0, 0.1});
    RIG_DRAW(&bench, "cover", {NULL, 0, 0.1}, {NULL, 50, 0.1}, {"top", 50, 1.1}, {NULL, 0, 1.1});
    rig_body(&bench, "layer", YOUNG, 0);
    rig_body(&bench, "cover", YOUNG, 0);
    rig_grip(&bench, "top", 0, 1);
    rig_join(&bench, "joint", ECBEM_LAW_BILINEAR, "sole", NULL, bilinear());
    rig_join(&bench, "upper", ECBEM_LAW_BILINEAR, "layer", "cover", bilinear());
    rig_assemble(&bench);
    must(&bench, ecbem_solver_prepare(bench.solver));
    assert_relative(length_near(&bench, 25, false), pow(YOUNG * 1e-3 / 3 / softening_slope(), 0.25),
                    1e-6);
    assert_relative(length_near(&bench, 25, true), pow(YOUNG * 1.001 / 3 / softening_slope(), 0.25),
                    1e-6);
    rig_destroy(&bench);
}

/* A wedge has no length of its own, so that at its tip is of the order of E / slope. */
static void a_zone_does_not_shrink_towards_the_tip_of_a_wedge(void **state)
{
    (void)state;
    rig bench = rig_create();
    RIG_DRAW(&bench, "wedge", {"sole", 0, 0}, {"wall", 100, 0}, {NULL, 100, 100});
    rig_body(&bench, "wedge", YOUNG, 0);
    rig_grip(&bench, "wall", 0, 1);
    rig_join(&bench, "joint", ECBEM_LAW_BILINEAR, "sole", NULL, bilinear());
    rig_assemble(&bench);
    must(&bench, ecbem_solver_prepare(bench.solver));
    assert_between(length_near(&bench, 0, false) * softening_slope() / YOUNG, 0.1, 0.5);
    rig_destroy(&bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_element_integrates_a_cubic_opening_exactly),
        cmocka_unit_test(newton_follows_softening_and_unloading_on_both_back_ends),
        cmocka_unit_test(newton_passes_a_snap_back),
        cmocka_unit_test(a_thin_layer_has_the_zone_of_what_is_bonded_to_it),
        cmocka_unit_test(a_zone_does_not_shrink_towards_the_tip_of_a_wedge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
