/* How the dofs of a model depend on its ports and loads:  x = B u + D a.
 *
 * The ports are those of each part, and then the unknowns of plastic slip that are not pointwise.
 * The dofs are those of each interface, then one for each link, and then the supports. A support is
 * a spring to the ground that keeps the flexibility of a part finite and well conditioned; the
 * solution does not feel it. */
#ifndef MODEL_DOF_MAP_H
#define MODEL_DOF_MAP_H

#include "bem/rotations/frames.h"
#include "interface/interface.h"

typedef struct link_share {
    segment_address where;
    point density; /* the traction on it for a unit force */
    double spin;   /* and that of a rigid turn, per unit of arm */
} link_share;

/* A pin or a linked load: one unknown force, and the displacement that does work with it. */
typedef struct load_link {
    const char *name; /* of the linked load, or of the pin's edge */
    bool is_pin;
    bool turns;   /* its displacement is then a rotation times the radius of gyration */
    point centre; /* of that turn */
    size_t share_count;
    link_share *shares;
    double *displacements; /* for each load */
} load_link;

/* Of a periodic cell, at an amplitude of 1. */
typedef struct mean_strain {
    size_t load;
    double strain[3];
} mean_strain;

typedef struct dof_map {
    /* Given. */
    size_t part_count;
    boundary_problem *problems;
    size_t interface_count;
    interface *interfaces;
    size_t link_count;
    load_link *links;
    size_t load_count;
    size_t gap_load;
    size_t strain_count;
    const mean_strain *strains;
    /* Found. */
    size_t damage_count;
    size_t slip_count;
    size_t point_count;  /* of the laws that soften */
    size_t record_count; /* the numbers that user laws keep at theirs */
    size_t **port_of;    /* for each part, from a nodal index to a port, or NONE */
    size_t *first_port;  /* of each part, then of each interface, and last their number */
    size_t first_link;
    size_t first_support;
    sparse_rows rows;      /* B */
    sparse_rows load_rows; /* D */
    double *scales;
    double *ground;
    bool *redundant;
    bool *is_anchor; /* for each support: whether it is one of those that keep a floating model
                        still */
    /* Under large rotations, and otherwise NULL. Both lists end with a number of all. */
    body_frames *frames;      /* for each part */
    size_t *first_node;       /* likewise, with those within cuts */
    size_t *first_piece_node; /* where each piece counts its own */
    bool *exerts_force;       /* for each load: whether it prescribes a traction or a body force */
    double *load_sizes;       /* as scaled forces */
} dof_map;

static inline size_t dof_count(const dof_map *dofs)
{
    return dofs->rows.count;
}

/* A block is a part, or the slip of an interface. */
static inline size_t dof_map_block_count(const dof_map *dofs)
{
    return dofs->part_count + dofs->interface_count;
}

static inline size_t dof_map_port_count(const dof_map *dofs)
{
    return dofs->first_port[dof_map_block_count(dofs)];
}

/* Finds the rest from what is given, and places each interface in the state. */
ecbem_status dof_map_complete(dof_map *dofs, arena *pool, message *why);
size_t dof_map_block_of(const dof_map *dofs, size_t port);

#endif
