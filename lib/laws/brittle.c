/* Elastic until it stores its toughness. Without stiffnesses it is a perfect bond that cracks. */
#include "laws/paris.h"

const law BRITTLE_LAW = {
    .number = ECBEM_LAW_BRITTLE,
    .name = "brittle",
    .bond = BOND_ADHESIVE,
    .needed = PARAMETERS(&FRACTURE_ENERGY),
    .optional = PARAMETERS(STIFFNESSES, MIXITY_RULES, GRADIENT_TERM, PARIS_LAW, STATE_OF_FACES),
    .dof_laws = spring_dof_laws,
    .dissipation = proportional_dissipation,
};
