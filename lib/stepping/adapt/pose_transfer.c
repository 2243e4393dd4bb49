#include "stepping/adapt/pose_transfer.h"

#include <string.h>

/* Each cut stays straight. It follows an element of the boundary, and ends where the next starts.
 */
static void span_cuts(const turning_piece *piece, double *displacements)
{
    const boundary_mesh *mesh = piece->mesh;
    for (size_t first = 0; first < mesh->element_count; first++) {
        if (mesh->elements[first].segment != NONE || !mesh->elements[first].starts_at_corner) {
            continue;
        }
        size_t last = first;
        while (mesh->elements[mesh->elements[last].next].segment == NONE) {
            last++;
        }
        const size_t ends[2] = {mesh_node(mesh, first, 0), mesh_node(mesh, last, mesh->order)};
        for (size_t k = 2 * (ends[0] + 1); k < 2 * mesh->order * (last + 1); k++) {
            const double share =
                point_foot(mesh->nodes[k / 2], mesh->nodes[ends[0]], mesh->nodes[ends[1]]);
            displacements[2 * piece->nodes[k / 2] + k % 2] =
                (1 - share) * displacements[2 * piece->nodes[ends[0]] + k % 2] +
                share * displacements[2 * piece->nodes[ends[1]] + k % 2];
        }
    }
}

static void carry_part(const boundary_mesh *old_mesh, pose old, const body_frames *frames, pose new)
{
    const boundary_problem *problem = frames->problem;
    for (size_t node = 0; node < mesh_node_count(problem->mesh); node++) {
        const mesh_place place = mesh_place_of_node(problem->mesh, node, old_mesh);
        new.angles[node] = mesh_interpolate(old_mesh, place, old.angles, 1);
        for (size_t k = 2 * node; k < 2 * node + 2; k++) {
            const bool is_held = problem->node_parts[k] == ECBEM_PART_DIRICHLET;
            new.displacements[k] =
                is_held ? 0 : mesh_interpolate(old_mesh, place, old.displacements + k % 2, 2);
        }
    }
    dense_apply(1, problem->displacements, AS_IS, new.amplitudes, 1, new.displacements);
    for (size_t k = 0; k < frames->piece_count; k++) {
        span_cuts(&frames->pieces[k], new.displacements);
    }
}

void pose_transfer(const snapshot *from, snapshot *to)
{
    const dof_map *dofs = &to->meshed->dofs;
    if (dofs->frames == NULL) {
        return;
    }
    memcpy(to->pose.amplitudes, from->pose.amplitudes, dofs->load_count * sizeof(double));
    *to->pose.is_interpolated = 1;
    for (size_t part = 0; part < dofs->part_count; part++) {
        carry_part(&from->meshed->meshes[part], pose_of_part(&from->meshed->dofs, from->pose, part),
                   &dofs->frames[part], pose_of_part(dofs, to->pose, part));
    }
}
