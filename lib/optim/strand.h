/* A chain problem, checked and taken apart into its connected pieces. */
#ifndef OPTIM_STRAND_H
#define OPTIM_STRAND_H

#include "optim/chain.h"

typedef struct bead {
    size_t unknown;
    double cost;
    double upper;
    double factor; /* of the link to the next bead; at the last one, to the first or 0 */
    double z;
} bead;

/* A closed strand starts at its largest cost, where z is likeliest to end on a bound. */
typedef struct strand {
    size_t count;
    bead *beads;
} strand;

/* The strands lie one after another in `beads`. */
typedef struct strand_set {
    size_t bead_count;
    bead *beads;
    size_t count;
    strand *strands;
    double exponent;
} strand_set;

/* Sets z on every bead. */
typedef ecbem_status (*strand_method)(strand_set *set, arena *pool, message *why);

/* Writes z only on success. */
ecbem_status strands_minimise(const chain_problem *problem, strand_method method, double *z,
                              message *why);

#endif
