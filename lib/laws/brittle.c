/* Elastic until it stores its toughness. Without a fracture energy it is the elastic law. */
#include "laws/law.h"

point_laws elastic_dof_laws(const adhesive *glue, law_state state)
{
    if (state.integrity == 0) {
        return CONTACT_LAW.dof_laws(glue, state);
    }
    return (point_laws){
        .normal = {.kind = DOF_BOUND, .stiffness = state.integrity * glue->normal_stiffness},
        .shear = {.kind = DOF_SPRING, .stiffness = state.integrity * glue->tangential_stiffness},
    };
}

double brittle_dissipation(const adhesive *glue, double mode_ratio, double before, double after)
{
    return adhesive_toughness(glue, mode_ratio) * (before - after);
}

const law BRITTLE_LAW = {.dof_laws = elastic_dof_laws, .dissipation = brittle_dissipation};
