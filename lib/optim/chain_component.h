/* A chain problem, checked and taken apart into its connected pieces. */
#ifndef OPTIM_CHAIN_COMPONENT_H
#define OPTIM_CHAIN_COMPONENT_H

#include "optim/chain.h"

typedef struct chain_node {
    size_t unknown;
    double cost;
    double upper;
    double factor; /* of the link to the next node; at the last one, to the first or 0 */
    double z;
} chain_node;

/* A closed component starts at its largest cost, where z is likeliest to end on a bound. */
typedef struct chain_component {
    size_t count;
    chain_node *nodes;
} chain_component;

/* The components lie one after another in `nodes`. */
typedef struct component_set {
    size_t node_count;
    chain_node *nodes;
    size_t count;
    chain_component *components;
    double exponent;
} component_set;

/* Sets z on every node. */
typedef ecbem_status (*component_method)(component_set *set, arena *pool, message *why);

/* Writes z only on success. */
ecbem_status chain_components_minimise(const chain_problem *problem, component_method method,
                                       double *z, message *why);

#endif
