/* The force on an edge is the integral of its traction. Where an edge of an interface has a
 * prescribed displacement, that traction is the sum of the interface's and the grip's, which mostly
 * cancel. There the force is the grip's alone, since that does the work. Where a grip ends at an
 * interface, it takes the whole force of that node less the interface's. So forces balance. */
#include "energy/edge_readout.h"

#include "bem/readouts.h"
#include "energy/rotations/separations.h"
#include "model/edge_frame.h"

#include <string.h>

enum {
    FIRST_FORCE = 0,
    TURN = 2, /* the column after those along x and y */
    FIRST_DISPLACEMENT = 3,
    INTEGRAL_COUNT = 6
};

typedef struct edge_readout {
    const char *name;
    double length;
    edge_frame frame;
    matrix integrals; /* of the edge_values: one dot product each with [x; f; a] */
    matrix *weights;  /* of each part, for steps that keep their boundary solution; or no rows */
    const snapshot *turned; /* under large rotations, the one step that it serves; or NULL */
    point shift;            /* of the centroid in that */
} edge_readout;

/* From the centroid to a node, in the step that it serves. */
static point arm_of(const edge_readout *edge, size_t part, size_t node, point drawn)
{
    const point arm = point_subtract(drawn, edge->frame.centre);
    if (edge->turned == NULL) {
        return arm;
    }
    const double *moved = edge->turned->boundaries[part].displacements + 2 * node;
    return point_add(arm, point_subtract((point){moved[0], moved[1]}, edge->shift));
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
                     (link->turns || (component == 0 ? share.density.x : share.density.y) != 0);
        }
    }
    return found;
}

static bool is_of_edge(const boundary_mesh *mesh, size_t index, const char *name)
{
    return segment_has_name(&mesh->outline->segments[mesh->elements[index].segment], name);
}

/* Whether the traction on an element of the edge is solved for, and is not just an interface's. A
 * pin is solved for in both directions, though it acts in one. */
static bool takes_reaction(const model *meshed, size_t part, size_t index, size_t component)
{
    return meshed->interface_on[part][meshed->meshes[part].elements[index].segment] == NONE
               ? meshed->dofs.problems[part].element_parts[2 * index + component] !=
                     ECBEM_PART_NEUMANN
               : is_gripped(&meshed->dofs, part, index, component);
}

/* Whether that node of an element lies on an interface beside the edge, and only the edge grips it.
 */
static bool ends_grip(const model *meshed, size_t part, size_t index, size_t local,
                      size_t component, const char *name)
{
    const boundary_mesh *mesh = &meshed->meshes[part];
    const element *own = &mesh->elements[index];
    const size_t beside = local == 0 ? own->previous : own->next;
    return local % mesh->order == 0 && meshed->interface_on[part][own->segment] != NONE &&
           is_of_edge(mesh, beside, name) && !is_of_edge(mesh, index, name) &&
           takes_reaction(meshed, part, beside, component) &&
           !is_gripped(&meshed->dofs, part, index, component);
}

static void add_force(const edge_readout *edge, size_t row, point force, point arm)
{
    *matrix_at(edge->integrals, row, FIRST_FORCE) += force.x;
    *matrix_at(edge->integrals, row, FIRST_FORCE + 1) += force.y;
    *matrix_at(edge->integrals, row, FIRST_FORCE + TURN) += point_cross(arm, force);
}

/* What is prescribed on the interface there stays its own. */
static void weigh_grip_ends(const model *meshed, size_t part, const edge_readout *edge)
{
    const boundary_problem *problem = &meshed->dofs.problems[part];
    const boundary_mesh *mesh = problem->mesh;
    for (size_t k = 0; k < 4 * mesh->element_count; k++) {
        const size_t index = k / 4;
        const size_t local = k / 2 % 2 * mesh->order;
        const size_t c = k % 2;
        if (!ends_grip(meshed, part, index, local, c, edge->name)) {
            continue;
        }
        const size_t row = traction_index(mesh, index, local, c);
        const double weight = mesh_weight(mesh, index, local);
        *matrix_at(edge->weights[part], boundary_unknown_count(problem) + row, c) = weight;
        for (size_t load = 0; load < problem->load_count; load++) {
            const double force = -weight * *matrix_at(problem->tractions, row, load);
            add_force(edge, 2 * dof_count(&meshed->dofs) + load,
                      point_scale(force, (point){c == 0, c == 1}),
                      arm_of(edge, part, mesh_node(mesh, index, local),
                             boundary_acting_point(mesh, problem->discretisation, index, local)));
        }
    }
}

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

static void weigh_turn(const model *meshed, size_t part, const edge_readout *edge)
{
    const boundary_problem *problem = &meshed->dofs.problems[part];
    const boundary_mesh *mesh = problem->mesh;
    const matrix weights = edge->weights[part];
    const double share = model_body(meshed, part)->relative_width / edge->frame.inertia;
    for (size_t index = 0; index < mesh->element_count; index++) {
        const bool is_own = is_of_edge(mesh, index, edge->name);
        for (size_t k = 0; k < 2 * (mesh->order + 1); k++) {
            const point place = boundary_acting_point(mesh, problem->discretisation, index, k / 2);
            const point turn = point_turn(point_subtract(place, edge->frame.centre));
            const point arm = arm_of(edge, part, mesh_node(mesh, index, k / 2), place);
            const double lever = k % 2 == 0 ? turn.x : turn.y;
            const size_t row =
                boundary_unknown_count(problem) + traction_index(mesh, index, k / 2, k % 2);
            *matrix_at(weights, row, TURN) =
                (k % 2 == 0 ? -arm.y : arm.x) * *matrix_at(weights, row, k % 2);
            *matrix_at(weights, 2 * mesh_node(mesh, index, k / 2) + k % 2, TURN) +=
                is_own ? share * lever * mesh_weight(mesh, index, k / 2) : 0;
        }
    }
}

static ecbem_status weigh_part(const model *meshed, size_t part, edge_readout *edge, arena *pool,
                               message *why)
{
    const size_t ends = 2 * meshed->shapes[part].segment_count;
    bool *landings;
    TRY_ALLOCATE(why, pool, landings, ends);
    for (size_t k = 0; k < ends; k++) {
        landings[k] = lands_on(meshed, (segment_address){part, k / 2}, k % 2 == 1, edge->name);
    }
    TRY(readouts_weigh_edge(&meshed->dofs.problems[part], edge->name, landings, pool,
                            &edge->weights[part], &edge->length, why));
    weigh_grip_ends(meshed, part, edge);
    weigh_turn(meshed, part, edge);
    return ECBEM_OK;
}

/* Turns the weights of a part into integrals. */
static ecbem_status condense_part(const assembled_model *work, size_t part,
                                  const edge_readout *edge, arena *pool, message *why)
{
    matrix integrals;
    TRY(matrix_create(pool, m_operator_input_size(&work->operators[part]), INTEGRAL_COUNT,
                      &integrals, why));
    readouts_add_edge(&work->operators[part], edge->weights[part], integrals);
    condensed_add_readouts(&work->bodies, part, integrals, edge->integrals);
    arena_release(pool, integrals.entries);
    arena_release(pool, edge->weights[part].entries);
    edge->weights[part] = (matrix){0};
    return ECBEM_OK;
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
        for (size_t c = 0; c < 2; c++) {
            const bool is_taken =
                is_of_edge(mesh, elements[k], name)
                    ? is_gripped(&meshed->dofs, term.part, elements[k], c)
                    : ends_grip(meshed, term.part, elements[k], locals[k], c, name);
            *(c == 0 ? &gripped.x : &gripped.y) += is_taken ? weight : 0;
        }
    }
    return whole > 0 ? point_scale(1 / whole, gripped) : gripped;
}

/* Adds what the grips take of the forces of dof `first` and the next, of which `factor` acts at
 * `node`. */
static void add_node(const model *meshed, size_t joint, const face_node *node, size_t first,
                     double factor, const edge_readout *edge)
{
    const point tangent = edge->turned == NULL
                              ? node->tangent
                              : separation_tangent(&meshed->dofs, edge->turned->pose, node);
    const point directions[2] = {point_turn(tangent), tangent};
    const size_t row = dof_count(&meshed->dofs) + first;
    for (size_t k = 0; k < node->term_count; k++) {
        const point share = point_scale(factor * node->terms[k].factor,
                                        gripped_share(meshed, joint, edge->name, node->terms[k]));
        for (size_t c = 0; c < 2; c++) {
            add_force(edge, row + c, (point){share.x * directions[c].x, share.y * directions[c].y},
                      arm_of(edge, node->terms[k].part, node->terms[k].node,
                             meshed->meshes[node->terms[k].part].nodes[node->terms[k].node]));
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

static ecbem_status create(const assembled_model *work, const snapshot *step, arena *pool,
                           edge_readout *edge, message *why)
{
    const model *meshed = step->meshed;
    edge->frame = edge_frame_of(meshed, edge->name, NONE);
    TRY_ALLOCATE(why, pool, edge->weights, meshed->dofs.part_count);
    TRY(matrix_create(pool, snapshot_readout_size(&meshed->dofs), INTEGRAL_COUNT, &edge->integrals,
                      why));
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        if (shape_has_edge(&meshed->shapes[part], edge->name)) {
            TRY(weigh_part(meshed, part, edge, pool, why));
            TRY(work != NULL && step->boundaries == NULL
                    ? condense_part(work, part, edge, pool, why)
                    : ECBEM_OK);
        }
    }
    if (edge->length == 0) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "no body has an edge named '%s'", edge->name);
    }
    for (size_t number = 0; number < meshed->dofs.interface_count; number++) {
        add_interface(meshed, number, edge);
    }
    TRY_COPY_TEXT(why, pool, edge->name, edge->name);
    return ECBEM_OK;
}

static edge_values evaluate(const edge_readout *edge, const snapshot *step)
{
    double sums[INTEGRAL_COUNT];
    dense_apply(1, edge->integrals, TRANSPOSED, step->values, 0, sums);
    for (size_t part = 0; part < step->meshed->dofs.part_count; part++) {
        const matrix weights = edge->weights[part];
        const size_t unknowns = boundary_unknown_count(&step->meshed->dofs.problems[part]);
        for (size_t c = 0; c < weights.columns; c++) {
            const boundary_state *state = &step->boundaries[part];
            sums[FIRST_DISPLACEMENT + c] +=
                dense_dot(unknowns, matrix_at(weights, 0, c), state->displacements);
            sums[FIRST_FORCE + c] += dense_dot(weights.rows - unknowns,
                                               matrix_at(weights, unknowns, c), state->tractions);
        }
    }
    const double *moved = sums + FIRST_DISPLACEMENT;
    return (edge_values){{sums[FIRST_FORCE], sums[FIRST_FORCE + 1], sums[FIRST_FORCE + TURN]},
                         {moved[0] / edge->length, moved[1] / edge->length, moved[TURN]}};
}

/* The angle of the rigid turn that fits best. Also finds how the centroid has moved. */
static double find_turn(const snapshot *step, edge_readout *edge)
{
    const model *meshed = step->meshed;
    double complex fit = 1;
    double near = 0;
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const boundary_mesh *mesh = &meshed->meshes[part];
        for (size_t k = 0; k < (mesh->order + 1) * mesh->element_count; k++) {
            const size_t index = k / (mesh->order + 1);
            const size_t node = mesh_node(mesh, index, k % (mesh->order + 1));
            if (is_of_edge(mesh, index, edge->name)) {
                const double complex moved = model_body(meshed, part)->relative_width *
                                             mesh_weight(mesh, index, k % (mesh->order + 1)) *
                                             pair_at(step->boundaries[part].displacements, node);
                const point arm = point_subtract(mesh->nodes[node], edge->frame.centre);
                fit += conj(complex_of(arm)) * moved / edge->frame.inertia;
                edge->shift = point_add(edge->shift, point_from(moved / edge->frame.area));
                near = step->pose.angles[meshed->dofs.first_node[part] + node];
            }
        }
    }
    return angle_near(fit, near);
}

/* Its levers and its directions are those of the step. */
static ecbem_status read_turned(const snapshot *step, const char *name, edge_values *values,
                                message *why)
{
    arena scratch = {0};
    edge_readout edge = {
        .name = name, .frame = edge_frame_of(step->meshed, name, NONE), .turned = step};
    const double angle = find_turn(step, &edge);
    const ecbem_status status = create(NULL, step, &scratch, &edge, why);
    if (status == ECBEM_OK) {
        *values = evaluate(&edge, step);
        values->displacement[TURN] = angle;
    }
    arena_free(&scratch);
    return status;
}

ecbem_status edge_read(edge_readouts *known, const assembled_model *work, const snapshot *step,
                       const char *name, edge_values *values, message *why)
{
    if (step->pose.angles != NULL) {
        return read_turned(step, name, values, why);
    }
    if (known->meshed != step->meshed) {
        edge_readouts_forget(known);
        known->meshed = step->meshed;
    }
    size_t index = 0;
    while (index < known->count && strcmp(known->edges[index].name, name) != 0) {
        index++;
    }
    if (index == known->count) {
        TRY_GROW(why, &known->pool, known->edges, index + 1);
        known->edges[index] = (edge_readout){.name = name};
        TRY(create(work, step, &known->pool, &known->edges[index], why));
        known->count++;
    }
    *values = evaluate(&known->edges[index], step);
    return ECBEM_OK;
}
