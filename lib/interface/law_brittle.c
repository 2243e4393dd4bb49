/* Elastic until it stores its toughness. Without a fracture energy it is the elastic law. */
#include "interface/law.h"

channel_pair elastic_channels(const adhesive *glue, law_state state)
{
    if (state.integrity == 0) {
        return CONTACT_LAW.channels(glue, state);
    }
    return (channel_pair){
        .normal = {.kind = CHANNEL_BOUND, .stiffness = state.integrity * glue->normal_stiffness},
        .shear = {.kind = CHANNEL_SPRING,
                  .stiffness = state.integrity * glue->tangential_stiffness},
    };
}

double brittle_dissipation(const adhesive *glue, double mode_ratio, double before, double after)
{
    return adhesive_toughness(glue, mode_ratio) * (before - after);
}

const law BRITTLE_LAW = {.channels = elastic_channels, .dissipation = brittle_dissipation};
