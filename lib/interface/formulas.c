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

/* Inverts G_IIc = G_Ic + (breaking^2 - yield^2) / (2 hardening). */
static ecbem_status fit_plastic_slip(interface_entry *entry, double mode_1, double mode_2,
                                     message *why)
{
    double stiffness = 0;
    TRY(parameter_require_used(entry, ECBEM_YIELD_STRESS, why));
    TRY(require_positive(why, "the mode I toughness", mode_1));
    TRY(require_positive(why, "the mode II toughness", mode_2));
    TRY(parameter_get(entry, ECBEM_TANGENTIAL_STIFFNESS, &stiffness, why));
    if (mode_2 <= mode_1) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': plastic slip only adds toughness, so no hardening fits a mode "
                    "II toughness of %g and a mode I toughness of %g; use the brittle law",
                    entry->name, mode_2, mode_1);
    }
    const double breaking = adhesive_breaking_shear(stiffness, mode_1);
    const double yield =
        entry->is_set[ECBEM_YIELD_STRESS] ? entry->values[ECBEM_YIELD_STRESS] : 0.75 * breaking;
    if (yield >= breaking) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': with a yield stress of %g it breaks before it slips, so no "
                    "hardening fits; keep the yield stress below %g",
                    entry->name, yield, breaking);
    }
    const double hardening = (breaking - yield) * (breaking + yield) / (2 * (mode_2 - mode_1));
    interface_entry changed = *entry;
    TRY(parameter_set(&changed, ECBEM_FRACTURE_ENERGY, mode_1, why));
    TRY(parameter_set(&changed, ECBEM_YIELD_STRESS, yield, why));
    TRY(parameter_set(&changed, ECBEM_HARDENING, hardening, why));
    *entry = changed;
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_fit_plastic_slip(ecbem_interfaces *interfaces, const char *name,
                                               double mode_1, double mode_2)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    RETURN_IN_DEFAULT_ARITHMETIC(fit_plastic_slip(entry, mode_1, mode_2, &interfaces->why));
}

/* The plastic slip at failure, when the jumps are `opening` and `sliding` times a rising length d.
 * After yield the elastic sliding is e = rate d + offset, and failure is the root of the quadratic
 * kn (opening d)^2 + kt e^2 = 2 G_Ic. Infinite if that has none. */
static double slip_at_failure(const adhesive *glue, double opening, double sliding)
{
    const double kt = glue->tangential_stiffness;
    const double normal = glue->normal_stiffness * opening * opening;
    const double brittle = sqrt(2 * glue->fracture_energy / (normal + kt * sliding * sliding));
    if (kt * sliding * brittle <= glue->yield_stress) {
        return 0;
    }
    const double series = kt + glue->hardening;
    const double rate = sliding * glue->hardening / series;
    const double offset = glue->yield_stress / series;
    const double a = normal + kt * rate * rate;
    const double b = kt * rate * offset;
    const double c = 2 * glue->fracture_energy - kt * offset * offset;
    const double length = c / (b + sqrt(b * b + a * c));
    return (kt * sliding * length - glue->yield_stress) / series;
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
    if (glue.law != ECBEM_LAW_PLASTIC_SLIP) {
        *toughness = adhesive_toughness(&glue, adhesive_mode_ratio(&glue, opening, sliding));
        return ECBEM_OK;
    }
    const double slip = slip_at_failure(&glue, opening, sliding);
    if (!isfinite(slip)) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s' has no hardening, so it never breaks in pure shear",
                    entry->name);
    }
    *toughness = glue.fracture_energy + (glue.yield_stress + glue.hardening * slip / 2) * slip;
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
    adhesive glue = {.law = entry->law};
    TRY(parameter_get(entry, ECBEM_NORMAL_STIFFNESS, &glue.normal_stiffness, why));
    TRY(parameter_get(entry, ECBEM_TANGENTIAL_STIFFNESS, &glue.tangential_stiffness, why));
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
