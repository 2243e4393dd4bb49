#include "interface/parameters.h"

#include <math.h>

/* Sets of laws. */
enum {
    CONTACT = 1 << ECBEM_LAW_CONTACT,
    ELASTIC = 1 << ECBEM_LAW_ELASTIC,
    BRITTLE = 1 << ECBEM_LAW_BRITTLE,
    PLASTIC = 1 << ECBEM_LAW_PLASTIC_SLIP,
    BILINEAR = 1 << ECBEM_LAW_BILINEAR,
    MIXED_MODE = BRITTLE | BILINEAR,
    ADHESIVES = ELASTIC | BRITTLE | PLASTIC | BILINEAR
};

typedef struct parameter_traits {
    const char *name;
    int used_by;
    int needed_by;
    bool is_positive; /* otherwise it starts at `least` */
    double least;
    double most;
} parameter_traits;

static const parameter_traits TRAITS[PARAMETER_COUNT] = {
    [ECBEM_NORMAL_STIFFNESS] = {"normal stiffness", ADHESIVES, ADHESIVES, true, 0, INFINITY},
    [ECBEM_TANGENTIAL_STIFFNESS] = {"tangential stiffness", ADHESIVES, ADHESIVES, true, 0,
                                    INFINITY},
    [ECBEM_FRACTURE_ENERGY] = {"fracture energy", MIXED_MODE | PLASTIC, MIXED_MODE, true, 0,
                               INFINITY},
    [ECBEM_FRACTURE_ENERGY_2] = {"mode II fracture energy", MIXED_MODE, 0, true, 0, INFINITY},
    [ECBEM_BK_EXPONENT] = {"Benzeggagh-Kenane exponent", MIXED_MODE, 0, true, 0, INFINITY},
    [ECBEM_POWER_EXPONENT] = {"power-law exponent", MIXED_MODE, 0, true, 0, INFINITY},
    [ECBEM_MODE_SENSITIVITY] = {"mode sensitivity", MIXED_MODE, 0, true, 0, 1},
    [ECBEM_YIELD_STRESS] = {"yield stress", PLASTIC, PLASTIC, true, 0, INFINITY},
    [ECBEM_HARDENING] = {"hardening", PLASTIC, PLASTIC, false, 0, INFINITY},
    [ECBEM_NORMAL_STRENGTH] = {"normal strength", BILINEAR, BILINEAR, true, 0, INFINITY},
    [ECBEM_SHEAR_STRENGTH] = {"shear strength", BILINEAR, BILINEAR, true, 0, INFINITY},
    [ECBEM_FRICTION] = {"friction coefficient", ADHESIVES | CONTACT, 0, false, 0, INFINITY},
    [ECBEM_GRADIENT_FACTOR] = {"gradient factor", BRITTLE | PLASTIC, 0, false, 0, INFINITY},
    [ECBEM_GRADIENT_EXPONENT] = {"gradient exponent", BRITTLE | PLASTIC, 0, false, 1, INFINITY},
    [ECBEM_INITIAL_DAMAGE] = {"initial damage", ADHESIVES, 0, false, 0, 1},
};

static const char *const LAW_NAMES[] = {
    [ECBEM_LAW_CONTACT] = "contact",           [ECBEM_LAW_TIED] = "tied",
    [ECBEM_LAW_ELASTIC] = "elastic",           [ECBEM_LAW_BRITTLE] = "brittle",
    [ECBEM_LAW_PLASTIC_SLIP] = "plastic-slip", [ECBEM_LAW_BILINEAR] = "bilinear",
};

static bool is_among(ecbem_law law, int laws)
{
    return (laws & (1 << law)) != 0;
}

const char *parameter_name(ecbem_parameter parameter)
{
    return TRAITS[parameter].name;
}

ecbem_status parameter_require_used(const interface_entry *entry, ecbem_parameter parameter,
                                    message *why)
{
    TRY(require_enumerator(why, "parameter", (int)parameter, PARAMETER_COUNT - 1));
    if (!is_among(entry->law, TRAITS[parameter].used_by)) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': the %s law has no %s; leave it out or choose another law",
                    entry->name, LAW_NAMES[entry->law], parameter_name(parameter));
    }
    return ECBEM_OK;
}

ecbem_status parameter_set(interface_entry *entry, ecbem_parameter parameter, double value,
                           message *why)
{
    TRY(parameter_require_used(entry, parameter, why));
    const parameter_traits *traits = &TRAITS[parameter];
    message what;
    message_set(&what, "interface '%s': the %s", entry->name, traits->name);
    TRY(traits->is_positive ? require_positive(why, what.text, value)
                            : require_finite(why, what.text, value));
    if (value < traits->least) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "%s is %g; it must be at least %g", what.text, value,
                    traits->least);
    }
    if (value > traits->most) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "%s is %g; it must be at most %g", what.text, value,
                    traits->most);
    }
    entry->values[parameter] = value;
    entry->is_set[parameter] = true;
    return ECBEM_OK;
}

static ecbem_status missing(const interface_entry *entry, ecbem_parameter parameter, message *why)
{
    return FAIL(why, ECBEM_ERROR_MODEL, "interface '%s': the %s of its %s law is missing; set it",
                entry->name, parameter_name(parameter), LAW_NAMES[entry->law]);
}

ecbem_status parameters_require_complete(const interface_entry *entry, message *why)
{
    for (ecbem_parameter p = ECBEM_NORMAL_STIFFNESS; p <= ECBEM_INITIAL_DAMAGE; p++) {
        if (is_among(entry->law, TRAITS[p].needed_by) && !entry->is_set[p]) {
            return missing(entry, p, why);
        }
    }
    return ECBEM_OK;
}

static double value_or(const interface_entry *entry, ecbem_parameter parameter, double otherwise)
{
    return entry->is_set[parameter] ? entry->values[parameter] : otherwise;
}

adhesive parameters_gather(const interface_entry *entry)
{
    const double *values = entry->values;
    const bool has_gradient = is_among(entry->law, TRAITS[ECBEM_GRADIENT_EXPONENT].used_by);
    adhesive glue = {
        .law = entry->law,
        .normal_stiffness = values[ECBEM_NORMAL_STIFFNESS],
        .tangential_stiffness = values[ECBEM_TANGENTIAL_STIFFNESS],
        .fracture_energy = values[ECBEM_FRACTURE_ENERGY],
        .fracture_energy_2 =
            value_or(entry, ECBEM_FRACTURE_ENERGY_2, values[ECBEM_FRACTURE_ENERGY]),
        .rule = RULE_BENZEGGAGH_KENANE,
        .rule_constant = value_or(entry, ECBEM_BK_EXPONENT, 1),
        .yield_stress = values[ECBEM_YIELD_STRESS],
        .hardening = values[ECBEM_HARDENING],
        .normal_strength = values[ECBEM_NORMAL_STRENGTH],
        .shear_strength = values[ECBEM_SHEAR_STRENGTH],
        .friction = values[ECBEM_FRICTION],
        .gradient_factor = values[ECBEM_GRADIENT_FACTOR],
        .gradient_exponent = value_or(entry, ECBEM_GRADIENT_EXPONENT, has_gradient ? 2 : 0),
        .initial_damage = values[ECBEM_INITIAL_DAMAGE],
    };
    if (entry->is_set[ECBEM_POWER_EXPONENT]) {
        glue.rule = RULE_POWER;
        glue.rule_constant = values[ECBEM_POWER_EXPONENT];
    } else if (entry->is_set[ECBEM_MODE_SENSITIVITY]) {
        glue.rule = RULE_HUTCHINSON_SUO;
        glue.rule_constant = values[ECBEM_MODE_SENSITIVITY];
        glue.fracture_energy_2 = adhesive_toughness(&glue, 1);
    }
    return glue;
}

/* NAN if there is none. */
static double default_value(const interface_entry *entry, ecbem_parameter parameter)
{
    const adhesive glue = parameters_gather(entry);
    switch (parameter) {
    case ECBEM_FRACTURE_ENERGY_2:
        return entry->is_set[ECBEM_FRACTURE_ENERGY] ? glue.fracture_energy_2 : NAN;
    case ECBEM_BK_EXPONENT:
        return glue.rule == RULE_BENZEGGAGH_KENANE ? glue.rule_constant : NAN;
    case ECBEM_GRADIENT_EXPONENT:
        return glue.gradient_exponent;
    case ECBEM_FRICTION:
    case ECBEM_GRADIENT_FACTOR:
    case ECBEM_INITIAL_DAMAGE:
        return 0;
    default:
        return NAN;
    }
}

ecbem_status parameter_get(const interface_entry *entry, ecbem_parameter parameter, double *value,
                           message *why)
{
    TRY(parameter_require_used(entry, parameter, why));
    const double found = value_or(entry, parameter, default_value(entry, parameter));
    if (isnan(found)) {
        return missing(entry, parameter, why);
    }
    *value = found;
    return ECBEM_OK;
}
