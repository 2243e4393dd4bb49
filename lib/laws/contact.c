/* Signorini contact, with Coulomb friction if there is a coefficient. */
#include "laws/law.h"

static point_laws contact_dof_laws(const adhesive *glue, law_state state)
{
    point_laws pair = {.normal.kind = DOF_BOUND, .shear.kind = DOF_SPRING};
    if (glue->friction > 0) {
        pair.shear =
            (dof_law){.kind = DOF_FRICTION, .limit = glue->friction, .centre = state.sliding};
    }
    return pair;
}

const law CONTACT_LAW = {.dof_laws = contact_dof_laws};
