/* Linear softening. With r the jump over the jump at onset, and d the ductility, the traction falls
 * as (d - r) / (d - 1), and the integrity is that over r. */
#include "laws/law.h"

#include <math.h>

double bilinear_ductility(const adhesive *glue, double mode_ratio)
{
    return adhesive_toughness(glue, mode_ratio) / adhesive_onset_energy(glue, mode_ratio);
}

static double bilinear_soften(const adhesive *glue, double opening, double sliding)
{
    const double normal =
        opening > 0 ? glue->normal_stiffness * opening / glue->normal_strength : 0;
    const double shear = glue->tangential_stiffness * sliding / glue->shear_strength;
    const double reach = sqrt(normal * normal + shear * shear);
    if (reach <= 1) {
        return 1;
    }
    const double ductility = bilinear_ductility(glue, adhesive_mode_ratio(glue, opening, sliding));
    return reach >= ductility ? 0 : (ductility - reach) / (reach * (ductility - 1));
}

/* (r - 1) / (d - 1), the share of the toughness that is gone. */
static double spent_share(double ductility, double integrity)
{
    return (1 - integrity) / (1 + integrity * (ductility - 1));
}

static double bilinear_dissipation(const adhesive *glue, double mode_ratio, double before,
                                   double after)
{
    const double ductility = bilinear_ductility(glue, mode_ratio);
    return adhesive_toughness(glue, mode_ratio) *
           (spent_share(ductility, after) - spent_share(ductility, before));
}

const law BILINEAR_LAW = {
    .dof_laws = elastic_dof_laws, .soften = bilinear_soften, .dissipation = bilinear_dissipation};
