/* Elastic until it stores its toughness. Without stiffnesses it is a perfect bond that cracks. */
#include "laws/paris.h"

static const law_parameter MIXITY_LENGTH = {
    .number = ECBEM_MIXITY_LENGTH,
    .key = "mixity_length",
    .name = "mixity length",
    .least = ABOVE_ZERO,
    .most = INFINITY,
    .sentence =
        "Between unlike solids, the distance ahead of a tip at which its mode ratio is taken.",
};

static ecbem_status check(const char *name, const adhesive *glue, message *why)
{
    if (glue->constants[ECBEM_MIXITY_LENGTH] > 0 && !glue->is_rigid) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s': a mixity length is for a perfect bond, and the stiffnesses "
                    "decide the mode ratio of this one; leave out the length or the stiffnesses",
                    name);
    }
    if (glue->is_compressible && glue->is_rigid) {
        return FAIL(
            why, ECBEM_ERROR_MODEL,
            "interface '%s': elastic compression needs a normal stiffness, and a perfect "
            "bond has none; give the stiffnesses or a layer, or leave the compression rigid",
            name);
    }
    return ECBEM_OK;
}

const law BRITTLE_LAW = {
    .number = ECBEM_LAW_BRITTLE,
    .name = "brittle",
    .bond = BOND_ADHESIVE,
    .needed = PARAMETERS(&FRACTURE_ENERGY),
    .optional = PARAMETERS(STIFFNESSES, MIXITY_RULES, &MIXITY_LENGTH, GRADIENT_TERM, PARIS_LAW,
                           STATE_OF_FACES),
    .check = check,
    .dof_laws = spring_dof_laws,
    .dissipation = proportional_dissipation,
};
