/* Each warning comes just where it is due, and once. */
#include "check.h"
#include "stepping/rig.h"

static const double YOUNG = 1000;

/* Destroys the model. `words` is NULL if there must be no warning. */
static void expect_warning(rig *model, const char *words)
{
    assert_int_equal(rig_statistic(model, ECBEM_STATISTIC_WARNINGS), words != NULL);
    if (words != NULL) {
        const char *warning;
        assert_ok(ecbem_solver_get_warning(model->solver, 0, &warning));
        assert_mentions(warning, words);
    }
    rig_destroy(model);
}

static rig solved(rig model)
{
    rig_assemble(&model);
    rig_run(&model, 1, 50);
    return model;
}

static rig beam(double length, double thickness)
{
    rig model = rig_create();
    RIG_DRAW(&model, "beam", {"under", 0, 0}, {"tip", length, 0}, {NULL, length, thickness},
             {"root", 0, thickness});
    rig_body(&model, "beam", YOUNG, 0);
    return model;
}

/* The tip of a cantilever turns by 3 deflection / (2 length). */
static rig cantilever(double rotation)
{
    rig model = beam(100, 2);
    rig_grip(&model, "root", 0, 0);
    rig_load(&model, "tip", ECBEM_CONDITION_MEAN_UY, rotation * 100 / 1.5, NULL);
    return solved(model);
}

/* Half its square is 5% at 0.316. */
static void a_large_rotation_is_reported(void **state)
{
    (void)state;
    rig model = cantilever(0.31);
    expect_warning(&model, NULL);
    model = cantilever(0.32);
    expect_warning(&model, "body 'beam' has turned by 0.32 rad");
    model = cantilever(-0.8);
    expect_warning(&model, "beyond 0.32 rad");
}

static void a_body_that_carries_no_load_may_turn(void **state)
{
    (void)state;
    rig model = beam(100, 2);
    rig_load(&model, "root", ECBEM_CONDITION_MEAN_UX, 0, NULL);
    rig_load(&model, "root", ECBEM_CONDITION_MEAN_UY, 0, NULL);
    rig_load(&model, "tip", ECBEM_CONDITION_MEAN_UY, 80, NULL);
    model = solved(model);
    expect_warning(&model, NULL);
}

static rig dragged_block(double sliding, double lift)
{
    rig model = rig_create();
    RIG_DRAW(&model, "block", {"sole", 0, 0}, {NULL, 10, 0}, {"top", 10, 2}, {NULL, 0, 2});
    rig_body(&model, "block", YOUNG, 0);
    rig_grip(&model, "top", sliding, lift);
    rig_join(&model, "joint", ECBEM_LAW_CONTACT, "sole", NULL,
             (constants){{[ECBEM_FRICTION] = 0.3}});
    return solved(model);
}

static void long_sliding_is_reported_where_faces_bear(void **state)
{
    (void)state;
    rig model = dragged_block(0.49, -1e-4);
    expect_warning(&model, NULL);
    model = dragged_block(0.51, -1e-4);
    expect_warning(&model, "interface 'joint' has slid by 5.1% of its length");
    model = dragged_block(3, 1e-4);
    expect_warning(&model, NULL);
}

/* Two arms, tied over half their length, whose tips move by `lower` and `upper`. */
static rig split_beam(double lower, double upper)
{
    rig model = rig_create();
    RIG_DRAW(&model, "lower", {NULL, 0, -2}, {"lower-tip", 100, -2}, {NULL, 100, 0},
             {"over", 50, 0}, {"root", 0, 0});
    RIG_DRAW(&model, "upper", {"under", 0, 0}, {NULL, 50, 0}, {"upper-tip", 100, 0}, {NULL, 100, 2},
             {"root", 0, 2});
    rig_body(&model, "lower", YOUNG, 0.3);
    rig_grip(&model, "root", 0, 0);
    rig_load(&model, "lower-tip", ECBEM_CONDITION_MEAN_UY, lower, NULL);
    rig_body(&model, "upper", YOUNG, 0.3);
    rig_grip(&model, "root", 0, 0);
    rig_load(&model, "upper-tip", ECBEM_CONDITION_MEAN_UY, upper, NULL);
    rig_join(&model, "joint", ECBEM_LAW_TIED, "over", "under", (constants){{0}});
    return model;
}

static void faces_that_pass_through_each_other_are_reported(void **state)
{
    (void)state;
    rig model = solved(split_beam(-1, 1));
    expect_warning(&model, NULL);
    model = solved(split_beam(1, 1));
    expect_warning(&model, NULL);
    model = solved(split_beam(1, -1));
    expect_warning(&model, "passes through body");
}

/* The faces overlap neither at the largest load nor at the last. */
static void an_overlap_in_the_middle_of_a_history_is_reported(void **state)
{
    (void)state;
    rig model = split_beam(-1, 1);
    const double turns[] = {0, 0, 0.3, 1, 0.6, -0.4, 1, 0};
    rig_assemble(&model);
    assert_ok(ecbem_solver_set_history(model.solver, NULL, 4, turns));
    rig_run(&model, 1, 50);
    expect_warning(&model, "passes through body");
}

static rig prepared(rig model)
{
    rig_assemble(&model);
    assert_ok(ecbem_solver_prepare(model.solver));
    return model;
}

/* A sheet of 1,200 to 1, glued to a rigid base from its root on. */
static rig glued_sheet(double glued)
{
    rig model = rig_create();
    RIG_DRAW(&model, "sheet", {"glued", 0, 0}, {NULL, glued, 0}, {NULL, 1200, 0}, {NULL, 1200, 1},
             {NULL, 0, 1});
    rig_body(&model, "sheet", YOUNG, 0);
    rig_join(&model, "joint", ECBEM_LAW_ELASTIC, "glued", NULL, epoxy(false, false));
    return prepared(model);
}

/* Two such sheets, tied to each other and clamped at one end. */
static rig laminate(void)
{
    rig model = beam(1200, 1);
    rig_grip(&model, "root", 0, 0);
    RIG_DRAW(&model, "ply", {NULL, 0, -1}, {NULL, 1200, -1}, {"over", 1200, 0}, {NULL, 0, 0});
    rig_body(&model, "ply", YOUNG, 0);
    rig_join(&model, "joint", ECBEM_LAW_TIED, "over", "under", (constants){{0}});
    return prepared(model);
}

static void only_a_long_stretch_without_support_is_slender(void **state)
{
    (void)state;
    rig model = glued_sheet(300);
    expect_warning(&model, NULL);
    model = glued_sheet(100);
    expect_warning(&model, "a stretch 1101 times as long");
    model = laminate();
    assert_int_equal(rig_statistic(&model, ECBEM_STATISTIC_WARNINGS), 2);
    rig_destroy(&model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_large_rotation_is_reported),
        cmocka_unit_test(a_body_that_carries_no_load_may_turn),
        cmocka_unit_test(long_sliding_is_reported_where_faces_bear),
        cmocka_unit_test(faces_that_pass_through_each_other_are_reported),
        cmocka_unit_test(an_overlap_in_the_middle_of_a_history_is_reported),
        cmocka_unit_test(only_a_long_stretch_without_support_is_slender),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
