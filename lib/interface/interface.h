/* One meshed interface with its law, as dofs of a contact problem.
 *
 * Each node has two dofs, its opening and its sliding. With pointwise spaces the law acts on
 * those. With the paper's spaces they carry contact alone; then come two dofs for the springs
 * at each Gauss point, the second less the slip, and last one for each unknown of the slip. */
#ifndef INTERFACE_INTERFACE_H
#define INTERFACE_INTERFACE_H

#include "interface/interface_set.h"
#include "interface/space.h"
#include "laws/law.h"

typedef struct interface {
    const char *name;
    adhesive glue;
    face surface;
    integration_points points;
    space damage; /* its links hold the factors of the gradient term, and are there only if it is */
    space slip;   /* empty unless the law is plastic */
    double *initial_integrity;
    /* Where its share of an interface_state begins. */
    size_t first_dof;
    size_t first_damage;
    size_t first_slip;
} interface;

/* Of all the interfaces of a model. */
typedef struct interface_state {
    double *x; /* the jump of each dof */
    double *f; /* the force with which it resists, per unit width */
    double *integrity;
    double *slip;
} interface_state;

static inline size_t interface_node_dof(const interface *bond, size_t node)
{
    return bond->first_dof + 2 * node;
}

static inline size_t interface_point_dof(const interface *bond, size_t index)
{
    return interface_node_dof(bond,
                              bond->points.are_nodes ? index : bond->surface.node_count + index);
}

/* The unknowns of the slip that have dofs of their own. */
static inline size_t interface_slider_count(const interface *bond)
{
    return bond->points.are_nodes ? 0 : bond->slip.count;
}

static inline size_t interface_slider_dof(const interface *bond, size_t index)
{
    return interface_point_dof(bond, bond->points.count) + index;
}

static inline bool interface_can_break(const interface *bond)
{
    return bond->glue.fracture_energy > 0;
}

/* Completes an interface that has its `glue` and its `surface`. */
ecbem_status interface_build(const interface_entry *entry, ecbem_discretisation discretisation,
                             arena *pool, interface *bond, message *why);
law_state interface_state_at(const interface *bond, const interface_state *state, size_t index);
/* Sets its dofs for a step from `before`, at the given integrity. */
void interface_set_dof_laws(const interface *bond, const interface_state *before,
                            const double *integrity, dof_law *dof_laws);
/* The hardening of its sliders. It is never quite 0, so that each has a place when it is broken. */
double interface_slider_hardening(const interface *bond);

#endif
