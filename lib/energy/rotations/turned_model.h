/* The bodies of a model under large rotations. They take the place of the condensed ones, and give
 * the layers above a linear system all the same: their tangent, with what is out of balance as one
 * more load. Vectors run over all parts. */
#ifndef ENERGY_ROTATIONS_TURNED_MODEL_H
#define ENERGY_ROTATIONS_TURNED_MODEL_H

#include "bem/response.h"
#include "bem/rotations/piece_tangent.h"
#include "contact/contact_problem.h"
#include "model/snapshot.h"

typedef struct turned_part {
    const body_frames *frames;
    size_t first_frame;
    size_t first_sample;
    piece_stiffness *pieces;
    attitude present;
    attitude linearised;
    traction_rule *rules;      /* whose sources are its nodal forces */
    double weight_work[2][2];  /* of unit body forces, while the boundary is held */
    double membrane_stiffness; /* its modulus times its mean thickness */
    double *tractions;         /* room for those of all its points */
} turned_part;

/* An edge that a moment or a pin turns. The work of a unit is `size` times the angle. */
typedef struct edge_turn {
    rotating_frame fit;
    double size;
    const condition *moment; /* or NULL */
    size_t owner;            /* the body of that */
} edge_turn;

/* The columns of a tangent system after those of the loads. */
enum {
    COLUMN_IMBALANCE,
    COLUMN_PROBE,
    EXTRA_COLUMNS
};

typedef struct turned_model {
    const model *meshed;
    const dof_map *dofs;
    turned_part *parts; /* and one more, which ends their frames and samples */
    size_t nodal_count; /* two for each node */
    size_t unknown_count;
    size_t *unknown_of;    /* for each nodal entry: the ports come first, and NONE is prescribed */
    size_t *port_entries;  /* the other way, for each port */
    edge_turn *link_turns; /* for each link */
    size_t moment_count;
    edge_turn *moments;
    rigid_body_modes translations;

    /* The iterate. Its resultants are those that the last linear solve predicts. */
    double *resultants;
    double *pair_forces;
    double *rises; /* of each amplitude in that solve, and then those of the extra columns */

    /* The tangent, which is kept for as long as it serves. */
    arena *tangent_pool;
    bool has_tangent;
    linear_system system;
    linear_solver absent; /* stands for its solver until there is one */
    sparse_rows rows;     /* of the dofs, by the nodal entries */
    matrix nodal_loads;   /* the forces of each load and of its heating, on a body that is held */
    matrix net_loads;     /* and with those of its prescribed displacements */
    double *linearised_resultants;
    double *springs; /* against the rotation of each sample, which it alone has */

    /* Room. */
    double *nodal[2];
    double *unknowns;
    double *by_sample[2];
    double *by_frame[2];
} turned_model;

/* Takes over the stiffness of each operator. */
ecbem_status turned_model_create(const model *meshed, const m_operator *operators, arena *pool,
                                 turned_model **made, message *why);

static inline size_t turned_frame_count(const turned_model *own)
{
    return own->parts[own->dofs->part_count].first_frame;
}

static inline size_t turned_sample_count(const turned_model *own)
{
    return own->parts[own->dofs->part_count].first_sample;
}

/* The nodal entry that a support holds. */
static inline size_t turned_support_entry(const turned_model *own, size_t dof)
{
    return own->port_entries[own->dofs->rows.entries[own->dofs->rows.starts[dof]].column];
}

/* Finds the present attitudes, and renews the angles of the pose. */
void turned_model_place(const turned_model *own, pose at);
/* Gives the iterate the resultants of a pose, and the other way. */
void turned_model_load(const turned_model *own, pose at);
void turned_model_store(const turned_model *own, pose at);

/* gradients += `factor` times those of the free expansion under these amplitudes. */
void turned_add_expansion(const turned_model *own, const double *amplitudes, double factor,
                          double *gradients);
/* The d' of the present attitudes, less that expansion. */
void turned_find_strains(const turned_model *own, const double *amplitudes, double *gradients);
/* resultants = S gradients */
void turned_resist(const turned_model *own, const double *gradients, double *resultants);
/* As attitude_push() for all parts, in the present attitudes or in those of the tangent. */
void turned_push(const turned_model *own, bool is_linearised, const double *resultants,
                 double *torques, double *forces);
/* The largest resultant as a strain of its part. */
double turned_strain(const turned_model *own, const double *resultants);

#endif
