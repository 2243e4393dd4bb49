/* Contact problems of a few dofs, whose flexibility is given as a matrix. */
#include "check.h"
#include "contact/branches.h"
#include "contact/lemke.h"

enum {
    MOST_DOFS = 24
};

/* x = a free_x - G f, in units that make every scale 1. */
typedef struct rig {
    arena pool;
    message why;
    double flexibility[MOST_DOFS][MOST_DOFS];
    double free_x[MOST_DOFS];
    double scales[MOST_DOFS];
    double ground[MOST_DOFS];
    bool redundant[MOST_DOFS];
    linear_system system;
    contact_problem contact;
} rig;

static void fill(const void *context, matrix flexibility)
{
    const rig *set = context;
    for (size_t j = 0; j < set->system.size; j++) {
        memcpy(matrix_at(flexibility, 0, j), set->flexibility[j],
               set->system.size * sizeof(double));
    }
}

static void apply(const void *context, const double *f, double *x)
{
    const rig *set = context;
    for (size_t i = 0; i < set->system.size; i++) {
        x[i] = dense_dot(set->system.size, set->flexibility[i], f);
    }
}

static dof_law *open_rig(rig *set, size_t size)
{
    static const sparse_rows NO_MODES = {0};
    for (size_t i = 0; i < size; i++) {
        set->scales[i] = 1;
    }
    set->system = (linear_system){.size = size,
                                  .load_response = matrix_view(set->free_x, size, 1),
                                  .scales = set->scales,
                                  .ground = set->ground,
                                  .redundant = set->redundant,
                                  .context = set,
                                  .fill = fill,
                                  .apply = apply};
    linear_solver *linear;
    assert_ok(DENSE_TABLEAU.create(&set->system, &set->pool, &linear, &set->why));
    assert_ok(contact_problem_create(linear, (mode_groups){0}, &NO_MODES, 1e6, &set->pool,
                                     &set->contact, &set->why));
    return set->contact.dof_laws;
}

static void solve(rig *set)
{
    assert_ok(active_set_solve(&set->contact, (const double[]){1}, &set->why));
}

/* A node of unit flexibility, with a spring of 3 and friction of 0.5 that last stuck at 0.1. */
static void check_rubbing_spring(double opening, double sliding, double x, double f)
{
    rig set = {.flexibility = {{1, 0}, {0, 1}}, .free_x = {opening, sliding}};
    dof_law *laws = open_rig(&set, 2);
    laws[0] = (dof_law){.kind = DOF_BOUND, .stiffness = 5};
    laws[1] = (dof_law){.kind = DOF_FRICTION, .stiffness = 3, .limit = 0.5, .centre = 0.1};
    solve(&set);
    assert_near(set.contact.x[1], x, 1e-14);
    assert_near(set.contact.f[1], f, 1e-14);
    arena_free(&set.pool);
}

/* A push of 2 allows a force of friction of 1, and sliding gives x = (free x -+ 1) / (1 + 3). */
static void friction_acts_beside_a_spring(void **state)
{
    (void)state;
    check_rubbing_spring(-2, 1.3, 0.1, 1.2);
    check_rubbing_spring(-2, 3, 0.5, 2.5);
    check_rubbing_spring(-2, -0.8, 0.05, -0.85);
    check_rubbing_spring(2, 3, 0.75, 2.25);
}

/* With G = [2 1; 1 2] and free x = (3, 0), a spring k on the first gives f = 3 / (2 + 1 / k). */
static void a_stiff_spring_gives_its_force_and_its_sign(void **state)
{
    (void)state;
    for (int power = 0; power <= 16; power += 4) {
        const double k = pow(10, power);
        rig set = {.flexibility = {{2, 1}, {1, 2}}, .free_x = {3, 0}};
        open_rig(&set, 2)[0] = (dof_law){.kind = DOF_BOUND, .stiffness = k};
        solve(&set);
        assert_relative(set.contact.f[0], 3 / (2 + 1 / k), 1e-14);
        assert_relative(set.contact.x[0], 3 / (2 * k + 1), 1e-14);
        double dx;
        double df;
        assert_ok(linear_respond(set.contact.linear, 1, (const size_t[]){0}, matrix_view(&dx, 1, 1),
                                 matrix_view(&df, 1, 1), &set.why));
        assert_relative(dx, -2 / (2 * k + 1), 1e-14);
        assert_relative(df, 1 / (2 * k + 1), 1e-14);
        set.free_x[0] = -3;
        linear_reset(set.contact.linear);
        solve(&set);
        assert_int_equal(set.contact.branches[0], BRANCH_HELD);
        arena_free(&set.pool);
    }
}

/* Two dofs with the same x share the force of one. */
static void stiff_springs_may_repeat_each_other(void **state)
{
    (void)state;
    rig set = {.flexibility = {{0.3, 0.3}, {0.3, 0.3}}, .free_x = {1, 1}, .redundant = {0, 1}};
    dof_law *laws = open_rig(&set, 2);
    laws[0] = laws[1] = (dof_law){.kind = DOF_SPRING, .stiffness = 1e12};
    solve(&set);
    assert_relative(set.contact.f[0] + set.contact.f[1], 1 / 0.3, 1e-10);
    arena_free(&set.pool);
}

/* G = A A' for a random A, and friction far beyond the values that make the solution unique. */
static void draw_rough_nodes(rig *set, uint64_t seed)
{
    double root[MOST_DOFS][MOST_DOFS];
    for (size_t i = 0; i < MOST_DOFS; i++) {
        for (size_t j = 0; j < MOST_DOFS; j++) {
            root[i][j] = random_between(&seed, -1, 1);
        }
        for (size_t j = 0; j <= i; j++) {
            set->flexibility[i][j] = dense_dot(MOST_DOFS, root[i], root[j]);
            set->flexibility[j][i] = set->flexibility[i][j];
        }
        set->free_x[i] = random_between(&seed, -1, 1);
    }
    dof_law *laws = open_rig(set, MOST_DOFS);
    for (size_t i = 0; i < MOST_DOFS; i += 2) {
        const double spring = fmax(0, random_between(&seed, -2, 1));
        laws[i] = (dof_law){.kind = DOF_BOUND, .stiffness = spring};
        laws[i + 1] = (dof_law){.kind = DOF_FRICTION,
                                .stiffness = spring,
                                .limit = random_between(&seed, 0.1, 5),
                                .centre = random_between(&seed, -1, 1),
                                .partner = i};
        const bool is_closed = random_between(&seed, 0, 1) < 0.5;
        branch_enter(&set->contact, i, is_closed ? BRANCH_HELD : BRANCH_FREE);
        branch_enter(&set->contact, i + 1, is_closed ? BRANCH_FORWARD : BRANCH_FREE);
    }
}

/* The laws of Signorini and Coulomb, as projections. */
static void check_laws(const rig *set)
{
    const double *x = set->contact.x;
    const double *f = set->contact.f;
    const double rounding = 1e-8 * contact_size_of(&set->contact, x, f);
    for (size_t i = 0; i < MOST_DOFS; i += 2) {
        const dof_law *law = &set->contact.dof_laws[i + 1];
        const double push = law->stiffness * x[i] - f[i];
        const double drag = f[i + 1] - law->stiffness * x[i + 1];
        const double most = law->limit * push;
        assert_near(fmin(x[i], push), 0, rounding);
        assert_near(drag, fmax(-most, fmin(most, drag + x[i + 1] - law->centre)), rounding);
    }
    for (size_t i = 0; i < MOST_DOFS; i++) {
        assert_near(x[i], set->free_x[i] - dense_dot(MOST_DOFS, set->flexibility[i], f), rounding);
    }
}

static void one_path_ends_in_a_solution_from_any_branches(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        rig set = {0};
        const double amplitude = 1;
        bool is_mechanism;
        draw_rough_nodes(&set, seed);
        assert_ok(lemke_find_branches(&set.contact, &amplitude, &is_mechanism, &set.why));
        assert_false(is_mechanism);
        assert_ok(
            linear_solve(set.contact.linear, &amplitude, set.contact.x, set.contact.f, &set.why));
        check_laws(&set);
        arena_free(&set.pool);
    }
}

static void rough_nodes_always_settle(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        rig set = {0};
        draw_rough_nodes(&set, seed);
        solve(&set);
        check_laws(&set);
        arena_free(&set.pool);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(friction_acts_beside_a_spring),
        cmocka_unit_test(a_stiff_spring_gives_its_force_and_its_sign),
        cmocka_unit_test(stiff_springs_may_repeat_each_other),
        cmocka_unit_test(one_path_ends_in_a_solution_from_any_branches),
        cmocka_unit_test(rough_nodes_always_settle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
