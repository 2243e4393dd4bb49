/* Signorini contact, with Coulomb friction if there is a coefficient. */
#include "laws/law.h"

const law CONTACT_LAW = {
    .number = ECBEM_LAW_CONTACT,
    .name = "contact",
    .bond = BOND_NONE,
    .optional = PARAMETERS(&FRICTION),
    .dof_laws = bare_dof_laws,
};
