/* The paper's law: the brittle one, with a slider that hardens in series with its shear spring. */
#include "interface/law.h"

#include <math.h>

static channel_pair plastic_channels(const adhesive *glue, law_state state)
{
    channel_pair pair = elastic_channels(glue, state);
    if (state.integrity > 0) {
        pair.shear.kind = CHANNEL_SLIDER;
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

const law PLASTIC_SLIP_LAW = {.channels = plastic_channels, .dissipation = brittle_dissipation};
