#include "interface/layer.h"

static double share_of_middle(const jump_term *term)
{
    return term->on_second ? -term->factor / 2 : term->factor / 2;
}

static point middle_of(const boundary_mesh *meshes, const face_node *node)
{
    point sum = {0, 0};
    for (const jump_term *term = node->terms; term < node->terms + node->term_count; term++) {
        sum = point_add(sum,
                        point_scale(share_of_middle(term), meshes[term->part].nodes[term->node]));
    }
    return sum;
}

/* With the velocity v of the middle line, the rotation is v x du / dt over v . v. */
static ecbem_status add_turns(const boundary_mesh *meshes, face *built, const face_element *piece,
                              size_t local, arena *pool, message *why)
{
    face_node *node = &built->nodes[piece->nodes[local]];
    double slopes[MAX_NODES];
    point velocity = {0, 0};
    basis_slopes(built->order, basis_nodes(built->order)[local], slopes);
    for (size_t k = 0; k <= built->order; k++) {
        velocity = point_add(
            velocity,
            point_scale(slopes[k], point_subtract(middle_of(meshes, &built->nodes[piece->nodes[k]]),
                                                  node->position)));
    }
    const point lever =
        point_scale(-piece->weights[local] / node->weight / point_dot(velocity, velocity),
                    point_outward(velocity));
    for (size_t k = 0; k <= built->order; k++) {
        const face_node *other = &built->nodes[piece->nodes[k]];
        TRY_GROW(why, pool, node->turns, node->turn_count + other->term_count);
        for (const jump_term *term = other->terms; term < other->terms + other->term_count;
             term++) {
            node->turns[node->turn_count++] = (turn_term){
                term->part, term->node, point_scale(slopes[k] * share_of_middle(term), lever)};
        }
    }
    return ECBEM_OK;
}

ecbem_status layer_find_turns(const boundary_mesh *meshes, arena *pool, face *built, message *why)
{
    for (face_node *node = built->nodes; node < built->nodes + built->node_count; node++) {
        for (const jump_term *term = node->terms; term < node->terms + node->term_count; term++) {
            node->span = point_add(
                node->span,
                point_scale(term->factor,
                            point_subtract(meshes[term->part].nodes[term->node], node->position)));
        }
    }
    for (size_t index = 0; index < built->element_count; index++) {
        for (size_t local = 0; local <= built->order; local++) {
            TRY(add_turns(meshes, built, &built->elements[index], local, pool, why));
        }
    }
    return ECBEM_OK;
}
