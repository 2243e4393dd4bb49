/* One meshed interface with its law, as dofs of a contact problem.
 *
 * Each node has two dofs, its opening and its sliding. With pointwise spaces the law acts on
 * those. With the paper's spaces they carry contact alone; then come two dofs for the springs
 * at each Gauss point, the second less the slip, and last one for each unknown of the slip. */
#ifndef INTERFACE_INTERFACE_H
#define INTERFACE_INTERFACE_H

#include "geometry/profile.h"
#include "interface/interface_set.h"
#include "interface/space.h"
#include "laws/law.h"

#include <ecbem/user_law.h>

/* With the four nodes in their place, the force on a double cantilever beam errs nine times more.
 */
enum {
    COHESIVE_POINTS = 9
};

/* The Gauss points at which a law that softens is integrated, element after element. */
typedef struct cohesive_points {
    size_t count; /* 0 if the law does not soften */
    double places[COHESIVE_POINTS];
    double shapes[COHESIVE_POINTS][MAX_NODES];
    double *weights;
    point *positions;
    double *initial_integrity; /* no more than the ceiling */
    double ceiling;            /* the share of the stiffness that a sound point has */
} cohesive_points;

/* The callback of a user law. */
typedef struct user_binding {
    ecbem_user_law callback;
    void *context;
    bool *is_in_host; /* which keeps it from calling the solver */
} user_binding;

typedef struct interface {
    const char *name;
    adhesive glue;
    double relative_width; /* by which its adhesive is multiplied already */
    point period;          /* from its first face to its second, across a periodic cell */
    face surface;
    integration_points points;
    space damage; /* its links hold the factors of the gradient term, and are there only if it is */
    space slip;   /* empty unless the law is plastic */
    cohesive_points gauss;
    /* Its law acts at those points, and the damage of its nodes only follows. A law that softens
     * is otherwise taken for a brittle one, on given elements that are too long for its zone. */
    bool is_cohesive;
    const user_binding *host; /* NULL unless its law is the host's, which is always cohesive */
    double *initial_integrity;
    double *body_compliance; /* at each node: about the jump that a unit force there causes */
    /* Where its share of an interface_state begins. */
    size_t first_dof;
    size_t first_damage;
    size_t first_slip;
    size_t first_point;
    size_t first_record;
} interface;

/* Of all the interfaces of a model. */
typedef struct interface_state {
    double *x; /* the jump of each dof */
    double *f; /* the force with which it resists, per unit width */
    double *integrity;
    double *slip;
    double *bonded; /* for each unknown of damage: the share that no crack front has passed */
    double *point_integrity; /* at the cohesive points */
    double *records;         /* of those with a user law */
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

/* Whether its cracks have tips. Otherwise damage is the paper's minimisation. */
static inline bool interface_has_fronts(const interface *bond)
{
    return interface_can_break(bond) && bond->points.are_nodes && bond->damage.link_count == 0;
}

/* The length of adhesive that a point stands for. At the edge of a flaw that is less than its own.
 */
static inline double interface_glued_length(const interface *bond, size_t index)
{
    return bond->points.are_nodes ? bond->damage.weights[index] : bond->points.at[index].weight;
}

/* Of a point of an adhesive that is elastic in compression, times its length. */
static inline double interface_pressed_stiffness(const interface *bond, size_t index)
{
    return bond->points.at[index].weight * bond->glue.normal_stiffness *
           (bond->is_cohesive ? bond->gauss.ceiling : 1);
}

/* Completes an interface that has its `glue` and its `surface`. */
ecbem_status interface_build(const interface_entry *entry, ecbem_discretisation discretisation,
                             profile_sampling sampling, arena *pool, interface *bond, message *why);
law_state interface_state_at(const interface *bond, const interface_state *state, size_t index);
/* Of the adhesive that still holds at a node. A stiff one that a front is releasing carries next to
 * nothing, so that the slip of its spring says little. */
double interface_mean_slip(const interface *bond, const interface_state *state, size_t node);
/* The share of a node's spring in one mode that acts while a front releases the node. */
double interface_spring_share(const interface *bond, size_t node, size_t mode, double integrity,
                              double bonded);
/* Whether any of it has broken between two states. */
bool interface_has_debonded(const interface *bond, const interface_state *first,
                            const interface_state *later);
/* The traction that the adhesive alone carries at a point, in one mode. */
double interface_adhesive_traction(const interface *bond, const interface_state *state,
                                   size_t index, size_t mode);
/* For a law that acts at the nodes: those of one node's dofs. */
point_laws interface_node_laws(const interface *bond, const interface_state *before,
                               const interface_state *now, size_t node);
/* Sets its dofs for a step from `before`, at the damage of `now`. */
void interface_set_dof_laws(const interface *bond, const interface_state *before,
                            const interface_state *now, dof_law *dof_laws);
/* The hardening of its sliders. It is never quite 0, so that each has a place when it is broken. */
double interface_slider_hardening(const interface *bond);

#endif
