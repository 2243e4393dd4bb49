#include "model/edge_frame.h"

void edge_frame_add(const model *meshed, segment_address where, edge_frame *frame)
{
    const boundary_mesh *mesh = &meshed->meshes[where.part];
    const body *owner = model_body(meshed, where.part);
    for (size_t index = 0; index < mesh->element_count; index++) {
        for (size_t k = 0; mesh->elements[index].segment == where.segment && k <= mesh->order;
             k++) {
            /* Welford's update, in which no digits cancel far from the origin. The last term makes
             * the trapezoidal rule exact where the paper's mass matrix is. */
            const double area = owner->relative_width * mesh_weight(mesh, index, k);
            const point node = mesh->nodes[mesh_node(mesh, index, k)];
            const point arm = point_subtract(node, frame->centre);
            const double share = area / (frame->area + area);
            const point shift = point_subtract(
                boundary_acting_point(mesh, owner->settings.discretisation, index, k), node);
            frame->inertia +=
                frame->area * share * point_dot(arm, arm) - 1.5 * area * point_dot(shift, shift);
            frame->centre = point_add(frame->centre, point_scale(share, arm));
            frame->area += area;
        }
    }
}

edge_frame edge_frame_of(const model *meshed, const char *edge, size_t owner)
{
    edge_frame frame = {0};
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const shape *piece = &meshed->shapes[part];
        for (size_t index = 0;
             (owner == NONE || meshed->owners[part] == owner) && index < piece->segment_count;
             index++) {
            if (segment_has_name(&piece->segments[index], edge)) {
                edge_frame_add(meshed, (segment_address){part, index}, &frame);
            }
        }
    }
    return frame;
}

void edge_frames_scale_moments(model *meshed)
{
    for (size_t index = 0; index < meshed->given->body_count; index++) {
        const body *owner = &meshed->bodies[index];
        for (condition *acting = owner->conditions;
             acting < owner->conditions + owner->condition_count; acting++) {
            if (acting->kind == ECBEM_CONDITION_MZ) {
                const edge_frame frame = edge_frame_of(meshed, acting->edge, index);
                acting->centre = frame.centre;
                acting->value *= owner->relative_width / (meshed->given->width * frame.inertia);
            }
        }
    }
}
