/* An interface set with one interface, "joint", for the tests of laws. */
#ifndef TESTS_INTERFACE_GLUE_H
#define TESTS_INTERFACE_GLUE_H

#include "check.h"

/* The paper's epoxy, in N and mm. */
static const double KN = 18000;
static const double KT = 4500;
static const double MODE_1 = 10;

static inline void set(ecbem_interfaces *glue, ecbem_parameter parameter, double value)
{
    assert_ok(ecbem_interfaces_set_parameter(glue, "joint", parameter, value));
}

static inline double get(ecbem_interfaces *glue, ecbem_parameter parameter)
{
    double value = NAN;
    assert_ok(ecbem_interfaces_get_parameter(glue, "joint", parameter, &value));
    return value;
}

static inline ecbem_interfaces *bare_joint(ecbem_law law)
{
    ecbem_interfaces *glue = NULL;
    assert_ok(ecbem_interfaces_create(&glue));
    assert_ok(ecbem_interfaces_add(glue, "joint", law, "bottom", NULL));
    return glue;
}

/* With every constant that the adhesive `law` needs. */
static inline ecbem_interfaces *epoxy_joint(ecbem_law law)
{
    ecbem_interfaces *glue = bare_joint(law);
    set(glue, ECBEM_NORMAL_STIFFNESS, KN);
    set(glue, ECBEM_TANGENTIAL_STIFFNESS, KT);
    if (law != ECBEM_LAW_ELASTIC) {
        set(glue, ECBEM_FRACTURE_ENERGY, MODE_1);
    }
    if (law == ECBEM_LAW_PLASTIC_SLIP) {
        set(glue, ECBEM_YIELD_STRESS, 168);
        set(glue, ECBEM_HARDENING, 500);
    }
    if (law == ECBEM_LAW_BILINEAR) {
        set(glue, ECBEM_NORMAL_STRENGTH, 60);
        set(glue, ECBEM_SHEAR_STRENGTH, 90);
    }
    return glue;
}

#define assert_refused(glue, call, status, words)                 \
    do {                                                          \
        assert_int_equal((call), (status));                       \
        assert_mentions(ecbem_interfaces_message(glue), (words)); \
    } while (0)

#endif
