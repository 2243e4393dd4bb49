#include "energy/wiring.h"

#include "energy/supports.h"

typedef struct wirer {
    wiring *wires;
    arena *pool;
    message *why;
} wirer;

size_t wiring_block_of(const wiring *wires, size_t port)
{
    size_t low = 0;
    size_t high = wiring_block_count(wires);
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(wires->first_port[middle] <= port ? &low : &high) = middle;
    }
    return low;
}

static ecbem_status number_ports(wiring *wires, arena *pool, message *why)
{
    TRY_ALLOCATE(why, pool, wires->port_of, wires->part_count);
    TRY_ALLOCATE(why, pool, wires->first_port, wiring_block_count(wires) + 1);
    size_t count = 0;
    for (size_t part = 0; part < wires->part_count; part++) {
        const boundary_problem *problem = &wires->problems[part];
        TRY_ALLOCATE(why, pool, wires->port_of[part], boundary_unknown_count(problem));
        for (size_t k = 0; k < boundary_unknown_count(problem); k++) {
            wires->port_of[part][k] = problem->node_parts[k] == ECBEM_PART_CONTACT ? count++ : NONE;
        }
        wires->first_port[part + 1] = count;
    }
    for (size_t index = 0; index < wires->joint_count; index++) {
        count += joint_slider_count(&wires->joints[index]);
        wires->first_port[wires->part_count + index + 1] = count;
    }
    return ECBEM_OK;
}

/* In the plane, the stiffness of a node is about the modulus, whatever the size of the element. */
static double modulus_of(const wiring *wires, size_t part)
{
    const material *solid = wires->problems[part].solid;
    return sqrt(material_modulus_along(solid, (point){1, 0}) *
                material_modulus_along(solid, (point){0, 1}));
}

static ecbem_status begin_channel(const wirer *work, double stiffness, bool is_grounded)
{
    wiring *wires = work->wires;
    const size_t index = wires->rows.count;
    TRY_GROW(work->why, work->pool, wires->scales, index + 1);
    TRY_GROW(work->why, work->pool, wires->ground, index + 1);
    wires->scales[index] = sqrt(stiffness);
    wires->ground[index] = is_grounded ? stiffness : 0;
    TRY(sparse_begin_row(&wires->rows, work->pool, work->why));
    return sparse_begin_row(&wires->load_rows, work->pool, work->why);
}

/* Adds the displacement of a node along `direction` to the last channel. */
static ecbem_status add_motion(const wirer *work, size_t part, size_t node, point direction)
{
    wiring *wires = work->wires;
    for (size_t k = 2 * node; k < 2 * node + 2; k++) {
        const double factor = k == 2 * node ? direction.x : direction.y;
        if (wires->port_of[part][k] != NONE) {
            TRY(sparse_add(&wires->rows, wires->port_of[part][k], factor, work->pool, work->why));
            continue;
        }
        for (size_t load = 0; load < wires->load_count; load++) {
            const double prescribed = *matrix_at(wires->problems[part].displacements, k, load);
            TRY(sparse_add(&wires->load_rows, load, factor * prescribed, work->pool, work->why));
        }
    }
    return ECBEM_OK;
}

/* Component 0 is the opening, and 1 the sliding. */
static ecbem_status add_jump(const wirer *work, const face_node *node, size_t component,
                             double factor)
{
    const point direction =
        component == 0 ? point_scale(-1, point_outward(node->tangent)) : node->tangent;
    for (size_t k = 0; k < node->term_count; k++) {
        const jump_term term = node->terms[k];
        TRY(add_motion(work, term.part, term.node, point_scale(factor * term.factor, direction)));
    }
    return ECBEM_OK;
}

static double stiffness_behind(const wiring *wires, const face_node *node)
{
    double compliance = 0;
    for (size_t k = 0; k < node->term_count; k++) {
        compliance += fabs(node->terms[k].factor) / modulus_of(wires, node->terms[k].part);
    }
    return 1 / compliance;
}

static ecbem_status wire_gauss_point(const wirer *work, const joint *bond, size_t first_port,
                                     size_t index)
{
    const site *at = &bond->points.sites[index];
    const size_t *nodes = bond->surface.elements[at->element].nodes;
    double shapes[MAX_NODES];
    basis_values(bond->surface.order, at->t, shapes);
    for (size_t component = 0; component < 2; component++) {
        TRY(begin_channel(work, stiffness_behind(work->wires, &bond->surface.nodes[nodes[0]]),
                          false));
        for (size_t k = 0; k <= bond->surface.order; k++) {
            TRY(add_jump(work, &bond->surface.nodes[nodes[k]], component, shapes[k]));
        }
    }
    const sparse_rows *slip = &bond->slip.shapes;
    if (bond->slip.count > 0) {
        for (size_t k = slip->starts[index]; k < slip->starts[index + 1]; k++) {
            TRY(sparse_add(&work->wires->rows, first_port + slip->entries[k].column,
                           -slip->entries[k].value, work->pool, work->why));
        }
    }
    return ECBEM_OK;
}

static ecbem_status wire_joint(const wirer *work, size_t index)
{
    wiring *wires = work->wires;
    joint *bond = &wires->joints[index];
    const size_t first_port = wires->first_port[wires->part_count + index];
    bond->first_channel = wires->rows.count;
    bond->first_damage = wires->damage_count;
    bond->first_slip = wires->slip_count;
    wires->damage_count += bond->damage.count;
    wires->slip_count += bond->slip.count;
    for (size_t k = 0; k < 2 * bond->surface.node_count; k++) {
        const face_node *node = &bond->surface.nodes[k / 2];
        TRY(begin_channel(work, stiffness_behind(wires, node), false));
        TRY(add_jump(work, node, k % 2, 1));
    }
    for (size_t k = 0; !bond->points.are_nodes && k < bond->points.count; k++) {
        TRY(wire_gauss_point(work, bond, first_port, k));
    }
    for (size_t k = 0; k < joint_slider_count(bond); k++) {
        TRY(begin_channel(work, bond->glue.tangential_stiffness * bond->slip.weights[k], true));
        TRY(sparse_add(&wires->rows, first_port + k, 1, work->pool, work->why));
    }
    return ECBEM_OK;
}

static ecbem_status add_share(const wirer *work, link_share share)
{
    const boundary_mesh *mesh = work->wires->problems[share.where.part].mesh;
    for (size_t index = 0; index < mesh->element_count; index++) {
        for (size_t k = 0; mesh->elements[index].segment == share.where.segment && k <= mesh->order;
             k++) {
            TRY(add_motion(work, share.where.part, mesh_node(mesh, index, k),
                           point_scale(mesh_weight(mesh, index, k), share.density)));
        }
    }
    return ECBEM_OK;
}

static ecbem_status wire_link(const wirer *work, const load_link *link)
{
    TRY(begin_channel(work, modulus_of(work->wires, link->shares[0].where.part), false));
    for (size_t k = 0; k < link->share_count; k++) {
        TRY(add_share(work, link->shares[k]));
    }
    for (size_t load = 0; load < work->wires->load_count; load++) {
        TRY(sparse_add(&work->wires->load_rows, load, -link->displacements[load], work->pool,
                       work->why));
    }
    return ECBEM_OK;
}

static ecbem_status wire_supports(const wirer *work, size_t part)
{
    size_t nodes[MOST_SUPPORTS];
    const size_t count = supports_choose(&work->wires->problems[part], nodes);
    for (size_t k = 0; k < 2 * count; k++) {
        const size_t port = work->wires->port_of[part][2 * nodes[k / 2] + k % 2];
        if (port != NONE) {
            TRY(begin_channel(work, modulus_of(work->wires, part), true));
            TRY(sparse_add(&work->wires->rows, port, 1, work->pool, work->why));
        }
    }
    return ECBEM_OK;
}

/* Where channels repeat each other, those of an earlier rank stay exactly rigid. */
typedef enum rank {
    RANK_TIE,
    RANK_LINK,
    RANK_CONTACT,
    RANK_FRICTION,
    RANK_SLIDING,
    RANK_COUNT
} rank;

static rank rank_of(const joint *bond, size_t component)
{
    if (bond->glue.law == ECBEM_LAW_TIED) {
        return RANK_TIE;
    }
    return component == 0 ? RANK_CONTACT : bond->glue.friction > 0 ? RANK_FRICTION : RANK_SLIDING;
}

static size_t list_rank(const wiring *wires, rank wanted, size_t *order)
{
    size_t count = 0;
    for (size_t k = 0; wanted == RANK_LINK && k < wires->link_count; k++) {
        order[count++] = wires->first_link + k;
    }
    for (const joint *bond = wires->joints; bond < wires->joints + wires->joint_count; bond++) {
        for (size_t k = 0; k < 2 * bond->surface.node_count; k++) {
            if (rank_of(bond, k % 2) == wanted) {
                order[count++] = bond->first_channel + k;
            }
        }
    }
    return count;
}

static ecbem_status mark_redundant(wiring *wires, arena *pool, message *why)
{
    size_t *order;
    TRY_ALLOCATE(why, pool, order, wires->rows.count);
    TRY_ALLOCATE(why, pool, wires->redundant, wires->rows.count);
    size_t count = 0;
    for (rank wanted = RANK_TIE; wanted < RANK_COUNT; wanted++) {
        count += list_rank(wires, wanted, order + count);
    }
    TRY(sparse_mark_dependent(&wires->rows, wiring_port_count(wires), count, order,
                              wires->redundant, why));
    for (const joint *bond = wires->joints; bond < wires->joints + wires->joint_count; bond++) {
        for (size_t k = joint_node_channel(bond, bond->surface.node_count);
             k < joint_slider_channel(bond, 0); k++) {
            wires->redundant[k] = true;
        }
    }
    for (size_t k = 0; k < wires->link_count; k++) {
        if (wires->redundant[wires->first_link + k]) {
            return FAIL(why, ECBEM_ERROR_MODEL,
                        "the %s '%s' prescribes a displacement that other conditions fix already; "
                        "remove one of them",
                        wires->links[k].is_pin ? "pin on edge" : "linked load",
                        wires->links[k].name);
        }
    }
    return ECBEM_OK;
}

static ecbem_status find_forces(wiring *wires, arena *pool, message *why)
{
    TRY_ALLOCATE(why, pool, wires->exerts_force, wires->load_count);
    for (size_t load = 0; load < wires->load_count; load++) {
        for (size_t part = 0; part < wires->part_count; part++) {
            wires->exerts_force[load] |= boundary_has_traction(&wires->problems[part], load);
        }
    }
    return ECBEM_OK;
}

ecbem_status wiring_complete(wiring *wires, arena *pool, message *why)
{
    const wirer work = {wires, pool, why};
    TRY(number_ports(wires, pool, why));
    TRY(find_forces(wires, pool, why));
    for (size_t index = 0; index < wires->joint_count; index++) {
        TRY(wire_joint(&work, index));
    }
    wires->first_link = wires->rows.count;
    for (size_t index = 0; index < wires->link_count; index++) {
        TRY(wire_link(&work, &wires->links[index]));
    }
    wires->first_support = wires->rows.count;
    for (size_t part = 0; part < wires->part_count; part++) {
        TRY(wire_supports(&work, part));
    }
    return mark_redundant(wires, pool, why);
}
