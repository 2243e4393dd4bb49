/* The force on an edge is the integral of its traction. Where an edge of an interface has a
 * prescribed displacement, that traction is the sum of the interface's and the grip's, which mostly
 * cancel. There the force is the grip's alone, since that does the work. */
#include "energy/edge_readout.h"

#include "bem/readouts.h"

#include <string.h>

enum {
    FIRST_FORCE = 0,
    FIRST_DISPLACEMENT = 2,
    INTEGRAL_COUNT = 4
};

/* Whether a line within a body starts, or ends, in the middle of the edge. The forces on its two
 * faces cancel at every node but there, where what is left of them belongs to the edge. */
static bool lands_on(const model *meshed, segment_address where, bool at_end, const char *edge)
{
    const segment_address twin = meshed->twins[where.part][where.segment];
    if (!segment_is_inner(segment_at(meshed->shapes, where)) || twin.part == NONE) {
        return false;
    }
    const shape *own = &meshed->shapes[where.part];
    const shape *other = &meshed->shapes[twin.part];
    return segment_has_name(
               &own->segments[(at_end ? shape_next : shape_previous)(own, where.segment)], edge) &&
           segment_has_name(
               &other->segments[(at_end ? shape_previous : shape_next)(other, twin.segment)], edge);
}

static ecbem_status add_part(const assembled_model *work, size_t part, edge_readout *edge,
                             arena *pool, message *why)
{
    matrix integrals;
    TRY(matrix_create(pool, m_operator_input_size(&work->operators[part]), INTEGRAL_COUNT,
                      &integrals, why));
    const size_t ends = 2 * work->meshed->shapes[part].segment_count;
    bool *landings;
    TRY_ALLOCATE(why, pool, landings, ends);
    for (size_t k = 0; k < ends; k++) {
        landings[k] =
            lands_on(work->meshed, (segment_address){part, k / 2}, k % 2 == 1, edge->name);
    }
    TRY(readouts_add_edge(&work->operators[part], edge->name, landings, integrals, &edge->length,
                          why));
    arena_release(pool, landings);
    if (edge->integrals.entries == NULL) {
        TRY(matrix_create(pool, snapshot_readout_size(work->dofs), INTEGRAL_COUNT, &edge->integrals,
                          why));
    }
    condensed_add_readouts(&work->bodies, part, integrals, edge->integrals);
    arena_release(pool, integrals.entries);
    return ECBEM_OK;
}

/* Directly, by a pin or by a linked load. */
static bool is_gripped(const dof_map *dofs, size_t part, size_t index, size_t component)
{
    const boundary_problem *problem = &dofs->problems[part];
    bool found = problem->element_parts[2 * index + component] == ECBEM_PART_DIRICHLET;
    for (const load_link *link = dofs->links; link < dofs->links + dofs->link_count; link++) {
        for (size_t k = 0; k < link->share_count; k++) {
            const link_share share = link->shares[k];
            found |= share.where.part == part &&
                     share.where.segment == problem->mesh->elements[index].segment &&
                     (component == 0 ? share.density.x : share.density.y) != 0;
        }
    }
    return found;
}

/* The share of an interface's force on a node, along x and y, that acts on gripped elements of the
 * edge. The node at the start of an element belongs to the one before it too. */
static point gripped_share(const model *meshed, size_t joint, const char *name, jump_term term)
{
    const boundary_mesh *mesh = &meshed->meshes[term.part];
    const size_t own = term.node / mesh->order;
    const size_t elements[2] = {own, mesh->elements[own].previous};
    const size_t locals[2] = {term.node % mesh->order, mesh->order};
    point gripped = {0, 0};
    double whole = 0;
    for (size_t k = 0; k < (locals[0] == 0 ? 2 : 1); k++) {
        const size_t number = mesh->elements[elements[k]].segment;
        if (meshed->interface_on[term.part][number] != joint) {
            continue;
        }
        const double weight = mesh_weight(mesh, elements[k], locals[k]);
        whole += weight;
        if (segment_has_name(&mesh->outline->segments[number], name)) {
            gripped.x += is_gripped(&meshed->dofs, term.part, elements[k], 0) ? weight : 0;
            gripped.y += is_gripped(&meshed->dofs, term.part, elements[k], 1) ? weight : 0;
        }
    }
    return whole > 0 ? point_scale(1 / whole, gripped) : gripped;
}

/* Adds what the grips take of the forces of dof `first` and the next, of which `factor` acts at
 * `node`. */
static void add_node(const model *meshed, size_t joint, const face_node *node, size_t first,
                     double factor, const edge_readout *edge)
{
    const point directions[2] = {point_scale(-1, point_outward(node->tangent)), node->tangent};
    const size_t row = dof_count(&meshed->dofs) + first;
    for (size_t k = 0; k < node->term_count; k++) {
        const point share = point_scale(factor * node->terms[k].factor,
                                        gripped_share(meshed, joint, edge->name, node->terms[k]));
        for (size_t c = 0; c < 2; c++) {
            *matrix_at(edge->integrals, row + c, FIRST_FORCE) += share.x * directions[c].x;
            *matrix_at(edge->integrals, row + c, FIRST_FORCE + 1) += share.y * directions[c].y;
        }
    }
}

static void add_interface(const model *meshed, size_t joint, const edge_readout *edge)
{
    const interface *bond = &meshed->dofs.interfaces[joint];
    const face *surface = &bond->surface;
    for (size_t node = 0; node < surface->node_count; node++) {
        add_node(meshed, joint, &surface->nodes[node], interface_node_dof(bond, node), 1, edge);
    }
    for (size_t index = 0; !bond->points.are_nodes && index < bond->points.count; index++) {
        const integration_point *at = &bond->points.at[index];
        double shapes[MAX_NODES];
        basis_values(surface->order, at->t, shapes);
        for (size_t k = 0; k <= surface->order; k++) {
            add_node(meshed, joint, &surface->nodes[surface->elements[at->element].nodes[k]],
                     interface_point_dof(bond, index), shapes[k], edge);
        }
    }
}

ecbem_status edge_readout_find(assembled_model *work, const char *name, edge_readout *edge,
                               message *why)
{
    const model *meshed = work->meshed;
    for (size_t index = 0; index < work->edge_count; index++) {
        if (strcmp(work->edges[index].name, name) == 0) {
            *edge = work->edges[index];
            return ECBEM_OK;
        }
    }
    *edge = (edge_readout){.name = name};
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        if (shape_has_edge(&meshed->shapes[part], name)) {
            TRY(add_part(work, part, edge, &work->pool, why));
        }
    }
    if (edge->integrals.entries == NULL) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "no body has an edge named '%s'", name);
    }
    for (size_t number = 0; number < meshed->dofs.interface_count; number++) {
        add_interface(meshed, number, edge);
    }
    TRY_COPY_TEXT(why, &work->pool, edge->name, name);
    TRY_GROW(why, &work->pool, work->edges, work->edge_count + 1);
    work->edges[work->edge_count++] = *edge;
    return ECBEM_OK;
}

double edge_force(const edge_readout *edge, const snapshot *step, size_t axis)
{
    return dense_dot(edge->integrals.rows, matrix_at(edge->integrals, 0, FIRST_FORCE + axis),
                     step->values);
}

double edge_displacement(const edge_readout *edge, const snapshot *step, size_t axis)
{
    return 1 / edge->length *
           dense_dot(edge->integrals.rows, matrix_at(edge->integrals, 0, FIRST_DISPLACEMENT + axis),
                     step->values);
}
