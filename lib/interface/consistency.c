/* The checks that concern several constants of a law together. */
#include "interface/parameters.h"

#include <math.h>

enum {
    MIXITY_SAMPLES = 128,
    MIXITY_ZOOMS = 5
};

static ecbem_status refuse_both(const interface_entry *entry, ecbem_parameter one,
                                ecbem_parameter other, message *why)
{
    if (entry->is_set[one] && entry->is_set[other]) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': the %s and the %s each decide how toughness varies with "
                    "mixity; keep one",
                    entry->name, parameter_name(one), parameter_name(other));
    }
    return ECBEM_OK;
}

static ecbem_status refuse_alone(const interface_entry *entry, ecbem_parameter parameter,
                                 ecbem_parameter partner, message *why)
{
    if (entry->is_set[parameter] && !entry->is_set[partner]) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': the %s has no effect without a %s; set both or neither",
                    entry->name, parameter_name(parameter), parameter_name(partner));
    }
    return ECBEM_OK;
}

static ecbem_status check_combinations(const interface_entry *entry, message *why)
{
    TRY(refuse_both(entry, ECBEM_BK_EXPONENT, ECBEM_POWER_EXPONENT, why));
    TRY(refuse_both(entry, ECBEM_BK_EXPONENT, ECBEM_MODE_SENSITIVITY, why));
    TRY(refuse_both(entry, ECBEM_POWER_EXPONENT, ECBEM_MODE_SENSITIVITY, why));
    TRY(refuse_both(entry, ECBEM_FRACTURE_ENERGY_2, ECBEM_MODE_SENSITIVITY, why));
    TRY(refuse_alone(entry, ECBEM_BK_EXPONENT, ECBEM_FRACTURE_ENERGY_2, why));
    TRY(refuse_alone(entry, ECBEM_GRADIENT_EXPONENT, ECBEM_GRADIENT_FACTOR, why));
    if (entry->values[ECBEM_GRADIENT_FACTOR] > 0) {
        TRY(refuse_alone(entry, ECBEM_GRADIENT_FACTOR, ECBEM_FRACTURE_ENERGY, why));
    }
    return ECBEM_OK;
}

/* The bilinear law needs this above 1, to have energy left for softening. */
static double ductility(const adhesive *glue, double mode_ratio)
{
    return adhesive_toughness(glue, mode_ratio) / adhesive_onset_energy(glue, mode_ratio);
}

/* The least ductility may lie between the pure modes, so this scans and closes in on it. */
static double least_ductile_ratio(const adhesive *glue)
{
    double worst = 0;
    double from = 0;
    double to = 1;
    for (int zoom = 0; zoom < MIXITY_ZOOMS; zoom++) {
        const double spacing = (to - from) / MIXITY_SAMPLES;
        double least = INFINITY;
        for (int i = 0; i <= MIXITY_SAMPLES; i++) {
            const double ratio = fmin(from + i * spacing, 1);
            const double here = ductility(glue, ratio);
            if (here < least) {
                least = here;
                worst = ratio;
            }
        }
        from = fmax(worst - spacing, 0);
        to = fmin(worst + spacing, 1);
    }
    return worst;
}

static ecbem_status check_strength(const char *name, const adhesive *glue, ecbem_parameter which,
                                   message *why)
{
    const bool is_shear = which == ECBEM_SHEAR_STRENGTH;
    const double strength = is_shear ? glue->shear_strength : glue->normal_strength;
    const double margin = ductility(glue, is_shear ? 1 : 0);
    if (margin <= 1) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': the %s %g is too high for the stiffness and fracture energy; "
                    "keep it below %g, or raise the stiffness",
                    name, parameter_name(which), strength, strength * sqrt(margin));
    }
    return ECBEM_OK;
}

static ecbem_status check_strengths(const char *name, const adhesive *glue, message *why)
{
    TRY(check_strength(name, glue, ECBEM_NORMAL_STRENGTH, why));
    TRY(check_strength(name, glue, ECBEM_SHEAR_STRENGTH, why));
    const double ratio = least_ductile_ratio(glue);
    if (ductility(glue, ratio) <= 1) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': the normal strength and shear strength are too high at the "
                    "mode ratio %.2g, where the adhesive stores %g before it softens and its "
                    "toughness is %g; lower them, or raise the stiffnesses",
                    name, ratio, adhesive_onset_energy(glue, ratio),
                    adhesive_toughness(glue, ratio));
    }
    return ECBEM_OK;
}

static ecbem_status check_friction(const interface_entry *entry, const adhesive *glue, message *why)
{
    const bool can_be_bare = !adhesive_is_present(glue) || glue->fracture_energy > 0 ||
                             glue->initial_damage > 0 || entry->damage_profile != NULL;
    if (glue->friction > 0 && !can_be_bare) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': friction acts on broken faces, and this adhesive never "
                    "breaks; leave out the friction, or give a fracture energy or initial damage",
                    entry->name);
    }
    return ECBEM_OK;
}

/* What makes the law act point by point, or NULL. */
static const char *pointwise_feature(const adhesive *glue)
{
    if (glue->law == ECBEM_LAW_BILINEAR) {
        return "the bilinear law";
    }
    if (glue->friction > 0) {
        return "friction";
    }
    return adhesive_depends_on_mixity(glue) ? "toughness that depends on mixity" : NULL;
}

static bool couples_points(ecbem_space space)
{
    return space != ECBEM_SPACE_DEFAULT && space != ECBEM_SPACE_POINTWISE;
}

static ecbem_status check_pointwise(const interface_entry *entry, const adhesive *glue,
                                    message *why)
{
    const char *feature = pointwise_feature(glue);
    if (feature != NULL && glue->gradient_factor > 0) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': a gradient factor cannot be combined with %s; leave one out",
                    entry->name, feature);
    }
    if (feature != NULL &&
        (couples_points(entry->damage_space) || couples_points(entry->slip_space))) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': %s needs pointwise spaces of damage and slip; choose those",
                    entry->name, feature);
    }
    return ECBEM_OK;
}

ecbem_status interface_entry_resolve(const interface_entry *entry, adhesive *glue, message *why)
{
    TRY(parameters_require_complete(entry, why));
    TRY(check_combinations(entry, why));
    const adhesive gathered = parameters_gather(entry);
    if (gathered.law == ECBEM_LAW_BILINEAR) {
        TRY(check_strengths(entry->name, &gathered, why));
    }
    TRY(check_friction(entry, &gathered, why));
    TRY(check_pointwise(entry, &gathered, why));
    *glue = gathered;
    return ECBEM_OK;
}

bool adhesive_warning(const char *name, const adhesive *glue, message *warning)
{
    if (glue->law != ECBEM_LAW_PLASTIC_SLIP || glue->fracture_energy == 0) {
        return false;
    }
    const double most = adhesive_breaking_shear(glue->tangential_stiffness, glue->fracture_energy);
    if (glue->yield_stress > most / 2 && glue->yield_stress <= most) {
        return false;
    }
    message_set(warning,
                "interface '%s': the yield stress %g is outside the two-sided condition (above %g, "
                "at most %g), so %s",
                name, glue->yield_stress, most / 2, most,
                glue->yield_stress > most ? "the adhesive breaks before it slips"
                                          : "plastic slip may go on after debonding");
    return true;
}
