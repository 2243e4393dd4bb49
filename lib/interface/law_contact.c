/* Signorini contact, with Coulomb friction if there is a coefficient. */
#include "interface/law.h"

static channel_pair contact_channels(const adhesive *glue, law_state state)
{
    channel_pair pair = {.normal.kind = CHANNEL_BOUND, .shear.kind = CHANNEL_SPRING};
    if (glue->friction > 0) {
        pair.shear =
            (channel){.kind = CHANNEL_FRICTION, .limit = glue->friction, .centre = state.sliding};
    }
    return pair;
}

const law CONTACT_LAW = {.channels = contact_channels};
