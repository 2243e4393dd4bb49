/* The mixed boundary value problem of one meshed piece of a body, for each of its loads.
 *
 * A nodal vector has entry 2 node + component. A vector of tractions has order + 1 points on each
 * element, so that it can jump: see traction_index(). */
#ifndef BEM_BOUNDARY_PROBLEM_H
#define BEM_BOUNDARY_PROBLEM_H

#include "bem/particular.h"
#include "bem/subdomain.h"
#include "geometry/name_table.h"
#include "geometry/profile.h"
#include "mesh/partition.h"

#include <ecbem/results.h>

typedef struct boundary_problem {
    const boundary_mesh *mesh;
    const material *solid;
    ecbem_discretisation discretisation;
    ecbem_boundary_part *element_parts; /* 2 element + component */
    ecbem_boundary_part *node_parts;    /* Dirichlet wins over contact, and that over Neumann */
    size_t load_count;
    matrix displacements; /* prescribed, nodal; a column for each load */
    matrix tractions;     /* prescribed, on Neumann and contact elements; likewise */
    /* Under large rotations, and otherwise without entries: the pressures among those. */
    matrix pressures;
    volume_load *volume;  /* for each load */
    point centre;         /* the centroid of the boundary, about which the body expands */
    double radius;        /* from there to the farthest node */
    area_moments moments; /* about that centre */
    mesh_partition partition;
} boundary_problem;

static inline size_t boundary_unknown_count(const boundary_problem *problem)
{
    return 2 * mesh_node_count(problem->mesh);
}

static inline size_t boundary_traction_count(const boundary_problem *problem)
{
    return 2 * (problem->mesh->order + 1) * problem->mesh->element_count;
}

static inline bool boundary_turns(const boundary_problem *problem)
{
    return problem->pressures.entries != NULL;
}

/* The force that a load would cause if the body were compact, and held. */
double boundary_load_size(const boundary_problem *problem, size_t load);

static inline bool boundary_has_force(const boundary_problem *problem, size_t load)
{
    return volume_load_has_force(problem->volume[load]) ||
           dense_largest(problem->tractions.rows, matrix_at(problem->tractions, 0, load)) > 0;
}

static inline size_t traction_index(const boundary_mesh *mesh, size_t index, size_t local,
                                    size_t component)
{
    return 2 * (index * (mesh->order + 1) + local) + component;
}

/* The share of a nodal force that comes from the traction at the other end of its element. */
static inline double boundary_mass_share(ecbem_discretisation discretisation)
{
    return discretisation == ECBEM_DISCRETISATION_PAPER ? 1.0 / 3 : 0;
}

/* Where the traction at a point of an element acts, in the mean. */
static inline point boundary_acting_point(const boundary_mesh *mesh,
                                          ecbem_discretisation discretisation, size_t index,
                                          size_t local)
{
    return point_between(mesh->nodes[mesh_node(mesh, index, local)],
                         mesh->nodes[mesh_node(mesh, index, mesh->order - local)],
                         boundary_mass_share(discretisation));
}

/* Evaluates the conditions of `source` on `mesh`, and refuses those that conflict. The segments
 * marked in `ported` carry unknown forces: interfaces, pins and linked loads. `loads` names every
 * load of the model. */
ecbem_status boundary_problem_create(const body *source, const boundary_mesh *mesh,
                                     const bool *ported, profile_sampling sampling,
                                     const name_table *loads, arena *pool,
                                     boundary_problem *problem, message *why);

/* A body that is left whole is its own piece. */
static inline size_t boundary_piece_count(const boundary_problem *problem)
{
    return larger(1, problem->partition.piece_count);
}

/* One piece, with as much of a problem as assembly needs. */
boundary_problem boundary_piece(const boundary_problem *problem, size_t piece);

/* Whether a traction that is not prescribed may jump where element `index` starts. */
bool boundary_traction_may_jump(const boundary_problem *problem, size_t index, size_t component);
/* The displacement of the particular solution. */
static inline point boundary_particular(const boundary_problem *problem, volume_load load,
                                        point where)
{
    return particular_displacement(problem->solid, load, point_subtract(where, problem->centre));
}

/* The nodal unknowns of one part. */
size_t boundary_count_part(const boundary_problem *problem, ecbem_boundary_part part);
ecbem_status boundary_list_part(const boundary_problem *problem, ecbem_boundary_part part,
                                arena *pool, index_list *unknowns, message *why);
/* Nodal columns, one for each load: the prescribed displacement less the particular one. */
ecbem_status boundary_elastic_displacements(const boundary_problem *problem, arena *pool,
                                            matrix *nodal, message *why);
/* Likewise, the forces of the prescribed tractions. */
ecbem_status boundary_prescribed_forces(const boundary_problem *problem, arena *pool, matrix *nodal,
                                        message *why);
/* Adds to a nodal vector the forces that cancel the tractions of the particular solution of a
 * body force. Their resultant is that of the body force. */
void boundary_add_weight(const boundary_problem *problem, point force, double *nodal);

/* Adds the nodal forces of columns of tractions: by the Lobatto rule, or for the paper's
 * discretisation by the consistent mass matrix. */
void boundary_add_forces(const boundary_problem *problem, matrix tractions, matrix forces);
/* Fills three columns with an orthonormal basis of the rigid motions. */
void boundary_rigid_motions(const boundary_problem *problem, matrix motions);
/* Refuses a body whose Dirichlet and contact parts together leave it a rigid motion. */
ecbem_status boundary_require_held(const boundary_problem *problem, message *why);

#endif
