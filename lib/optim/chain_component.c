#include "optim/chain_component.h"

#include <math.h>

typedef struct junction {
    size_t degree;
    const chain_link *links[2];
    bool is_placed;
} junction;

static bool is_size(double value)
{
    return isfinite(value) && value >= 0;
}

static ecbem_status attach(junction *at, const chain_link *link, message *why)
{
    if (at->degree == 2) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT, "three links of a chain meet at one unknown");
    }
    at->links[at->degree++] = link;
    return ECBEM_OK;
}

static ecbem_status link_up(const chain_problem *problem, junction *junctions, message *why)
{
    for (size_t i = 0; i < problem->count; i++) {
        if (!isfinite(problem->cost[i]) || !is_size(problem->upper[i])) {
            return FAIL(why, ECBEM_ERROR_ARGUMENT,
                        "unknown %zu of a chain has the cost %g and the upper bound %g", i,
                        problem->cost[i], problem->upper[i]);
        }
    }
    for (size_t k = 0; k < problem->link_count; k++) {
        const chain_link *link = &problem->links[k];
        if (larger(link->first, link->second) >= problem->count || !is_size(link->factor)) {
            return FAIL(why, ECBEM_ERROR_ARGUMENT, "link %zu of a chain is out of range", k);
        }
        if (link->factor > 0 && link->first != link->second) {
            TRY(attach(&junctions[link->first], link, why));
            TRY(attach(&junctions[link->second], link, why));
        }
    }
    return ECBEM_OK;
}

/* Lays out the component that starts at `first`, and returns its length. */
static size_t walk(const chain_problem *problem, junction *junctions, size_t first,
                   chain_node *nodes)
{
    size_t count = 0;
    size_t here = first;
    const chain_link *link = NULL;
    do {
        junction *at = &junctions[here];
        at->is_placed = true;
        link = at->links[0] == link ? at->links[1] : at->links[0];
        nodes[count++] = (chain_node){.unknown = here,
                                      .cost = problem->cost[here],
                                      .upper = problem->upper[here],
                                      .factor = link == NULL ? 0 : link->factor};
        if (link != NULL) {
            here = link->first == here ? link->second : link->first;
        }
    } while (link != NULL && here != first);
    return count;
}

static size_t costliest(chain_component ring)
{
    const chain_node *best = ring.nodes;
    for (size_t k = 1; k < ring.count; k++) {
        best = fabs(ring.nodes[k].cost) > fabs(best->cost) ? &ring.nodes[k] : best;
    }
    return best->unknown;
}

/* Once the open components are placed from their ends, only closed ones remain. */
static void place(const chain_problem *problem, junction *junctions, bool closed,
                  component_set *set)
{
    for (size_t i = 0; i < problem->count; i++) {
        if (junctions[i].is_placed || (junctions[i].degree == 2) != closed) {
            continue;
        }
        chain_component *next = &set->components[set->count++];
        next->nodes = set->nodes + set->node_count;
        next->count = walk(problem, junctions, i, next->nodes);
        if (closed) {
            walk(problem, junctions, costliest(*next), next->nodes);
        }
        set->node_count += next->count;
    }
}

static ecbem_status minimise(const chain_problem *problem, component_method method, double *z,
                             arena *pool, message *why)
{
    junction *junctions = NULL;
    component_set set = {.exponent = problem->exponent};
    TRY_ALLOCATE(why, pool, junctions, problem->count);
    TRY_ALLOCATE(why, pool, set.nodes, problem->count);
    TRY_ALLOCATE(why, pool, set.components, problem->count);
    TRY(link_up(problem, junctions, why));
    place(problem, junctions, false, &set);
    place(problem, junctions, true, &set);
    if (set.count > 0) {
        TRY(method(&set, pool, why));
    }
    for (size_t k = 0; k < set.node_count; k++) {
        z[set.nodes[k].unknown] = set.nodes[k].z;
    }
    return ECBEM_OK;
}

ecbem_status chain_components_minimise(const chain_problem *problem, component_method method,
                                       double *z, message *why)
{
    arena pool = {0};
    const ecbem_status status = minimise(problem, method, z, &pool, why);
    arena_free(&pool);
    return status;
}
