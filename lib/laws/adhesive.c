#include "laws/adhesive.h"

#include "laws/law.h"

#include <math.h>

enum {
    MIXITY_SAMPLES = 128,
    MIXITY_ZOOMS = 5
};

void adhesive_scale(adhesive *glue, double factor)
{
    double *const stresses[] = {&glue->normal_stiffness,
                                &glue->tangential_stiffness,
                                &glue->fracture_energy,
                                &glue->fracture_energy_2,
                                &glue->yield_stress,
                                &glue->hardening,
                                &glue->normal_strength,
                                &glue->shear_strength,
                                &glue->gradient_factor,
                                &glue->constants[ECBEM_FATIGUE_THRESHOLD],
                                &glue->constants[ECBEM_SOFTENING_SLOPE]};
    for (size_t k = 0; k < sizeof stresses / sizeof *stresses; k++) {
        *stresses[k] *= factor;
    }
}

bool adhesives_are_equal(const adhesive *a, const adhesive *b)
{
    bool are_equal = a->law == b->law && a->fracture_energy == b->fracture_energy &&
                     a->is_compressible == b->is_compressible;
    for (size_t k = 0; are_equal && k < PARAMETER_COUNT; k++) {
        are_equal = a->constants[k] == b->constants[k];
    }
    for (size_t mode = 0; are_equal && mode < 2; mode++) {
        are_equal = a->tables[mode].count == b->tables[mode].count;
        for (size_t k = 0; are_equal && k < 2 * a->tables[mode].count; k++) {
            are_equal = a->tables[mode].pairs[k] == b->tables[mode].pairs[k];
        }
    }
    return are_equal;
}

/* (G_I / G_Ic)^a + (G_II / G_IIc)^a = 1, scaled by its larger term so that no power overflows. */
static double power_law_toughness(const adhesive *glue, double mode_ratio)
{
    const double opening = (1 - mode_ratio) / glue->fracture_energy;
    const double shear = mode_ratio / glue->fracture_energy_2;
    const double major = fmax(opening, shear);
    const double a = glue->rule_constant;
    return pow(1 + pow(fmin(opening, shear) / major, a), -1 / a) / major;
}

double adhesive_toughness(const adhesive *glue, double mode_ratio)
{
    if (glue->tables[0].count > 0 && !adhesive_has_exponent(glue)) {
        return glue->law->dissipation(glue, mode_ratio, 1, 0);
    }
    if (!adhesive_depends_on_mixity(glue)) {
        return glue->fracture_energy;
    }
    if (glue->rule == RULE_POWER) {
        return power_law_toughness(glue, mode_ratio);
    }
    if (glue->rule == RULE_HUTCHINSON_SUO) {
        const double angle = atan2(sqrt(mode_ratio), sqrt(1 - mode_ratio));
        const double slope = tan((1 - glue->rule_constant) * angle);
        return glue->fracture_energy * (1 + slope * slope);
    }
    const double share = pow(mode_ratio, glue->rule_constant);
    return (1 - share) * glue->fracture_energy + share * glue->fracture_energy_2;
}

bool adhesive_depends_on_mixity(const adhesive *glue)
{
    if (glue->rule == RULE_BENZEGGAGH_KENANE) {
        return glue->fracture_energy_2 != glue->fracture_energy;
    }
    return glue->rule_constant != 1 ||
           (glue->rule == RULE_POWER && glue->fracture_energy_2 != glue->fracture_energy);
}

/* The least may lie between the pure modes, so this scans and closes in on it. */
double adhesive_ratio_of_least(const adhesive *glue, double (*measure)(const adhesive *, double))
{
    double worst = 0;
    double from = 0;
    double to = 1;
    for (int zoom = 0; zoom < MIXITY_ZOOMS; zoom++) {
        const double spacing = (to - from) / MIXITY_SAMPLES;
        double least = INFINITY;
        for (int i = 0; i <= MIXITY_SAMPLES; i++) {
            const double ratio = fmin(from + i * spacing, 1);
            const double here = measure(glue, ratio);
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

double adhesive_mode_ratio(const adhesive *glue, double opening, double sliding)
{
    const double mode_1 = opening > 0 ? glue->normal_stiffness * opening * opening : 0;
    const double mode_2 = glue->tangential_stiffness * sliding * sliding;
    return mode_2 > 0 ? mode_2 / (mode_1 + mode_2) : 0;
}

double adhesive_mixity(const adhesive *glue, ecbem_mixity measure, double opening, double sliding)
{
    double weight = 1;
    if (measure != ECBEM_MIXITY_DISPLACEMENT && glue->normal_stiffness > 0) {
        const double ratio = glue->tangential_stiffness / glue->normal_stiffness;
        weight = measure == ECBEM_MIXITY_ENERGY ? sqrt(ratio) : ratio;
    }
    return atan2(weight * fabs(sliding), opening > 0 ? opening : 0);
}
