/* The field of a step on the boundary of a part, whether or not its bodies turn. */
#ifndef MODEL_STEP_FIELDS_H
#define MODEL_STEP_FIELDS_H

#include "bem/fields/boundary_field.h"
#include "bem/rotations/unturned.h"
#include "model/snapshot.h"

/* Under large rotations. */
static inline turned_state snapshot_turned_state(const snapshot *step, size_t part)
{
    const dof_map *dofs = &step->meshed->dofs;
    const pose own = pose_of_part(dofs, step->pose, part);
    return (turned_state){&dofs->frames[part], own.displacements, own.angles, own.forces,
                          &step->boundaries[part]};
}

/* As boundary_stresses(), for the solution `state` of the part, and in the frame of each node. */
static inline ecbem_status snapshot_find_stresses(const snapshot *step, size_t part,
                                                  const boundary_state *state, double *stresses,
                                                  message *why)
{
    if (step->pose.angles != NULL) {
        return unturned_stresses(snapshot_turned_state(step, part), stresses, why);
    }
    boundary_stresses(&step->meshed->dofs.problems[part], state, stresses);
    return ECBEM_OK;
}

/* Of the frame of a node; 0 under small rotations. */
static inline double snapshot_angle(const snapshot *step, size_t part, size_t node)
{
    return step->pose.angles == NULL
               ? 0
               : step->pose.angles[step->meshed->dofs.first_node[part] + node];
}

#endif
