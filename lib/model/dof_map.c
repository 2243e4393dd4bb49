#include "model/dof_map.h"

#include "interface/user/user_points.h"
#include "linear/echelon.h"
#include "model/supports.h"

/* A share of the length of a node, which rounding leaves of none. */
static const double NEGLIGIBLE_LEVER = 1e-9;

typedef struct dof_builder {
    dof_map *dofs;
    arena *pool;
    message *why;
} dof_builder;

size_t dof_map_block_of(const dof_map *dofs, size_t port)
{
    size_t low = 0;
    size_t high = dof_map_block_count(dofs);
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(dofs->first_port[middle] <= port ? &low : &high) = middle;
    }
    return low;
}

static ecbem_status number_ports(dof_map *dofs, arena *pool, message *why)
{
    TRY_ALLOCATE(why, pool, dofs->port_of, dofs->part_count);
    TRY_ALLOCATE(why, pool, dofs->first_port, dof_map_block_count(dofs) + 1);
    size_t count = 0;
    for (size_t part = 0; part < dofs->part_count; part++) {
        const boundary_problem *problem = &dofs->problems[part];
        TRY_ALLOCATE(why, pool, dofs->port_of[part], boundary_unknown_count(problem));
        for (size_t k = 0; k < boundary_unknown_count(problem); k++) {
            dofs->port_of[part][k] = problem->node_parts[k] == ECBEM_PART_CONTACT ? count++ : NONE;
        }
        dofs->first_port[part + 1] = count;
    }
    for (size_t index = 0; index < dofs->interface_count; index++) {
        count += interface_slider_count(&dofs->interfaces[index]);
        dofs->first_port[dofs->part_count + index + 1] = count;
    }
    return ECBEM_OK;
}

/* In the plane, the stiffness of a node is about the modulus, whatever the size of the element. */
static double modulus_of(const dof_map *dofs, size_t part)
{
    const material *solid = dofs->problems[part].solid;
    return sqrt(material_modulus_along(solid, (point){1, 0}) *
                material_modulus_along(solid, (point){0, 1}));
}

static ecbem_status begin_dof(const dof_builder *work, double stiffness, bool is_grounded)
{
    dof_map *dofs = work->dofs;
    const size_t index = dofs->rows.count;
    TRY_GROW(work->why, work->pool, dofs->scales, index + 1);
    TRY_GROW(work->why, work->pool, dofs->ground, index + 1);
    dofs->scales[index] = sqrt(stiffness);
    dofs->ground[index] = is_grounded ? stiffness : 0;
    TRY(sparse_begin_row(&dofs->rows, work->pool, work->why));
    return sparse_begin_row(&dofs->load_rows, work->pool, work->why);
}

/* Adds the displacement of a node along `direction` to the last dof. */
static ecbem_status add_motion(const dof_builder *work, size_t part, size_t node, point direction)
{
    dof_map *dofs = work->dofs;
    for (size_t k = 2 * node; k < 2 * node + 2; k++) {
        const double factor = k == 2 * node ? direction.x : direction.y;
        if (dofs->port_of[part][k] != NONE) {
            TRY(sparse_add(&dofs->rows, dofs->port_of[part][k], factor, work->pool, work->why));
            continue;
        }
        for (size_t load = 0; load < dofs->load_count; load++) {
            const double prescribed = *matrix_at(dofs->problems[part].displacements, k, load);
            TRY(sparse_add(&dofs->load_rows, load, factor * prescribed, work->pool, work->why));
        }
    }
    return ECBEM_OK;
}

/* Component 0 is the opening, and 1 the sliding. */
static point direction_of(const face_node *node, size_t component)
{
    return component == 0 ? point_scale(-1, point_outward(node->tangent)) : node->tangent;
}

static ecbem_status add_jump(const dof_builder *work, const face_node *node, size_t component,
                             double factor)
{
    const point direction = direction_of(node, component);
    for (size_t k = 0; k < node->term_count; k++) {
        const jump_term term = node->terms[k];
        TRY(add_motion(work, term.part, term.node, point_scale(factor * term.factor, direction)));
    }
    const double lever = point_cross(node->span, direction);
    for (size_t k = 0; fabs(lever) > NEGLIGIBLE_LEVER * node->weight && k < node->turn_count; k++) {
        const turn_term turn = node->turns[k];
        TRY(add_motion(work, turn.part, turn.node, point_scale(-factor * lever, turn.factor)));
    }
    return ECBEM_OK;
}

/* What the jump has without any motion: a gap, or the mean strain over a period. */
static ecbem_status add_offset(const dof_builder *work, const interface *bond,
                               const face_node *node, size_t component)
{
    dof_map *dofs = work->dofs;
    const point period = bond->period;
    if (component == 0 && node->gap != 0) {
        TRY(sparse_add(&dofs->load_rows, dofs->gap_load, node->gap, work->pool, work->why));
    }
    for (size_t k = 0; k < dofs->strain_count; k++) {
        const double *strain = dofs->strains[k].strain;
        const point shift = {strain[0] * period.x + strain[2] / 2 * period.y,
                             strain[2] / 2 * period.x + strain[1] * period.y};
        TRY(sparse_add(&dofs->load_rows, dofs->strains[k].load,
                       point_dot(shift, direction_of(node, component)), work->pool, work->why));
    }
    return ECBEM_OK;
}

static double stiffness_behind(const dof_map *dofs, const face_node *node)
{
    double compliance = 0;
    for (size_t k = 0; k < node->term_count; k++) {
        compliance += fabs(node->terms[k].factor) / modulus_of(dofs, node->terms[k].part);
    }
    return 1 / compliance;
}

static ecbem_status map_gauss_point(const dof_builder *work, const interface *bond,
                                    size_t first_port, size_t index)
{
    const integration_point *at = &bond->points.at[index];
    const size_t *nodes = bond->surface.elements[at->element].nodes;
    double shapes[MAX_NODES];
    basis_values(bond->surface.order, at->t, shapes);
    for (size_t component = 0; component < 2; component++) {
        TRY(begin_dof(work, stiffness_behind(work->dofs, &bond->surface.nodes[nodes[0]]), false));
        for (size_t k = 0; k <= bond->surface.order; k++) {
            TRY(add_jump(work, &bond->surface.nodes[nodes[k]], component, shapes[k]));
        }
    }
    const sparse_rows *slip = &bond->slip.shapes;
    if (bond->slip.count > 0) {
        for (size_t k = slip->starts[index]; k < slip->starts[index + 1]; k++) {
            TRY(sparse_add(&work->dofs->rows, first_port + slip->entries[k].column,
                           -slip->entries[k].value, work->pool, work->why));
        }
    }
    return ECBEM_OK;
}

static ecbem_status map_interface(const dof_builder *work, size_t index)
{
    dof_map *dofs = work->dofs;
    interface *bond = &dofs->interfaces[index];
    const size_t first_port = dofs->first_port[dofs->part_count + index];
    bond->first_dof = dofs->rows.count;
    bond->first_damage = dofs->damage_count;
    bond->first_slip = dofs->slip_count;
    bond->first_point = dofs->point_count;
    bond->first_record = dofs->record_count;
    dofs->record_count += bond->host == NULL ? 0 : bond->gauss.count * user_record_size(bond);
    dofs->point_count += bond->gauss.count;
    dofs->damage_count += bond->damage.count;
    dofs->slip_count += bond->slip.count;
    for (size_t k = 0; k < 2 * bond->surface.node_count; k++) {
        const face_node *node = &bond->surface.nodes[k / 2];
        TRY(begin_dof(work, stiffness_behind(dofs, node), false));
        TRY(add_jump(work, node, k % 2, 1));
        TRY(add_offset(work, bond, node, k % 2));
        bond->body_compliance[k / 2] = 1 / stiffness_behind(dofs, node);
    }
    for (size_t k = 0; !bond->points.are_nodes && k < bond->points.count; k++) {
        TRY(map_gauss_point(work, bond, first_port, k));
    }
    for (size_t k = 0; k < interface_slider_count(bond); k++) {
        const double spring = bond->glue.tangential_stiffness * bond->slip.weights[k];
        TRY(begin_dof(work, fmin(spring, stiffness_behind(dofs, bond->surface.nodes)), true));
        TRY(sparse_add(&dofs->rows, first_port + k, 1, work->pool, work->why));
    }
    return ECBEM_OK;
}

static ecbem_status add_share(const dof_builder *work, point centre, link_share share)
{
    const boundary_problem *problem = &work->dofs->problems[share.where.part];
    const boundary_mesh *mesh = problem->mesh;
    for (size_t index = 0; index < mesh->element_count; index++) {
        for (size_t k = 0; mesh->elements[index].segment == share.where.segment && k <= mesh->order;
             k++) {
            const point arm = point_subtract(
                boundary_acting_point(mesh, problem->discretisation, index, k), centre);
            const point traction =
                point_add(share.density, point_scale(share.spin, point_turn(arm)));
            TRY(add_motion(work, share.where.part, mesh_node(mesh, index, k),
                           point_scale(mesh_weight(mesh, index, k), traction)));
        }
    }
    return ECBEM_OK;
}

static ecbem_status map_link(const dof_builder *work, const load_link *link)
{
    TRY(begin_dof(work, modulus_of(work->dofs, link->shares[0].where.part), false));
    for (size_t k = 0; k < link->share_count; k++) {
        TRY(add_share(work, link->centre, link->shares[k]));
    }
    for (size_t load = 0; load < work->dofs->load_count; load++) {
        TRY(sparse_add(&work->dofs->load_rows, load, -link->displacements[load], work->pool,
                       work->why));
    }
    return ECBEM_OK;
}

static ecbem_status map_supports(const dof_builder *work, size_t part)
{
    size_t nodes[MOST_SUPPORTS];
    const size_t count = supports_choose(&work->dofs->problems[part], nodes);
    for (size_t k = 0; k < 2 * count; k++) {
        const size_t port = work->dofs->port_of[part][2 * nodes[k / 2] + k % 2];
        if (port != NONE) {
            TRY(begin_dof(work, modulus_of(work->dofs, part), true));
            TRY(sparse_add(&work->dofs->rows, port, 1, work->pool, work->why));
        }
    }
    return ECBEM_OK;
}

/* Where dofs repeat each other, those of an earlier rank stay exactly rigid. */
typedef enum rank {
    RANK_TIE,
    RANK_LINK,
    RANK_CONTACT,
    RANK_FRICTION,
    RANK_SLIDING,
    RANK_COUNT
} rank;

static rank rank_of(const interface *bond, size_t component)
{
    if (bond->glue.law->bond == BOND_PERFECT) {
        return RANK_TIE;
    }
    return component == 0 ? RANK_CONTACT : bond->glue.friction > 0 ? RANK_FRICTION : RANK_SLIDING;
}

static size_t list_rank(const dof_map *dofs, rank wanted, size_t *order)
{
    size_t count = 0;
    for (size_t k = 0; wanted == RANK_LINK && k < dofs->link_count; k++) {
        order[count++] = dofs->first_link + k;
    }
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t k = 0; k < 2 * bond->surface.node_count; k++) {
            if (rank_of(bond, k % 2) == wanted) {
                order[count++] = bond->first_dof + k;
            }
        }
    }
    return count;
}

static ecbem_status mark_redundant(dof_map *dofs, arena *pool, message *why)
{
    size_t *order;
    TRY_ALLOCATE(why, pool, order, dofs->rows.count);
    TRY_ALLOCATE(why, pool, dofs->redundant, dofs->rows.count);
    size_t count = 0;
    for (rank wanted = RANK_TIE; wanted < RANK_COUNT; wanted++) {
        count += list_rank(dofs, wanted, order + count);
    }
    TRY(echelon_mark_dependent(&dofs->rows, dof_map_port_count(dofs), count, order, dofs->redundant,
                               why));
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        for (size_t k = interface_node_dof(bond, bond->surface.node_count);
             k < interface_slider_dof(bond, 0); k++) {
            dofs->redundant[k] = true;
        }
    }
    for (size_t k = 0; k < dofs->link_count; k++) {
        if (dofs->redundant[dofs->first_link + k]) {
            return FAIL(why, ECBEM_ERROR_MODEL,
                        "the %s '%s' prescribes a displacement that other conditions fix already; "
                        "remove one of them",
                        dofs->links[k].is_pin ? "pin on edge" : "linked load", dofs->links[k].name);
        }
    }
    return ECBEM_OK;
}

static ecbem_status find_forces(dof_map *dofs, arena *pool, message *why)
{
    TRY_ALLOCATE(why, pool, dofs->exerts_force, dofs->load_count);
    TRY_ALLOCATE(why, pool, dofs->load_sizes, dofs->load_count);
    for (size_t load = 0; load < dofs->load_count; load++) {
        for (const boundary_problem *own = dofs->problems; own < dofs->problems + dofs->part_count;
             own++) {
            dofs->exerts_force[load] |= boundary_has_force(own, load);
            dofs->load_sizes[load] =
                fmax(dofs->load_sizes[load],
                     boundary_load_size(own, load) /
                         sqrt(material_modulus_along(own->solid, (point){1, 0})));
        }
    }
    return ECBEM_OK;
}

ecbem_status dof_map_complete(dof_map *dofs, arena *pool, message *why)
{
    const dof_builder work = {dofs, pool, why};
    TRY(number_ports(dofs, pool, why));
    TRY(find_forces(dofs, pool, why));
    for (size_t index = 0; index < dofs->interface_count; index++) {
        TRY(map_interface(&work, index));
    }
    dofs->first_link = dofs->rows.count;
    for (size_t index = 0; index < dofs->link_count; index++) {
        TRY(map_link(&work, &dofs->links[index]));
    }
    dofs->first_support = dofs->rows.count;
    for (size_t part = 0; part < dofs->part_count; part++) {
        TRY(map_supports(&work, part));
    }
    return mark_redundant(dofs, pool, why);
}
