#include "interface/integration_points.h"

#include "core/gauss.h"

double face_element_length(const face *surface, size_t index)
{
    double length = 0;
    for (size_t k = 0; k <= surface->order; k++) {
        length += surface->elements[index].weights[k];
    }
    return length;
}

static integration_point point_within(const face *surface, size_t index, double t, double weight)
{
    const face_element *piece = &surface->elements[index];
    const double length = face_element_length(surface, index);
    integration_point made = {.distance = surface->nodes[piece->nodes[0]].distance + t * length,
                              .weight = weight * length,
                              .element = index,
                              .t = t};
    double shapes[MAX_NODES];
    basis_values(surface->order, t, shapes);
    for (size_t k = 0; k <= surface->order; k++) {
        const face_node *node = &surface->nodes[piece->nodes[k]];
        made.position = point_add(made.position, point_scale(shapes[k], node->position));
        made.tangent = point_add(made.tangent, point_scale(shapes[k], node->tangent));
    }
    made.tangent = point_unit(made.tangent);
    return made;
}

ecbem_status integration_points_place(const face *surface, bool at_nodes, arena *pool,
                                      integration_points *list, message *why)
{
    const size_t each = surface->order + 1;
    *list = (integration_points){.are_nodes = at_nodes,
                                 .count = at_nodes ? surface->node_count
                                                   : each * surface->element_count};
    TRY_ALLOCATE(why, pool, list->at, list->count);
    double points[MAX_NODES];
    double weights[MAX_NODES];
    gauss_rule(each, points, weights);
    for (size_t index = 0; index < surface->element_count; index++) {
        for (size_t k = 0; k < each; k++) {
            const size_t at = surface->elements[index].nodes[k];
            const face_node *node = &surface->nodes[at];
            if (at_nodes) {
                list->at[at] = (integration_point){node->position, node->tangent,
                                                   node->distance, node->weight,
                                                   index,          basis_nodes(surface->order)[k]};
            } else {
                list->at[index * each + k] = point_within(surface, index, points[k], weights[k]);
            }
        }
    }
    return ECBEM_OK;
}
