/* Linear softening. With r the jump over the jump at onset, and d the ductility, the traction falls
 * as (d - r) / (d - 1), and the integrity is that over r. */
#include "laws/law.h"

enum {
    MIXITY_SAMPLES = 128,
    MIXITY_ZOOMS = 5
};

static const law_parameter NORMAL_STRENGTH = {
    .number = ECBEM_NORMAL_STRENGTH,
    .key = "normal_strength",
    .name = "normal strength",
    .least = ABOVE_ZERO,
    .most = INFINITY,
    .sentence = "The traction at which it starts to soften in mode I.",
};

static const law_parameter SHEAR_STRENGTH = {
    .number = ECBEM_SHEAR_STRENGTH,
    .key = "shear_strength",
    .name = "shear strength",
    .least = ABOVE_ZERO,
    .most = INFINITY,
    .sentence = "The traction at which it starts to soften in mode II.",
};

/* The energy per area that it stores when it meets the quadratic stress criterion. */
static double onset_energy(const adhesive *glue, double mode_ratio)
{
    const double normal = glue->normal_strength;
    const double shear = glue->shear_strength;
    return 0.5 / ((1 - mode_ratio) * glue->normal_stiffness / (normal * normal) +
                  mode_ratio * glue->tangential_stiffness / (shear * shear));
}

/* The jump at which it breaks, over that at which it starts to soften. It must be above 1. */
static double ductility_at(const adhesive *glue, double mode_ratio)
{
    return adhesive_toughness(glue, mode_ratio) / onset_energy(glue, mode_ratio);
}

static double bilinear_soften(const adhesive *glue, double opening, double sliding)
{
    const double normal =
        opening > 0 ? glue->normal_stiffness * opening / glue->normal_strength : 0;
    const double shear = glue->tangential_stiffness * sliding / glue->shear_strength;
    const double reach = sqrt(normal * normal + shear * shear);
    if (reach <= 1) {
        return 1;
    }
    const double ductility = ductility_at(glue, adhesive_mode_ratio(glue, opening, sliding));
    return reach >= ductility ? 0 : (ductility - reach) / (reach * (ductility - 1));
}

static double softening_slope(const adhesive *glue, double mode_ratio)
{
    const double stiffness =
        (1 - mode_ratio) * glue->normal_stiffness + mode_ratio * glue->tangential_stiffness;
    return stiffness / (ductility_at(glue, mode_ratio) - 1);
}

/* (r - 1) / (d - 1), the share of the toughness that is gone. */
static double spent_share(double ductility, double integrity)
{
    return (1 - integrity) / (1 + integrity * (ductility - 1));
}

static double bilinear_dissipation(const adhesive *glue, double mode_ratio, double before,
                                   double after)
{
    const double ductility = ductility_at(glue, mode_ratio);
    return adhesive_toughness(glue, mode_ratio) *
           (spent_share(ductility, after) - spent_share(ductility, before));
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
            const double here = ductility_at(glue, ratio);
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

static ecbem_status check_strength(const char *name, const adhesive *glue,
                                   const law_parameter *which, message *why)
{
    const bool is_shear = which == &SHEAR_STRENGTH;
    const double strength = is_shear ? glue->shear_strength : glue->normal_strength;
    const double margin = ductility_at(glue, is_shear ? 1 : 0);
    if (margin <= 1) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': the %s %g is too high for the stiffness and fracture energy; "
                    "keep it below %g, or raise the stiffness",
                    name, which->name, strength, strength * sqrt(margin));
    }
    return ECBEM_OK;
}

static ecbem_status check_strengths(const char *name, const adhesive *glue, message *why)
{
    TRY(check_strength(name, glue, &NORMAL_STRENGTH, why));
    TRY(check_strength(name, glue, &SHEAR_STRENGTH, why));
    const double ratio = least_ductile_ratio(glue);
    if (ductility_at(glue, ratio) <= 1) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': the normal strength and shear strength are too high at the "
                    "mode ratio %.2g, where the adhesive stores %g before it softens and its "
                    "toughness is %g; lower them, or raise the stiffnesses",
                    name, ratio, onset_energy(glue, ratio), adhesive_toughness(glue, ratio));
    }
    return ECBEM_OK;
}

static const char *obstacle_to_minimum(const adhesive *glue)
{
    return fabs(onset_energy(glue, 0) / onset_energy(glue, 1) - 1) > 1e-9
               ? "softening that starts at different energies in opening and in shear"
               : NULL;
}

const law BILINEAR_LAW = {
    .number = ECBEM_LAW_BILINEAR,
    .name = "bilinear",
    .bond = BOND_ADHESIVE,
    .needed = PARAMETERS(STIFFNESSES, &FRACTURE_ENERGY, &NORMAL_STRENGTH, &SHEAR_STRENGTH),
    .optional = PARAMETERS(MIXITY_RULES, STATE_OF_FACES),
    .check = check_strengths,
    .obstacle_to_minimum = obstacle_to_minimum,
    .dof_laws = spring_dof_laws,
    .soften = bilinear_soften,
    .softening_slope = softening_slope,
    .dissipation = bilinear_dissipation,
};
