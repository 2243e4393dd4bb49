#include "energy/structure.h"

typedef struct block_list {
    size_t count;
    stiffness_block *at;
    arena *pool;
    message *why;
} block_list;

static ecbem_status add_block(block_list *list, stiffness_block block)
{
    block.unknowns.count = block.entries.rows;
    TRY_ALLOCATE(list->why, list->pool, block.unknowns.at, block.unknowns.count);
    TRY_GROW(list->why, list->pool, list->at, list->count + 1);
    list->at[list->count++] = block;
    return ECBEM_OK;
}

static ecbem_status add_part(block_list *list, const m_operator *own, size_t first_port,
                             size_t first_inner)
{
    for (size_t piece = 0; piece < boundary_piece_count(own->problem); piece++) {
        const index_list ports = own->blocks[piece].unknowns;
        TRY(add_block(list, own->blocks[piece]));
        for (size_t k = 0; k < ports.count; k++) {
            list->at[list->count - 1].unknowns.at[k] =
                ports.at[k] < own->port_count ? first_port + ports.at[k]
                                              : first_inner + ports.at[k] - own->port_count;
        }
    }
    return ECBEM_OK;
}

static ecbem_status add_slip(block_list *list, matrix entries, size_t first_port)
{
    TRY(add_block(list, (stiffness_block){.entries = entries}));
    for (size_t k = 0; k < entries.rows; k++) {
        list->at[list->count - 1].unknowns.at[k] = first_port + k;
    }
    return ECBEM_OK;
}

/* The smaller body at each node takes its jumps, as a fibre does from its matrix. No two cost the
 * same, or both would grow. */
static ecbem_status find_costs(const dof_map *dofs, arena *pool, size_t **costs, message *why)
{
    const size_t count = dof_map_block_count(dofs);
    TRY_ALLOCATE(why, pool, *costs, dof_map_port_count(dofs));
    for (size_t block = 0; block < count; block++) {
        const size_t *first = dofs->first_port + block;
        for (size_t port = first[0]; port < first[1]; port++) {
            (*costs)[port] = (first[1] - first[0]) * count + block;
        }
    }
    return ECBEM_OK;
}

static ecbem_status list_elements(const interface *bond, arena *pool, sparse_rows *elements,
                                  message *why)
{
    for (size_t index = 0; bond->is_cohesive && index < bond->surface.element_count; index++) {
        TRY(sparse_begin_row(elements, pool, why));
        for (size_t k = 0; k < 2 * (bond->surface.order + 1); k++) {
            const size_t node = bond->surface.elements[index].nodes[k / 2];
            TRY(sparse_add(elements, interface_node_dof(bond, node) + k % 2, 1, pool, why));
        }
    }
    return ECBEM_OK;
}

ecbem_status structure_complete(const model *meshed, arena *pool, block_structure *structure,
                                message *why)
{
    const dof_map *dofs = &meshed->dofs;
    size_t *costs;
    TRY(find_costs(dofs, pool, &costs, why));
    structure->costs = costs;
    structure->most_bytes = (double)meshed->given->memory_limit - (double)meshed->memory / 2;
    for (size_t index = 0; index < dofs->interface_count; index++) {
        TRY(list_elements(&dofs->interfaces[index], pool, &structure->elements, why));
    }
    return ECBEM_OK;
}

ecbem_status structure_describe(const model *meshed, const m_operator *operators,
                                const stiffness_block *hardening, arena *pool,
                                block_structure *structure, message *why)
{
    const dof_map *dofs = &meshed->dofs;
    block_list list = {.pool = pool, .why = why};
    size_t unknowns = dof_map_port_count(dofs);
    for (size_t part = 0; part < dofs->part_count; part++) {
        TRY(add_part(&list, &operators[part], dofs->first_port[part], unknowns));
        unknowns += operators[part].inner_count;
    }
    for (size_t index = 0; index < dofs->interface_count; index++) {
        TRY(hardening[index].entries.rows == 0
                ? ECBEM_OK
                : add_slip(&list, hardening[index].entries,
                           dofs->first_port[dofs->part_count + index]));
    }
    *structure = (block_structure){.rows = &dofs->rows,
                                   .unknown_count = unknowns,
                                   .block_count = list.count,
                                   .blocks = list.at};
    return structure_complete(meshed, pool, structure, why);
}
