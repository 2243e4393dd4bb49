/* The force of a displacement that is prescribed on a glued face. */
#include "check.h"
#include "stepping/rig.h"

static const double LENGTH = 10;
static const double HEIGHT = 2;
static const double YOUNG = 9000;

static rig block(void)
{
    rig model = rig_create();
    RIG_DRAW(&model, "block", {"sole", 0, 0}, {NULL, LENGTH, 0}, {"top", LENGTH, HEIGHT},
             {NULL, 0, HEIGHT});
    rig_body(&model, "block", YOUNG, 0);
    return model;
}

/* The block moves without strain, and the adhesive takes stiffness times jump times length. */
static void check_rigid_motion(ecbem_space space)
{
    rig model = block();
    rig_grip(&model, "sole", 0.002, 0.001);
    rig_join(&model, "joint", ECBEM_LAW_BRITTLE, "sole", NULL, epoxy(false, true));
    assert_ok(ecbem_interfaces_set_spaces(model.interfaces, "joint", space, ECBEM_SPACE_DEFAULT));
    rig_assemble(&model);
    rig_run(&model, 1, 1);
    assert_relative(rig_force(&model, 1, "sole", 0), 4500 * 0.002 * LENGTH, 1e-9);
    assert_relative(rig_force(&model, 1, "sole", 1), 18000 * 0.001 * LENGTH, 1e-9);
    rig_destroy(&model);
}

static void a_gripped_face_takes_the_force_of_its_adhesive(void **state)
{
    (void)state;
    check_rigid_motion(ECBEM_SPACE_POINTWISE);
    check_rigid_motion(ECBEM_SPACE_CONSTANT);
}

/* The grip stretches the adhesive and squeezes the block against its fixed top. */
static void check_squeezed_block(ecbem_condition kind)
{
    rig model = block();
    rig_load(&model, "sole", kind, 0.001, NULL);
    rig_grip(&model, "top", 0, 0);
    rig_join(&model, "joint", ECBEM_LAW_ELASTIC, "sole", NULL, epoxy(false, false));
    rig_assemble(&model);
    rig_run(&model, 1, 1);
    assert_relative(rig_force(&model, 1, "sole", 1), (18000 + YOUNG / HEIGHT) * 0.001 * LENGTH,
                    1e-6);
    assert_relative(rig_force(&model, 1, "top", 1), -YOUNG / HEIGHT * 0.001 * LENGTH, 1e-6);
    rig_destroy(&model);
}

static void a_grip_or_a_pin_takes_adhesive_and_body_together(void **state)
{
    (void)state;
    check_squeezed_block(ECBEM_CONDITION_UY);
    check_squeezed_block(ECBEM_CONDITION_MEAN_UY);
}

/* The adhesive and the base are in series. The face that is not gripped reports its traction. */
static void the_other_face_reports_the_force_of_the_adhesive(void **state)
{
    (void)state;
    rig model = block();
    rig_grip(&model, "sole", 0, 0.001);
    RIG_DRAW(&model, "base", {"floor", 0, -HEIGHT}, {NULL, LENGTH, -HEIGHT}, {"bed", LENGTH, 0},
             {NULL, 0, 0});
    rig_body(&model, "base", YOUNG, 0);
    rig_grip(&model, "floor", 0, 0);
    rig_join(&model, "joint", ECBEM_LAW_ELASTIC, "bed", "sole", epoxy(false, false));
    rig_assemble(&model);
    rig_run(&model, 1, 1);
    const double force = 0.001 * LENGTH / (1.0 / 18000 + HEIGHT / YOUNG);
    assert_relative(rig_force(&model, 1, "sole", 1), force, 1e-6);
    assert_relative(rig_force(&model, 1, "bed", 1), force, 1e-6);
    assert_relative(rig_force(&model, 1, "floor", 1), -force, 1e-6);
    rig_destroy(&model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gripped_face_takes_the_force_of_its_adhesive),
        cmocka_unit_test(a_grip_or_a_pin_takes_adhesive_and_body_together),
        cmocka_unit_test(the_other_face_reports_the_force_of_the_adhesive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
