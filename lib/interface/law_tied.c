/* A perfect bond. */
#include "interface/law.h"

#include <math.h>

static channel_pair tied_channels(const adhesive *glue, law_state state)
{
    (void)glue;
    (void)state;
    const channel rigid = {.kind = CHANNEL_SPRING, .stiffness = INFINITY};
    return (channel_pair){rigid, rigid};
}

const law TIED_LAW = {.channels = tied_channels};
