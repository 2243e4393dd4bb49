/* Contact problems of a few dofs, whose flexibility is given as a matrix. */
#include "check.h"
#include "contact/contact_problem.h"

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
    set->system = (linear_system){
        size, matrix_view(set->free_x, size, 1), set->scales, set->ground, set, fill, apply};
    assert_ok(contact_problem_create(&set->system, set->redundant, 0, &NO_MODES, 1e6, &set->pool,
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(friction_acts_beside_a_spring),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
