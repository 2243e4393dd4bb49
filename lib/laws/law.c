#include "laws/law.h"

static const law_parameter *find_in(const law_parameter *const *list, ecbem_parameter number)
{
    for (; list != NULL && *list != NULL; list++) {
        if ((*list)->number == number) {
            return *list;
        }
    }
    return NULL;
}

const law_parameter *law_parameter_of(const law *rules, ecbem_parameter number)
{
    const law_parameter *needed = find_in(rules->needed, number);
    return needed != NULL ? needed : find_in(rules->optional, number);
}

const law_parameter *law_parameter_of_any(ecbem_parameter number)
{
    const law_parameter *found = NULL;
    for (size_t k = 0; found == NULL && k < LAW_COUNT; k++) {
        found = law_parameter_of(LAWS[k], number);
    }
    return found;
}

const char *law_obstacle_to_minimum(const adhesive *glue)
{
    if (glue->friction > 0) {
        return "friction";
    }
    if (adhesive_depends_on_mixity(glue)) {
        return "toughness that depends on mixity";
    }
    return glue->law->obstacle_to_minimum == NULL ? NULL : glue->law->obstacle_to_minimum(glue);
}

point_laws bare_dof_laws(const adhesive *glue, law_state state)
{
    point_laws pair = {.normal.kind = DOF_BOUND, .shear.kind = DOF_SPRING};
    if (glue->friction > 0) {
        pair.shear =
            (dof_law){.kind = DOF_FRICTION, .limit = glue->friction, .centre = state.sliding};
    }
    return pair;
}

point_laws spring_dof_laws(const adhesive *glue, law_state state)
{
    if (state.integrity == 0) {
        return bare_dof_laws(glue, state);
    }
    return (point_laws){
        .normal = {.kind = DOF_BOUND, .stiffness = state.integrity * glue->normal_stiffness},
        .shear = {.kind = DOF_SPRING, .stiffness = state.integrity * glue->tangential_stiffness},
    };
}

double proportional_dissipation(const adhesive *glue, double mode_ratio, double before,
                                double after)
{
    return adhesive_toughness(glue, mode_ratio) * (before - after);
}
