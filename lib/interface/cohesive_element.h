/* One element of a cohesive interface. Its traction is z k d at each Gauss point, for the
 * separation d and an integrity z that only falls, or else what a user law last gave. Contact and
 * friction act at the nodes.
 *
 * A polynomial can dip below 0 between nodes in contact. The adhesive resists that with the
 * integrity that it had before the step, or Newton's method would meet a kink there, but only up to
 * a small traction.
 *
 * An adhesive that is elastic in compression makes no contact. Its points take that with their
 * sound stiffness, and once all of an element's are broken its nodes do, so that they can rub. */
#ifndef INTERFACE_COHESIVE_ELEMENT_H
#define INTERFACE_COHESIVE_ELEMENT_H

#include "interface/interface.h"

/* Opening and sliding, or the two tractions, at each point. */
typedef struct point_pairs {
    double at[COHESIVE_POINTS][2];
} point_pairs;

/* Of the element's first point, among those of all interfaces. */
static inline size_t cohesive_point(const interface *bond, size_t index)
{
    return bond->first_point + COHESIVE_POINTS * index;
}

/* Over the normal strength. Were it unbounded, an element of a stiff adhesive would hold on to a
 * front until the release rate is too high by about a hundredth of its size over the zone's. */
static const double DIP_STRENGTH = 0.1;

/* The traction of a point whose opening is negative: over that, and its derivative. */
typedef struct dip_stiffness {
    double secant;
    double tangent;
} dip_stiffness;

dip_stiffness cohesive_dip(const interface *bond, size_t i, double opening,
                           const interface_state *before, const interface_state *now);
/* What that of an element adds to the cushion of its node `local`. */
double cohesive_cushion(const interface *bond, size_t index, size_t local, const double *integrity);

point_pairs cohesive_separations(const interface *bond, size_t index, const double *x);

/* Both times the weight of each point. */
typedef struct point_response {
    point_pairs forces;  /* the traction */
    point_pairs springs; /* that over the separation, or for a user law at least its tangent */
} point_response;

point_response cohesive_respond(const interface *bond, size_t index, const point_pairs *separations,
                                const interface_state *before, const interface_state *now);
/* Adds to the forces of the dofs, and returns half of their work. */
double cohesive_add_forces(const interface *bond, size_t index, const point_pairs *separations,
                           const point_pairs *forces, double *f);
/* For an adhesive that is elastic in compression: those of all its nodes. */
void cohesive_set_cushions(const interface *bond, const double *integrity, dof_law *dof_laws);
/* Adds to the coefficient of each sliding dof: friction acts on the share of a node that is broken,
 * or on all that its cushion takes.
 */
void cohesive_add_friction(const interface *bond, size_t index, const double *integrity,
                           dof_law *dof_laws);

/* Laws for single dofs, which give the forces of the elements at the separations of `now`. Their
 * springs are at least as stiff as the elements, so a solution with them never overshoots. */
void cohesive_set_dof_laws(const interface *bond, const interface_state *before,
                           const interface_state *now, dof_law *dof_laws);
/* Unless the law is the host's: gives the points of `now` what their separations leave of `before`.
 */
void cohesive_soften_points(const interface *bond, const interface_state *before,
                            const interface_state *now);
/* Gives the nodes the damage of their separations. One whose nearest point is broken is so too. */
void cohesive_update_nodes(const interface *bond, const interface_state *before,
                           interface_state *now);
/* Leaves the points at most that share of their stiffness. They then meet the falling part of their
 * law a little below its peak, and until then their nodes count as sound. */
void cohesive_limit_stiffness(interface *bond, double ceiling);
/* Gives the points the damage of the nodes, for a state that has none at the points. */
void cohesive_points_from_nodes(const interface *bond, interface_state *state);
/* Between two integrities. Where both are softening its logarithm is linear, and elsewhere it is
 * the higher one, since the law restores lost damage. */
double cohesive_integrity_between(double first, double second, double share);

#endif
