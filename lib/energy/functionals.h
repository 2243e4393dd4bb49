/* The stored energy E and the dissipation R of the paper, and its two-sided estimate. */
#ifndef ENERGY_FUNCTIONALS_H
#define ENERGY_FUNCTIONALS_H

#include "energy/condensed.h"
#include "model/snapshot.h"

typedef struct functionals {
    const condensed *bodies;
    /* Readouts: the prescribed tractions times the displacement. There is one for each load, or for
     * each of their patterns if those are fewer. */
    matrix load_work;
    matrix shares;         /* of each pattern in each load; it has no rows without patterns */
    quadratic_form locked; /* the Hessian of the energy by the amplitudes, at fixed jumps */
    double *scratch;       /* for twice the loads */
} functionals;

/* How each point came to its state within a step, which its ends do not tell. */
typedef struct step_path {
    double *mode_ratio;      /* at which its integrity fell */
    double *breaking_slip;   /* when it broke; the slip before the step if it did not */
    double lead_dissipation; /* by the advance of tips that their nodes do not show */
    double pressure_work;    /* beyond their potential, as they follow their faces */
} step_path;

/* What is dissipated as damage goes from one state to the other. */
double damage_dissipation(const dof_map *dofs, const interface_state *before, const step_path *path,
                          const interface_state *after);

ecbem_status functionals_build(const condensed *bodies, arena *pool, functionals *energy,
                               message *why);
/* For large rotations. A step then comes with its gradient, its bulk energy and its load potential,
 * and the two-sided estimate lacks its curvature. */
ecbem_status functionals_build_without_bodies(const dof_map *dofs, arena *pool, functionals *energy,
                                              message *why);
/* Fills the gradient and the energies of `now`, which is in equilibrium and follows `before`. */
void functionals_evaluate(const functionals *energy, const snapshot *before, const step_path *path,
                          snapshot *now);

/* E, load potential included, plus all that has been dissipated. */
static inline double incremental_energy(const snapshot *step)
{
    return step->quantities[ECBEM_ENERGY_TOTAL] + step->quantities[ECBEM_ENERGY_LOAD_POTENTIAL];
}

/* Differences of energy below this are rounding. */
double energy_tolerance(const snapshot *step);
bool lower_estimate_holds(const snapshot *before, const snapshot *now);
bool upper_estimate_holds(const snapshot *before, const snapshot *now);

/* The slip that stores the energy of what is released of a node, when `bonded` is left. Each share
 * keeps the slip that it broke with, also while the tip rests. */
double released_slip(const interface *bond, size_t node, const snapshot *before,
                     const step_path *path, double bonded);

#endif
