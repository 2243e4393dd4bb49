#include "interface/parameters.h"

#include <string.h>

const char *parameter_name(ecbem_parameter parameter)
{
    return law_parameter_of_any(parameter)->name;
}

ecbem_status parameter_refuse_unused(const interface_entry *entry, ecbem_parameter parameter,
                                     message *why)
{
    return FAIL(why, ECBEM_ERROR_MODEL,
                "interface '%s': the %s law has no %s; leave it out or choose another law",
                entry->name, entry->law->name, parameter_name(parameter));
}

ecbem_status parameter_require_used(const interface_entry *entry, ecbem_parameter parameter,
                                    message *why)
{
    TRY(require_enumerator(why, "parameter", (int)parameter, PARAMETER_COUNT - 1));
    return law_parameter_of(entry->law, parameter) != NULL
               ? ECBEM_OK
               : parameter_refuse_unused(entry, parameter, why);
}

ecbem_status parameter_set(interface_entry *entry, ecbem_parameter parameter, double value,
                           message *why)
{
    TRY(parameter_require_used(entry, parameter, why));
    const law_parameter *traits = law_parameter_of(entry->law, parameter);
    const double least = traits->least == FROM_ONE ? 1 : 0;
    message what;
    message_set(&what, "interface '%s': the %s", entry->name, traits->name);
    TRY(traits->least == ABOVE_ZERO ? require_positive(why, what.text, value)
                                    : require_finite(why, what.text, value));
    if (value < least) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "%s is %g; it must be at least %g", what.text, value,
                    least);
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
                entry->name, parameter_name(parameter), entry->law->name);
}

ecbem_status parameters_require_complete(const interface_entry *entry, message *why)
{
    for (const law_parameter *const *each = entry->law->needed; each != NULL && *each != NULL;
         each++) {
        if (!entry->is_set[(*each)->number]) {
            return missing(entry, (*each)->number, why);
        }
    }
    if (entry->law->read_tables != NULL && entry->tables[0].count == 0) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': the tables of its law are missing; set them", entry->name);
    }
    const bool has_normal = entry->is_set[ECBEM_NORMAL_STIFFNESS];
    if (has_normal != entry->is_set[ECBEM_TANGENTIAL_STIFFNESS]) {
        return missing(entry, has_normal ? ECBEM_TANGENTIAL_STIFFNESS : ECBEM_NORMAL_STIFFNESS,
                       why);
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
    const bool has_gradient = law_parameter_of(entry->law, ECBEM_GRADIENT_EXPONENT) != NULL;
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
        .is_compressible = entry->compression == ECBEM_COMPRESSION_ELASTIC,
        .tables = {entry->tables[0], entry->tables[1]},
    };
    if (entry->tables[0].count > 0) {
        entry->law->read_tables(&glue);
    } else if (entry->law->bond == BOND_ADHESIVE && !entry->is_set[ECBEM_NORMAL_STIFFNESS] &&
               !entry->is_set[ECBEM_TANGENTIAL_STIFFNESS]) {
        glue.is_rigid = true;
        glue.normal_stiffness = glue.tangential_stiffness = 1;
    }
    memcpy(glue.constants, values, sizeof glue.constants);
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
        return glue.rule == RULE_BENZEGGAGH_KENANE && glue.law->read_tables == NULL
                   ? glue.rule_constant
                   : NAN;
    case ECBEM_GRADIENT_EXPONENT:
        return glue.gradient_exponent;
    case ECBEM_FRICTION:
    case ECBEM_GRADIENT_FACTOR:
    case ECBEM_INITIAL_DAMAGE:
    case ECBEM_FATIGUE_THRESHOLD:
    case ECBEM_STATE_COUNT:
        return 0;
    case ECBEM_PARIS_COEFFICIENT_2:
        return value_or(entry, ECBEM_PARIS_COEFFICIENT, NAN);
    case ECBEM_PARIS_EXPONENT_2:
        return value_or(entry, ECBEM_PARIS_EXPONENT, NAN);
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
