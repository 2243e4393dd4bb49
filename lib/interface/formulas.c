#include <ecbem/formulas.h>

#include "core/host.h"
#include "interface/parameters.h"

#include <math.h>

/* The layer is confined by the bodies, so it opens with its constrained modulus. */
static ecbem_status set_layer(interface_entry *entry, double young, double poisson,
                              double thickness, message *why)
{
    TRY(require_positive(why, "the layer's Young's modulus", young));
    TRY(require_positive(why, "the layer's thickness", thickness));
    if (!(poisson > -1 && poisson < 0.5)) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "the layer's Poisson ratio is %g; it must be above -1 and below 0.5", poisson);
    }
    const double tangential = young / (2 * (1 + poisson) * thickness);
    const double normal = tangential * 2 * (1 - poisson) / (1 - 2 * poisson);
    interface_entry changed = *entry;
    TRY(parameter_set(&changed, ECBEM_NORMAL_STIFFNESS, normal, why));
    TRY(parameter_set(&changed, ECBEM_TANGENTIAL_STIFFNESS, tangential, why));
    *entry = changed;
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_set_layer(ecbem_interfaces *interfaces, const char *name,
                                        double young, double poisson, double thickness)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    RETURN_IN_DEFAULT_ARITHMETIC(set_layer(entry, young, poisson, thickness, &interfaces->why));
}

ecbem_status parameters_fit_toughness(interface_entry *entry, double mode_1, double mode_2,
                                      message *why)
{
    double stiffness = 0;
    if (entry->law->fit_toughness == NULL) {
        return parameter_refuse_unused(entry, ECBEM_YIELD_STRESS, why);
    }
    TRY(require_positive(why, "the mode I toughness", mode_1));
    TRY(require_positive(why, "the mode II toughness", mode_2));
    TRY(parameter_get(entry, ECBEM_TANGENTIAL_STIFFNESS, &stiffness, why));
    interface_entry changed = *entry;
    TRY(entry->law->fit_toughness(entry->name, mode_1, mode_2, changed.values, why));
    for (ecbem_parameter each = 0; (int)each < PARAMETER_COUNT; each++) {
        if (changed.values[each] != entry->values[each]) {
            TRY(parameter_set(&changed, each, changed.values[each], why));
        }
    }
    *entry = changed;
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_fit_plastic_slip(ecbem_interfaces *interfaces, const char *name,
                                               double mode_1, double mode_2)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    RETURN_IN_DEFAULT_ARITHMETIC(parameters_fit_toughness(entry, mode_1, mode_2, &interfaces->why));
}

static ecbem_status get_toughness(const interface_entry *entry, double angle, double *toughness,
                                  message *why)
{
    if (!(angle >= 0 && angle <= M_PI_2)) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "the angle is %g; it must be from 0 to pi/2", angle);
    }
    adhesive glue;
    TRY(interface_entry_resolve(entry, &glue, why));
    if (glue.fracture_energy == 0) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s' has no fracture energy, so it never breaks", entry->name);
    }
    /* Unlike the cosine, this vanishes exactly in pure shear. */
    const double opening = sin(M_PI_2 - angle);
    const double sliding = sin(angle);
    if (glue.law->work_to_break != NULL) {
        return glue.law->work_to_break(entry->name, &glue, opening, sliding, toughness, why);
    }
    *toughness = adhesive_toughness(&glue, adhesive_mode_ratio(&glue, opening, sliding));
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_get_toughness(ecbem_interfaces *interfaces, const char *name,
                                            double angle, double *toughness)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    REQUIRE_POINTER(&interfaces->why, toughness);
    RETURN_IN_DEFAULT_ARITHMETIC(get_toughness(entry, angle, toughness, &interfaces->why));
}

static ecbem_status get_mixity(const interface_entry *entry, ecbem_mixity measure, double opening,
                               double sliding, double *angle, message *why)
{
    TRY(require_enumerator(why, "measure of mixity", (int)measure, ECBEM_MIXITY_TRACTION));
    TRY(require_finite(why, "the opening", opening));
    TRY(require_finite(why, "the sliding", sliding));
    adhesive glue = parameters_gather(entry);
    if (entry->tables[0].count == 0) {
        TRY(parameter_get(entry, ECBEM_NORMAL_STIFFNESS, &glue.normal_stiffness, why));
        TRY(parameter_get(entry, ECBEM_TANGENTIAL_STIFFNESS, &glue.tangential_stiffness, why));
    }
    *angle = adhesive_mixity(&glue, measure, opening, sliding);
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_get_mixity(ecbem_interfaces *interfaces, const char *name,
                                         ecbem_mixity measure, double opening, double sliding,
                                         double *angle)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    REQUIRE_POINTER(&interfaces->why, angle);
    RETURN_IN_DEFAULT_ARITHMETIC(
        get_mixity(entry, measure, opening, sliding, angle, &interfaces->why));
}
