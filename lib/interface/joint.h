/* One meshed interface with its law, as channels of a network.
 *
 * Each node has two channels, its opening and its sliding. With pointwise spaces the law acts on
 * those. With the paper's spaces they carry contact alone; then come two channels for the springs
 * at each Gauss point, the second less the slip, and last one for each unknown of the slip. */
#ifndef INTERFACE_JOINT_H
#define INTERFACE_JOINT_H

#include "interface/interface_set.h"
#include "interface/law.h"
#include "interface/space.h"

typedef struct joint {
    const char *name;
    adhesive glue;
    const law *rules;
    face surface;
    site_list points;
    space damage; /* its links hold the factors of the gradient term, and are there only if it is */
    space slip;   /* empty unless the law is plastic */
    double *initial_integrity;
    /* Where its share of an interface_state begins. */
    size_t first_channel;
    size_t first_damage;
    size_t first_slip;
} joint;

/* Of all the joints of a model. */
typedef struct interface_state {
    double *x; /* the jump of each channel */
    double *f; /* the force with which it resists, per unit width */
    double *integrity;
    double *slip;
} interface_state;

static inline size_t joint_node_channel(const joint *bond, size_t node)
{
    return bond->first_channel + 2 * node;
}

static inline size_t joint_site_channel(const joint *bond, size_t index)
{
    return joint_node_channel(bond,
                              bond->points.are_nodes ? index : bond->surface.node_count + index);
}

/* The unknowns of the slip that have channels of their own. */
static inline size_t joint_slider_count(const joint *bond)
{
    return bond->points.are_nodes ? 0 : bond->slip.count;
}

static inline size_t joint_slider_channel(const joint *bond, size_t index)
{
    return joint_site_channel(bond, bond->points.count) + index;
}

static inline bool joint_can_break(const joint *bond)
{
    return bond->glue.fracture_energy > 0;
}

/* Completes a joint that has its `glue` and its `surface`. */
ecbem_status joint_build(const interface_entry *entry, ecbem_discretisation discretisation,
                         arena *pool, joint *bond, message *why);
law_state joint_state_at(const joint *bond, const interface_state *state, size_t index);
/* Sets its channels for a step from `before`, at the given integrity. */
void joint_set_channels(const joint *bond, const interface_state *before, const double *integrity,
                        channel *channels);
/* The hardening of its sliders. It is never quite 0, so that each has a place when it is broken. */
double joint_slider_hardening(const joint *bond);

#endif
