/* Springs that never yield or break. */
#include "laws/law.h"

const law ELASTIC_LAW = {
    .number = ECBEM_LAW_ELASTIC,
    .name = "elastic",
    .bond = BOND_ADHESIVE,
    .needed = PARAMETERS(STIFFNESSES),
    .optional = PARAMETERS(STATE_OF_FACES),
    .dof_laws = spring_dof_laws,
};
