#include "glue.h"

#include "interface/interface_set.h"

#define assert_inconsistent(glue, words) \
    assert_refused(glue, ecbem_interfaces_check(glue, "joint"), ECBEM_ERROR_MODEL, words)

static double half_broken(double x, double y, void *context)
{
    (void)context;
    return x > y ? 1 : 0;
}

static void bad_arguments_get_a_status(void **state)
{
    (void)state;
    assert_int_equal(ecbem_interfaces_create(NULL), ECBEM_ERROR_ARGUMENT);
    assert_int_equal(ecbem_interfaces_check(NULL, "joint"), ECBEM_ERROR_ARGUMENT);
    assert_string_equal(ecbem_interfaces_message(NULL), "");
    ecbem_interfaces_destroy(NULL);

    ecbem_interfaces *glue = epoxy_joint(ECBEM_LAW_PLASTIC_SLIP);
    assert_refused(glue, ecbem_interfaces_add(glue, "joint", ECBEM_LAW_TIED, "a", "b"),
                   ECBEM_ERROR_ARGUMENT, "already");
    assert_refused(glue, ecbem_interfaces_add(glue, "new", (ecbem_law)99, "a", "b"),
                   ECBEM_ERROR_ARGUMENT, "law");
    assert_refused(glue, ecbem_interfaces_check(glue, "new"), ECBEM_ERROR_ARGUMENT, "'new'");
    const struct {
        ecbem_parameter parameter;
        double value;
        const char *words;
    } bad[] = {
        {ECBEM_NORMAL_STIFFNESS, NAN, "normal stiffness"},
        {ECBEM_NORMAL_STIFFNESS, 0, "positive"},
        {ECBEM_HARDENING, -1, "at least 0"},
        {ECBEM_GRADIENT_EXPONENT, 0.5, "at least 1"},
        {ECBEM_INITIAL_DAMAGE, 1.5, "at most 1"},
        {(ecbem_parameter)PARAMETER_COUNT, 1, "not a known parameter"},
    };
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        assert_refused(
            glue, ecbem_interfaces_set_parameter(glue, "joint", bad[i].parameter, bad[i].value),
            ECBEM_ERROR_ARGUMENT, bad[i].words);
    }
    assert_near(get(glue, ECBEM_NORMAL_STIFFNESS), KN, 0);
    assert_near(get(glue, ECBEM_GRADIENT_EXPONENT), 2, 0);
    assert_ok(ecbem_interfaces_check(glue, "joint"));
    ecbem_interfaces_destroy(glue);
}

static void missing_and_unused_constants_are_named(void **state)
{
    (void)state;
    ecbem_interfaces *glue = bare_joint(ECBEM_LAW_BRITTLE);
    assert_inconsistent(glue, "fracture energy");
    set(glue, ECBEM_FRACTURE_ENERGY, 1);
    assert_ok(ecbem_interfaces_check(glue, "joint"));
    set(glue, ECBEM_TANGENTIAL_STIFFNESS, 1);
    assert_inconsistent(glue, "normal stiffness");
    assert_ok(ecbem_interfaces_set_layer(glue, "joint", 2400, 0.33, 0.2));
    assert_refused(glue, ecbem_interfaces_set_parameter(glue, "joint", ECBEM_YIELD_STRESS, 1),
                   ECBEM_ERROR_MODEL, "brittle law has no yield stress");
    assert_near(get(glue, ECBEM_BK_EXPONENT), 1, 0);
    set(glue, ECBEM_BK_EXPONENT, 2);
    assert_inconsistent(glue, "without a mode II fracture energy");
    set(glue, ECBEM_FRACTURE_ENERGY_2, 3);
    assert_ok(ecbem_interfaces_check(glue, "joint"));
    set(glue, ECBEM_POWER_EXPONENT, 2);
    assert_inconsistent(glue, "Benzeggagh-Kenane exponent and the power-law exponent");
    ecbem_interfaces_destroy(glue);
}

/* The pure modes allow sqrt(2 k G): 600 and 300. With a power-law exponent of 1/2, the toughness
 * halves at equal modes, and so the limits there fall by sqrt(2). */
static void strengths_must_leave_energy_for_softening(void **state)
{
    (void)state;
    ecbem_interfaces *glue = epoxy_joint(ECBEM_LAW_BILINEAR);
    set(glue, ECBEM_NORMAL_STRENGTH, 601);
    assert_inconsistent(glue, "below 600");
    set(glue, ECBEM_NORMAL_STRENGTH, 599);
    set(glue, ECBEM_SHEAR_STRENGTH, 301);
    assert_inconsistent(glue, "shear strength 301");
    set(glue, ECBEM_SHEAR_STRENGTH, 299);
    assert_ok(ecbem_interfaces_check(glue, "joint"));
    set(glue, ECBEM_POWER_EXPONENT, 0.5);
    set(glue, ECBEM_NORMAL_STRENGTH, 600 * M_SQRT1_2 * 1.0001);
    set(glue, ECBEM_SHEAR_STRENGTH, 300 * M_SQRT1_2);
    assert_inconsistent(glue, "mode ratio 0.5");
    set(glue, ECBEM_NORMAL_STRENGTH, 600 * M_SQRT1_2 * 0.9999);
    assert_ok(ecbem_interfaces_check(glue, "joint"));
    ecbem_interfaces_destroy(glue);
}

static void pointwise_laws_refuse_coupling(void **state)
{
    (void)state;
    ecbem_interfaces *glue = epoxy_joint(ECBEM_LAW_BRITTLE);
    set(glue, ECBEM_GRADIENT_FACTOR, 1);
    assert_ok(ecbem_interfaces_set_spaces(glue, "joint", ECBEM_SPACE_CONTINUOUS_LINEAR,
                                          ECBEM_SPACE_DEFAULT));
    assert_ok(ecbem_interfaces_check(glue, "joint"));
    set(glue, ECBEM_FRICTION, 0.3);
    assert_inconsistent(glue, "gradient factor cannot be combined with friction");
    set(glue, ECBEM_FRICTION, 0);
    set(glue, ECBEM_GRADIENT_FACTOR, 0);
    set(glue, ECBEM_POWER_EXPONENT, 2);
    assert_inconsistent(glue, "mixity needs pointwise");
    ecbem_interfaces_destroy(glue);

    glue = epoxy_joint(ECBEM_LAW_BILINEAR);
    assert_ok(
        ecbem_interfaces_set_spaces(glue, "joint", ECBEM_SPACE_CONSTANT, ECBEM_SPACE_DEFAULT));
    assert_inconsistent(glue, "bilinear law needs pointwise");
    ecbem_interfaces_destroy(glue);
}

static void friction_needs_faces_that_can_be_bare(void **state)
{
    (void)state;
    ecbem_interfaces *glue = bare_joint(ECBEM_LAW_TIED);
    assert_refused(glue, ecbem_interfaces_set_parameter(glue, "joint", ECBEM_FRICTION, 0.3),
                   ECBEM_ERROR_MODEL, "tied law has no friction");
    ecbem_interfaces_destroy(glue);

    glue = epoxy_joint(ECBEM_LAW_ELASTIC);
    set(glue, ECBEM_FRICTION, 0.3);
    assert_inconsistent(glue, "never breaks");
    assert_ok(ecbem_interfaces_set_damage_profile(glue, "joint", half_broken, NULL));
    assert_ok(ecbem_interfaces_check(glue, "joint"));
    ecbem_interfaces_destroy(glue);
}

/* For the paper's epoxy the condition is 150 < yield stress <= 300. */
static void yield_stress_outside_the_two_sided_condition_warns(void **state)
{
    (void)state;
    ecbem_interfaces *glue = epoxy_joint(ECBEM_LAW_PLASTIC_SLIP);
    const double stresses[] = {150, 151, 300, 301};
    const char *const warnings[] = {"after debonding", NULL, NULL, "before it slips"};
    for (size_t i = 0; i < 4; i++) {
        adhesive resolved;
        message text;
        set(glue, ECBEM_YIELD_STRESS, stresses[i]);
        assert_ok(interface_entry_resolve(glue->entries, &resolved, &text));
        assert_int_equal(resolved.law->warn("joint", &resolved, &text), warnings[i] != NULL);
        if (warnings[i] != NULL) {
            assert_mentions(text.text, warnings[i]);
        }
    }
    ecbem_interfaces_destroy(glue);
}

static void copies_outlive_the_set(void **state)
{
    (void)state;
    ecbem_interfaces *glue = epoxy_joint(ECBEM_LAW_BRITTLE);
    assert_ok(ecbem_interfaces_add(glue, "seam", ECBEM_LAW_TIED, "fibre", "matrix"));
    arena pool = {0};
    message why;
    interface_entry *entries = NULL;
    assert_ok(interface_entries_copy(glue, &pool, &entries, &why));
    ecbem_interfaces_destroy(glue);
    assert_null(entries[0].second);
    assert_near(entries[0].values[ECBEM_FRACTURE_ENERGY], MODE_1, 0);
    assert_string_equal(entries[1].second, "matrix");
    arena_free(&pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_arguments_get_a_status),
        cmocka_unit_test(missing_and_unused_constants_are_named),
        cmocka_unit_test(strengths_must_leave_energy_for_softening),
        cmocka_unit_test(pointwise_laws_refuse_coupling),
        cmocka_unit_test(friction_needs_faces_that_can_be_bare),
        cmocka_unit_test(yield_stress_outside_the_two_sided_condition_warns),
        cmocka_unit_test(copies_outlive_the_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
