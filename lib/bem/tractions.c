/* From nodal forces to tractions. Under the Lobatto rule a force is its traction times the length
 * that its node stands for. Where the traction may jump, the force is split between two elements.
 */
#include "bem/response.h"

/* One component of the forces on a boundary. */
typedef struct force_field {
    const boundary_problem *problem;
    const size_t *sources;
    size_t component;
} force_field;

/* Node `local` of element `index`. */
typedef struct place {
    size_t index;
    size_t local;
} place;

static ecbem_boundary_part part_at(const force_field *forces, place where)
{
    return forces->problem->element_parts[2 * where.index + forces->component];
}

static bool is_end(const boundary_mesh *mesh, place where)
{
    return where.local == 0 || where.local == mesh->order;
}

/* An end of an element, as the end of its neighbour. */
static place across(const boundary_mesh *mesh, place end)
{
    const element *own = &mesh->elements[end.index];
    return end.local == 0 ? (place){own->previous, mesh->order} : (place){own->next, 0};
}

/* The length over which the force of a node acts, within one element. */
static double weight_at(const force_field *forces, place where)
{
    return part_at(forces, where) == ECBEM_PART_NEUMANN
               ? 0
               : mesh_weight(forces->problem->mesh, where.index, where.local);
}

static bool is_split(const force_field *forces, place where)
{
    const boundary_mesh *mesh = forces->problem->mesh;
    if (!is_end(mesh, where)) {
        return false;
    }
    const place other = across(mesh, where);
    return part_at(forces, other) != ECBEM_PART_NEUMANN &&
           boundary_traction_may_jump(forces->problem, where.local == 0 ? where.index : other.index,
                                      forces->component);
}

static void add_force(const force_field *forces, place where, double factor, traction_rule *rule)
{
    const size_t node = mesh_node(forces->problem->mesh, where.index, where.local);
    rule->sources[rule->count] = forces->sources[2 * node + forces->component];
    rule->factors[rule->count++] = factor;
}

/* Adds the traction that spreads the force of a node evenly. */
static void add_even(const force_field *forces, place where, double factor, traction_rule *rule)
{
    const boundary_mesh *mesh = forces->problem->mesh;
    const double beyond = is_end(mesh, where) ? weight_at(forces, across(mesh, where)) : 0;
    add_force(forces, where, factor / (weight_at(forces, where) + beyond), rule);
}

/* Adds the traction at `end` that the other nodes of its element point to. */
static void add_extrapolated(const force_field *forces, place end, double factor,
                             traction_rule *rule)
{
    const size_t order = forces->problem->mesh->order;
    const double *nodes = basis_nodes(order);
    size_t known[MAX_NODES];
    size_t count = 0;
    for (size_t l = 0; l <= order; l++) {
        if (!is_split(forces, (place){end.index, l})) {
            known[count++] = l;
        }
    }
    if (count == 0) {
        add_even(forces, end, factor, rule);
    }
    for (size_t i = 0; i < count; i++) {
        double lagrange = factor;
        for (size_t j = 0; j < count; j++) {
            if (j != i) {
                lagrange *=
                    (nodes[end.local] - nodes[known[j]]) / (nodes[known[i]] - nodes[known[j]]);
            }
        }
        add_even(forces, (place){end.index, known[i]}, lagrange, rule);
    }
}

/* Each side takes its extrapolated traction and a share of the force that is then left. A support
 * takes all of that from an interface, since it is the support that concentrates stress. */
static void add_split(const force_field *forces, place end, traction_rule *rule)
{
    const place other = across(forces->problem->mesh, end);
    const double own_weight = weight_at(forces, end);
    const double other_weight = weight_at(forces, other);
    double share = own_weight / (own_weight + other_weight);
    if (part_at(forces, end) != part_at(forces, other)) {
        share = part_at(forces, end) == ECBEM_PART_DIRICHLET ? 1 : 0;
    }
    add_force(forces, end, share / own_weight, rule);
    add_extrapolated(forces, end, 1 - share, rule);
    add_extrapolated(forces, other, -share * other_weight / own_weight, rule);
}

void response_set_tractions(const boundary_problem *problem, const size_t *forces,
                            traction_rule *rules)
{
    const boundary_mesh *mesh = problem->mesh;
    for (size_t k = 0; k < 2 * mesh->element_count; k++) {
        const force_field field = {problem, forces, k % 2};
        for (size_t l = 0; problem->element_parts[k] != ECBEM_PART_NEUMANN && l <= mesh->order;
             l++) {
            const place where = {k / 2, l};
            traction_rule *rule = &rules[traction_index(mesh, where.index, l, field.component)];
            if (is_split(&field, where)) {
                add_split(&field, where, rule);
            } else {
                add_even(&field, where, 1, rule);
            }
        }
    }
}
