/* Under large rotations the separations do not tell where the bodies are, so a step keeps that. */
#ifndef MODEL_POSE_H
#define MODEL_POSE_H

#include "model/dof_map.h"

/* All are NULL under small rotations. The nodes include those within cuts. */
typedef struct pose {
    double *amplitudes; /* that it is in equilibrium with */
    double *displacements;
    double *angles; /* of the nodes on the boundary, with whole turns */
    /* On the nodes of each piece, in their frames: the forces of its tractions. */
    double *forces;
    double *is_interpolated; /* 1 if it comes from another mesh, and so has no forces */
} pose;

static inline size_t pose_value_count(const dof_map *dofs)
{
    return dofs->frames == NULL ? 0
                                : dofs->load_count + 3 * dofs->first_node[dofs->part_count] +
                                      2 * dofs->first_piece_node[dofs->part_count] + 1;
}

static inline pose pose_within(const dof_map *dofs, double *values)
{
    if (dofs->frames == NULL) {
        return (pose){0};
    }
    const size_t nodes = dofs->first_node[dofs->part_count];
    double *nodal = values + dofs->load_count;
    return (pose){values, nodal, nodal + 2 * nodes, nodal + 3 * nodes,
                  values + pose_value_count(dofs) - 1};
}

static inline pose pose_of_part(const dof_map *dofs, pose whole, size_t part)
{
    whole.displacements += 2 * dofs->first_node[part];
    whole.angles += dofs->first_node[part];
    whole.forces += 2 * dofs->first_piece_node[part];
    return whole;
}

#endif
