/* The paper's law: the brittle one, with a slider that hardens in series with its shear spring. */
#include "laws/law.h"

#include <math.h>

static point_laws plastic_dof_laws(const adhesive *glue, law_state state)
{
    point_laws pair = elastic_dof_laws(glue, state);
    if (state.integrity > 0) {
        pair.shear.kind = DOF_SLIDER;
        pair.shear.hardening = glue->hardening;
        pair.shear.limit = glue->yield_stress;
        pair.shear.centre = state.slip;
    }
    return pair;
}

double plastic_slip_under(const adhesive *glue, double slip, double traction)
{
    const double excess = traction - glue->hardening * slip;
    if (glue->hardening == 0 || fabs(excess) <= glue->yield_stress) {
        return slip;
    }
    return (traction - copysign(glue->yield_stress, excess)) / glue->hardening;
}

const law PLASTIC_SLIP_LAW = {.dof_laws = plastic_dof_laws, .dissipation = brittle_dissipation};
