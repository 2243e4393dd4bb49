/* A perfect bond. */
#include "laws/law.h"

#include <math.h>

static point_laws tied_dof_laws(const adhesive *glue, law_state state)
{
    (void)glue;
    (void)state;
    const dof_law rigid = {.kind = DOF_SPRING, .stiffness = INFINITY};
    return (point_laws){rigid, rigid};
}

const law TIED_LAW = {
    .number = ECBEM_LAW_TIED,
    .name = "tied",
    .bond = BOND_PERFECT,
    .dof_laws = tied_dof_laws,
};
