/* Elastic models on the automatic mesh, against closed forms. */
#include "check.h"
#include "rig.h"

static void stress_at(const rig *model, double x, double y, double stress[3])
{
    must(model,
         ecbem_solver_sample(model->solver, 1, NULL, 1, (const double[]){x, y}, NULL, stress));
}

/* Beam theory. Shear and the clamp change the deflection by under 0.1%. */
static void a_slender_cantilever_bends_as_a_beam(void **state)
{
    (void)state;
    rig model = rig_create();
    RIG_DRAW(&model, "beam", {NULL, 0, 0}, {"tip", 200, 0}, {NULL, 200, 1}, {"root", 0, 1});
    must(&model,
         ecbem_subdomain_set_plane(rig_body(&model, "beam", 1000, 0.3), ECBEM_PLANE_STRESS));
    rig_grip(&model, "root", 0, 0);
    rig_load(&model, "tip", ECBEM_CONDITION_TY, 1e-3, NULL);
    rig_assemble(&model);
    rig_run(&model, 1, 1);
    const double deflection = 1e-3 * 200 * 200 * 200 / (3 * 1000 / 12.0);
    double stress[3];
    stress_at(&model, 100, 0, stress);
    assert_relative(rig_displacement(&model, 1, "tip", 1), deflection, 1e-3);
    assert_relative(rig_force(&model, 1, "root", 1), -1e-3, 1e-4);
    assert_relative(stress[0], 6 * 1e-3 * 100, 1e-4);
    assert_relative(rig_quantity(&model, 1, ECBEM_ENERGY_BULK), 1e-3 * deflection / 2, 1e-3);
    assert_relative(rig_quantity(&model, 1, ECBEM_ENERGY_LOAD_POTENTIAL), -1e-3 * deflection, 1e-3);
    rig_destroy(&model);
}

static void a_body_too_slender_for_double_precision_gets_a_warning(void **state)
{
    (void)state;
    rig model = rig_create();
    RIG_DRAW(&model, "foil", {NULL, 0, 0}, {NULL, 2000, 0}, {NULL, 2000, 1}, {"root", 0, 1});
    rig_body(&model, "foil", 1000, 0.3);
    rig_grip(&model, "root", 0, 0);
    rig_assemble(&model);
    const char *warning = "";
    must(&model, ecbem_solver_prepare(model.solver));
    must(&model, ecbem_solver_get_warning(model.solver, 0, &warning));
    assert_mentions(warning, "'foil' has no support over a stretch 2001 times as long");
    rig_destroy(&model);
}

/* Levy's wedge, with a unit pressure on the face at angle 0. The stress function is r^2 f(angle).
 */
static void a_sharp_wedge_carries_pressure(void **state)
{
    (void)state;
    const double opening = 5 * M_PI / 180;
    rig model = rig_create();
    RIG_DRAW(&model, "wedge", {"pressed", 0, 0}, {"root", 100, 0}, {NULL, 100, 100 * tan(opening)});
    rig_body(&model, "wedge", 1e6, 0.3);
    rig_grip(&model, "root", 0, 0);
    rig_load(&model, "pressed", ECBEM_CONDITION_PRESSURE, 1, NULL);
    rig_assemble(&model);
    rig_run(&model, 1, 1);
    const double b = 0.25 / (tan(opening) - opening);
    const double a = -b * tan(opening);
    for (size_t k = 0; k <= 8; k++) {
        const double angle = opening * (double)k / 8;
        const double radius = 5 + 7 * (double)k;
        double stress[3];
        stress_at(&model, radius * cos(angle), radius * sin(angle), stress);
        /* The sum of the normal stresses is 4 f + f''. */
        assert_near(stress[0] + stress[1], 4 * (-2 * b * angle - 0.5 - a), 1e-3 * fabs(4 * a));
    }
    rig_destroy(&model);
}

typedef struct phase {
    double young;
    double poisson;
    double expansion;
} phase;

static void add_phase(rig *model, const char *name, phase solid)
{
    ecbem_subdomain *body = rig_body(model, name, solid.young, solid.poisson);
    must(model, ecbem_subdomain_set_expansion(
                    body, (const double[]){solid.expansion, solid.expansion, solid.expansion}));
    must(model, ecbem_subdomain_add_heating(body, 1, NULL));
    rig_load(model, "x-axis", ECBEM_CONDITION_UY, 0, NULL);
    rig_load(model, "y-axis", ECBEM_CONDITION_UX, 0, NULL);
}

/* Lame: the radial stress in a disc of radius 1, tied into a ring of radius 3 under unit tension.
 */
static double lame_stress(phase disc, phase ring)
{
    const double spread = 9.0 / 8;
    const double disc_compliance = (1 + disc.poisson) * (1 - 2 * disc.poisson) / disc.young;
    const double mean = (1 + ring.poisson) * (1 - 2 * ring.poisson) / ring.young;
    const double ring_compliance = spread * (mean + (1 + ring.poisson) / ring.young);
    const double misfit = (1 + ring.poisson) * ring.expansion - (1 + disc.poisson) * disc.expansion;
    return (ring_compliance + misfit) / (disc_compliance + ring_compliance - mean);
}

static void check_inclusion(phase disc, phase ring)
{
    rig model = rig_create();
    RIG_DRAW(&model, "disc", {"x-axis", 0, 0});
    must(&model, ecbem_geometry_add_arc(model.geometry, NULL, 1, 0, 0, 0));
    must(&model, ecbem_geometry_add_line(model.geometry, "y-axis", 0, 1));
    RIG_DRAW(&model, "ring", {"x-axis", 1, 0});
    must(&model, ecbem_geometry_add_arc(model.geometry, "rim", 3, 0, 0, 0));
    must(&model, ecbem_geometry_add_line(model.geometry, "y-axis", 0, 3));
    must(&model, ecbem_geometry_add_arc(model.geometry, NULL, 0, 1, 0, 0));
    add_phase(&model, "disc", disc);
    add_phase(&model, "ring", ring);
    rig_load(&model, "rim", ECBEM_CONDITION_PRESSURE, -1, NULL);
    rig_join(&model, "joint", ECBEM_LAW_TIED, "disc", "ring", (constants){0});
    rig_assemble(&model);
    rig_run(&model, 1, 1);
    double stress[3];
    double tractions[RIG_POINTS];
    stress_at(&model, 0.3, 0.4, stress);
    assert_relative(stress[0], lame_stress(disc, ring), 1e-3);
    for (size_t k = rig_profile(&model, 1, ECBEM_INTERFACE_NORMAL_TRACTION, tractions); k-- > 0;) {
        assert_relative(tractions[k], lame_stress(disc, ring), 5e-3);
    }
    rig_destroy(&model);
}

static void extreme_materials_follow_lame(void **state)
{
    (void)state;
    check_inclusion((phase){1e4, 0.2, 0}, (phase){1, 0.35, 0});
    check_inclusion((phase){1, 0.2, 0}, (phase){1e4, 0.35, 0});
    check_inclusion((phase){1, 0.499, 0}, (phase){3, 0.3, 0});
    check_inclusion((phase){20, 0.2, 0}, (phase){1, 0.499, 0});
    check_inclusion((phase){20, 0.2, 0.1}, (phase){1, 0.35, 3});
}

/* Two blocks of one material, with a sloping joint, under a uniform tension of 2 along y. */
static void check_patch(ecbem_law law, size_t order)
{
    rig model = rig_create();
    must(&model, ecbem_geometry_set_order(model.geometry, order));
    RIG_DRAW(&model, "lower", {"base", 0, 0}, {NULL, 4, 0}, {"below", 4, 5}, {NULL, 0, 2});
    RIG_DRAW(&model, "upper", {"above", 0, 2}, {NULL, 4, 5}, {"top", 4, 7}, {NULL, 0, 7});
    must(&model, ecbem_geometry_set_edge_elements(model.geometry, "below", 7));
    must(&model, ecbem_geometry_set_edge_elements(model.geometry, "above", 5));
    rig_body(&model, "lower", 100, 0.3);
    rig_load(&model, "base", ECBEM_CONDITION_UY, 0, NULL);
    rig_load(&model, "base", ECBEM_CONDITION_MEAN_UX, 0, NULL);
    rig_body(&model, "upper", 100, 0.3);
    rig_load(&model, "top", ECBEM_CONDITION_TY, 2, NULL);
    rig_join(&model, "joint", law, "above", "below",
             law == ECBEM_LAW_TIED ? (constants){0} : (constants){{50, 20}});
    rig_assemble(&model);
    rig_run(&model, 1, 1);
    double normal[RIG_POINTS];
    double shear[RIG_POINTS];
    rig_profile(&model, 1, ECBEM_INTERFACE_SHEAR_TRACTION, shear);
    for (size_t k = rig_profile(&model, 1, ECBEM_INTERFACE_NORMAL_TRACTION, normal); k-- > 0;) {
        assert_near(normal[k], 2 * 0.8 * 0.8, 1e-6);
        assert_near(shear[k], 2 * 0.8 * 0.6, 1e-6);
    }
    const double jump = law == ECBEM_LAW_TIED ? 0 : 0.8 * 1.28 / 50 + 0.6 * 0.96 / 20;
    assert_relative(rig_displacement(&model, 1, "top", 1), 7 * 2 * (1 - 0.09) / 100 + jump, 1e-7);
    rig_destroy(&model);
}

static void meshes_that_do_not_match_pass_a_uniform_stress(void **state)
{
    (void)state;
    for (size_t order = 1; order <= 3; order++) {
        check_patch(ECBEM_LAW_TIED, order);
        check_patch(ECBEM_LAW_ELASTIC, order);
    }
}

/* Bars with a Poisson ratio of 0 are springs. The lever pulls one and pushes the other. */
static void a_linked_load_does_work_with_its_displacement(void **state)
{
    (void)state;
    rig model = rig_create();
    RIG_DRAW(&model, "long", {NULL, 0, 0}, {"long-end", 8, 0}, {NULL, 8, 1}, {"wall", 0, 1});
    RIG_DRAW(&model, "short", {NULL, 0, 2}, {"short-end", 4, 2}, {NULL, 4, 4}, {"wall", 0, 4});
    rig_body(&model, "long", 100, 0);
    rig_grip(&model, "wall", 0, 0);
    rig_body(&model, "short", 100, 0);
    rig_grip(&model, "wall", 0, 0);
    rig_assemble(&model);
    must(&model, ecbem_solver_add_linked_load(model.solver, "lever", 2,
                                              (const char *const[]){"long-end", "short-end"},
                                              (const double[]){3, 0, -1, 0}, 0.5, NULL));
    must(&model, ecbem_solver_set_width(model.solver, 10));
    rig_run(&model, 1, 1);
    double force;
    double displacement;
    must(&model, ecbem_solver_get_linked_load(model.solver, 1, "lever", &force, &displacement));
    assert_relative(force, 10 * 0.5 / (9 * 0.08 + 0.02), 1e-8);
    assert_relative(rig_force(&model, 1, "long-end", 0), 3 * force, 1e-8);
    assert_relative(rig_force(&model, 1, "wall", 0), -2 * force, 1e-8);
    assert_relative(rig_quantity(&model, 1, ECBEM_ENERGY_WORK), force * displacement / 2, 1e-8);
    rig_destroy(&model);
}

static double *operator_block(const rig *model, ecbem_boundary_part row, ecbem_boundary_part column,
                              size_t sizes[2])
{
    must(model,
         ecbem_solver_get_operator_unknowns(model->solver, "strip", row, 0, NULL, &sizes[0]));
    must(model,
         ecbem_solver_get_operator_unknowns(model->solver, "strip", column, 0, NULL, &sizes[1]));
    double *entries = test_calloc(sizes[0] * sizes[1], sizeof *entries);
    must(model, ecbem_solver_get_operator_block(model->solver, "strip", row, column,
                                                sizes[0] * sizes[1], entries));
    return entries;
}

/* Betti: blocks that map displacement to force are symmetric, and the mixed ones skew. */
static void the_nine_blocks_are_reciprocal(void **state)
{
    (void)state;
    rig model = rig_create();
    rig_draw_strip(&model);
    rig_body(&model, "strip", 70000, 0.35);
    rig_grip(&model, "grip", 1, 0);
    rig_join(&model, "joint", ECBEM_LAW_CONTACT, "glued", NULL, (constants){0});
    rig_assemble(&model);
    must(&model, ecbem_solver_prepare(model.solver));
    for (ecbem_boundary_part row = 0; row <= ECBEM_PART_NEUMANN; row++) {
        for (ecbem_boundary_part column = 0; column <= row; column++) {
            size_t sizes[2];
            double *mirror = operator_block(&model, column, row, sizes);
            double *entries = operator_block(&model, row, column, sizes);
            const double sign =
                (row == ECBEM_PART_NEUMANN) == (column == ECBEM_PART_NEUMANN) ? 1 : -1;
            double largest = 0;
            double error = 0;
            for (size_t k = 0; k < sizes[0] * sizes[1]; k++) {
                largest = fmax(largest, fabs(entries[k]));
                error = fmax(error, fabs(entries[k] -
                                         sign * mirror[k / sizes[0] + k % sizes[0] * sizes[1]]));
            }
            assert_true(largest > 0 && error < 1e-9 * largest);
            test_free(entries);
            test_free(mirror);
        }
    }
    rig_destroy(&model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slender_cantilever_bends_as_a_beam),
        cmocka_unit_test(a_body_too_slender_for_double_precision_gets_a_warning),
        cmocka_unit_test(a_sharp_wedge_carries_pressure),
        cmocka_unit_test(extreme_materials_follow_lame),
        cmocka_unit_test(meshes_that_do_not_match_pass_a_uniform_stress),
        cmocka_unit_test(a_linked_load_does_work_with_its_displacement),
        cmocka_unit_test(the_nine_blocks_are_reciprocal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
