#include "laws/adhesive.h"

#include <math.h>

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
