/* What acts at one point of an interface, per unit area. Each law has a file of its own. */
#ifndef LAWS_LAW_H
#define LAWS_LAW_H

#include "laws/adhesive.h"
#include "laws/dof_law.h"

typedef struct law_state {
    double opening;
    double sliding;
    double slip;      /* the paper's pi */
    double integrity; /* the paper's zeta: 1 intact, 0 broken */
} law_state;

typedef struct point_laws {
    dof_law normal;
    dof_law shear;
} point_laws;

typedef struct law {
    /* The dofs of a point, from its last sliding and slip and its present integrity. */
    point_laws (*dof_laws)(const adhesive *glue, law_state state);
    /* The integrity that these jumps leave a sound point. NULL if damage is a minimiser's work. */
    double (*soften)(const adhesive *glue, double opening, double sliding);
    /* The energy spent as integrity falls at one mode ratio. NULL if it never falls. */
    double (*dissipation)(const adhesive *glue, double mode_ratio, double before, double after);
} law;

extern const law CONTACT_LAW;
extern const law TIED_LAW;
extern const law BRITTLE_LAW;
extern const law PLASTIC_SLIP_LAW;
extern const law BILINEAR_LAW;

/* Springs that damage weakens, and bare contact once they are broken. */
point_laws elastic_dof_laws(const adhesive *glue, law_state state);
double brittle_dissipation(const adhesive *glue, double mode_ratio, double before, double after);
/* The slip that follows `slip` under a shear traction. Without hardening it stays. */
double plastic_slip_under(const adhesive *glue, double slip, double traction);
/* The jump at which a bilinear law breaks, over the jump at which it starts to soften. */
double bilinear_ductility(const adhesive *glue, double mode_ratio);

/* What a sound adhesive would store: the force that drives damage. */
static inline double law_driving_energy(const adhesive *glue, law_state state)
{
    const double opening = state.opening > 0 ? state.opening : 0;
    const double stretch = state.sliding - state.slip;
    return 0.5 * (glue->normal_stiffness * opening * opening +
                  glue->tangential_stiffness * stretch * stretch);
}

#endif
