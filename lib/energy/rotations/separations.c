#include "energy/rotations/separations.h"

typedef struct row_builder {
    const turned_model *own;
    pose at;
    arena *pool;
    sparse_rows *rows;
    double *x;
    message *why;
} row_builder;

static bool has_two_faces(const face_node *node)
{
    bool sides[2] = {false, false};
    for (size_t k = 0; k < node->term_count; k++) {
        sides[node->terms[k].on_second] = true;
    }
    return sides[0] && sides[1];
}

static double share_of(const jump_term *term)
{
    return term->on_second ? -term->factor / 2 : term->factor / 2;
}

/* The fit of the middle line of an adhesive that fills a gap. Its rotation gives the weights. */
static double complex layer_fit(const dof_map *dofs, pose at, const face_node *node)
{
    double complex fit = 1;
    for (const turn_term *turn = node->turns; turn < node->turns + node->turn_count; turn++) {
        fit += CMPLX(turn->factor.y, turn->factor.x) *
               pair_at(at.displacements, dofs->first_node[turn->part] + turn->node);
    }
    return fit;
}

static double separation_angle(const dof_map *dofs, pose at, const face_node *node)
{
    if (!has_two_faces(node)) {
        return 0;
    }
    double angle = 0;
    for (const jump_term *term = node->terms; term < node->terms + node->term_count; term++) {
        angle += share_of(term) * at.angles[dofs->first_node[term->part] + term->node];
    }
    return node->turn_count > 0 ? carg(layer_fit(dofs, at, node)) : angle;
}

point separation_tangent(const dof_map *dofs, pose at, const face_node *node)
{
    return point_from(complex_of(node->tangent) * cexp(CMPLX(0, separation_angle(dofs, at, node))));
}

/* From the second face to the first, in the frame. */
typedef struct face_offset {
    double complex back; /* exp(-i theta) */
    double complex drawn;
    double complex change;
} face_offset;

static face_offset offset_of(const dof_map *dofs, pose at, const face_node *node)
{
    const double complex turn = turn_less_one(-separation_angle(dofs, at, node));
    double complex drawn = 0;
    double complex moved = 0;
    for (const jump_term *term = node->terms; term < node->terms + node->term_count; term++) {
        const point place = dofs->problems[term->part].mesh->nodes[term->node];
        drawn += term->factor * complex_of(point_subtract(place, node->position));
        moved +=
            term->factor * pair_at(at.displacements, dofs->first_node[term->part] + term->node);
    }
    return (face_offset){1 + turn, drawn, (1 + turn) * moved + turn * drawn};
}

/* Component 0 is the opening, and 1 the sliding. */
static double complex direction_of(const face_node *node, size_t component)
{
    return component == 0 ? times_i(complex_of(node->tangent)) : complex_of(node->tangent);
}

static ecbem_status add_motion(const row_builder *work, size_t node, double complex direction)
{
    TRY(sparse_add(work->rows, 2 * node, creal(direction), work->pool, work->why));
    return sparse_add(work->rows, 2 * node + 1, cimag(direction), work->pool, work->why);
}

static ecbem_status add_face_node(const row_builder *work, const face_node *node)
{
    const dof_map *dofs = work->own->dofs;
    const face_offset offset = offset_of(dofs, work->at, node);
    const size_t turn_count = has_two_faces(node) ? node->turn_count : 0;
    const double complex fit = layer_fit(dofs, work->at, node);
    for (size_t component = 0; component < 2; component++) {
        const double complex direction = direction_of(node, component);
        const double lever = -pair_dot(direction, times_i(offset.drawn + offset.change));
        work->x[work->rows->count] = pair_dot(direction, offset.change);
        TRY(sparse_begin_row(work->rows, work->pool, work->why));
        for (const jump_term *term = node->terms; term < node->terms + node->term_count; term++) {
            TRY(add_motion(work, dofs->first_node[term->part] + term->node,
                           term->factor * direction * conj(offset.back)));
        }
        /* Across the layer the lever is that of a small separation, which would only fill in. */
        for (size_t k = 0; component == 1 && k < turn_count; k++) {
            const turn_term turn = node->turns[k];
            TRY(add_motion(work, dofs->first_node[turn.part] + turn.node,
                           lever * complex_of(turn.factor) / conj(fit)));
        }
    }
    return ECBEM_OK;
}

static ecbem_status add_turning_link(const row_builder *work, const edge_turn *turn)
{
    double complex inverse;
    work->x[work->rows->count - 1] =
        turn->size * frame_angle(&turn->fit, work->at.displacements, work->at.angles, &inverse);
    for (const fit_term *term = turn->fit.terms; term < turn->fit.terms + turn->fit.count; term++) {
        TRY(add_motion(work, term->node, turn->size * times_i(conj(term->weight * inverse))));
    }
    return ECBEM_OK;
}

/* It keeps its direction. */
static ecbem_status add_share(const row_builder *work, link_share share)
{
    const dof_map *dofs = work->own->dofs;
    const boundary_mesh *mesh = dofs->problems[share.where.part].mesh;
    for (size_t index = 0; index < mesh->element_count; index++) {
        for (size_t k = 0; mesh->elements[index].segment == share.where.segment && k <= mesh->order;
             k++) {
            TRY(add_motion(work, dofs->first_node[share.where.part] + mesh_node(mesh, index, k),
                           mesh_weight(mesh, index, k) * complex_of(share.density)));
        }
    }
    return ECBEM_OK;
}

static ecbem_status add_link(const row_builder *work, size_t index)
{
    const load_link *link = &work->own->dofs->links[index];
    const size_t row = work->rows->count;
    TRY(sparse_begin_row(work->rows, work->pool, work->why));
    if (link->turns) {
        return add_turning_link(work, &work->own->link_turns[index]);
    }
    for (size_t k = 0; k < link->share_count; k++) {
        TRY(add_share(work, link->shares[k]));
    }
    work->x[row] = sparse_dot(work->rows, row, work->at.displacements);
    return ECBEM_OK;
}

ecbem_status separations_find(const turned_model *own, pose at, arena *pool, sparse_rows *rows,
                              double *x, message *why)
{
    const dof_map *dofs = own->dofs;
    const row_builder work = {own, at, pool, rows, x, why};
    *rows = (sparse_rows){0};
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t node = 0; node < bond->surface.node_count; node++) {
            TRY(add_face_node(&work, &bond->surface.nodes[node]));
        }
    }
    for (size_t index = 0; index < dofs->link_count; index++) {
        TRY(add_link(&work, index));
    }
    for (size_t i = dofs->first_support; i < dof_count(dofs); i++) {
        const size_t entry = turned_support_entry(own, i);
        TRY(sparse_begin_row(rows, pool, why));
        TRY(sparse_add(rows, entry, 1, pool, why));
        x[i] = at.displacements[entry];
    }
    for (size_t load = 0; load < dofs->load_count; load++) {
        separations_add_offsets(dofs, load, at.amplitudes[load], x);
    }
    return ECBEM_OK;
}

void separations_add_torques(const turned_model *own, pose at, const double *f, double *torques)
{
    const dof_map *dofs = own->dofs;
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t index = 0; index < bond->surface.node_count; index++) {
            const face_node *node = &bond->surface.nodes[index];
            const double *pair = f + interface_node_dof(bond, index);
            const double complex force =
                pair[0] * direction_of(node, 0) +
                (node->turn_count > 0 ? 0 : pair[1]) * direction_of(node, 1);
            if (force == 0 || !has_two_faces(node)) {
                continue;
            }
            const face_offset offset = offset_of(dofs, at, node);
            const double torque = -pair_dot(force, times_i(offset.drawn + offset.change));
            for (const jump_term *term = node->terms; term < node->terms + node->term_count;
                 term++) {
                sparse_scatter(&dofs->frames[term->part].node_blends, term->node,
                               share_of(term) * torque,
                               torques + own->parts[term->part].first_frame);
            }
        }
    }
}

void separations_add_offsets(const dof_map *dofs, size_t load, double factor, double *x)
{
    for (size_t index = 0; load == dofs->gap_load && index < dofs->interface_count; index++) {
        const interface *bond = &dofs->interfaces[index];
        for (size_t node = 0; node < bond->surface.node_count; node++) {
            x[interface_node_dof(bond, node)] += factor * bond->surface.nodes[node].gap;
        }
    }
    for (size_t index = 0; index < dofs->link_count; index++) {
        x[dofs->first_link + index] -= factor * dofs->links[index].displacements[load];
    }
}
