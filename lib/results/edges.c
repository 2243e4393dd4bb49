/* Forces and mean displacements of edges. Each is one dot product with a step. */
#include "core/host.h"
#include "stepping/solver.h"

#include <string.h>

enum {
    FIRST_FORCE = 0,
    FIRST_DISPLACEMENT = 2,
    INTEGRAL_COUNT = 4
};

typedef struct edge_readout {
    const char *name;
    double length;
    matrix integrals; /* of tx, ty, ux and uy */
} edge_readout;

static ecbem_status add_part(const assembled_model *work, size_t part, edge_readout *edge,
                             arena *pool, message *why)
{
    matrix integrals;
    TRY(matrix_create(pool, m_operator_input_size(&work->operators[part]), INTEGRAL_COUNT,
                      &integrals, why));
    TRY(m_operator_add_edge_integrals(&work->operators[part], edge->name, integrals, &edge->length,
                                      why));
    if (edge->integrals.entries == NULL) {
        TRY(matrix_create(pool, snapshot_readout_size(work->dofs), INTEGRAL_COUNT, &edge->integrals,
                          why));
    }
    condensed_add_readouts(&work->bodies, part, integrals, edge->integrals);
    arena_release(pool, integrals.entries);
    return ECBEM_OK;
}

static ecbem_status find_edge(ecbem_solver *solver, const char *name, edge_readout *edge)
{
    reading_cache *cache = &solver->cache;
    for (size_t index = 0; index < cache->edge_count; index++) {
        if (strcmp(cache->edges[index].name, name) == 0) {
            *edge = cache->edges[index];
            return ECBEM_OK;
        }
    }
    *edge = (edge_readout){.name = name};
    for (size_t part = 0; part < solver->meshed->dofs.part_count; part++) {
        if (shape_has_edge(&solver->meshed->shapes[part], name)) {
            TRY(add_part(solver->work, part, edge, &cache->pool, &solver->why));
        }
    }
    if (edge->integrals.entries == NULL) {
        return FAIL(&solver->why, ECBEM_ERROR_ARGUMENT, "no body has an edge named '%s'", name);
    }
    TRY_COPY_TEXT(&solver->why, &cache->pool, edge->name, name);
    TRY_GROW(&solver->why, &cache->pool, cache->edges, cache->edge_count + 1);
    cache->edges[cache->edge_count++] = *edge;
    return ECBEM_OK;
}

static ecbem_status read_pair(ecbem_solver *solver, size_t step, const char *edge, size_t first,
                              double pair[2])
{
    const snapshot *found;
    edge_readout readout;
    TRY(solver_find_step(solver, step, &found));
    REQUIRE_POINTER(&solver->why, edge);
    REQUIRE_POINTER(&solver->why, pair);
    TRY(find_edge(solver, edge, &readout));
    const double factor = first == FIRST_FORCE ? solver->given.width : 1 / readout.length;
    for (size_t k = 0; k < 2; k++) {
        pair[k] = factor * dense_dot(readout.integrals.rows,
                                     matrix_at(readout.integrals, 0, first + k), found->values);
    }
    return ECBEM_OK;
}

ecbem_status ecbem_solver_get_edge_force(ecbem_solver *solver, size_t step, const char *edge,
                                         double force[2])
{
    RETURN_IN_DEFAULT_ARITHMETIC(read_pair(solver, step, edge, FIRST_FORCE, force));
}

ecbem_status ecbem_solver_get_edge_displacement(ecbem_solver *solver, size_t step, const char *edge,
                                                double displacement[2])
{
    RETURN_IN_DEFAULT_ARITHMETIC(read_pair(solver, step, edge, FIRST_DISPLACEMENT, displacement));
}
