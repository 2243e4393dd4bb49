/* What accuracy is judged by: the forces on the edges with conditions, of the linked loads and
 * across a periodic cell, and then the conjugates of the amplitudes. */
#ifndef STEPPING_RESPONSES_H
#define STEPPING_RESPONSES_H

#include "energy/edge_readout.h"

typedef struct responses {
    size_t edge_count;
    const char **names;
    edge_readouts edges;
    size_t force_count;
    size_t count;
    double *noises;   /* for each load: the force that is rounding at an amplitude of 1 */
    double *table;    /* for each step: their values, their largest so far, and their scales */
    double *energies; /* for each step: the most that was stored so far */
} responses;

struct solution;

/* Reads the steps up to `index`, which may be a draft. */
ecbem_status responses_read(struct solution *run, size_t index, message *why);

static inline double *response_values(const responses *judged, size_t index)
{
    return judged->table + 3 * index * judged->count;
}

static inline double *response_extremes(const responses *judged, size_t index)
{
    return response_values(judged, index) + judged->count;
}

/* What an error of each is measured against: its largest so far, unless that is slight. */
static inline double *response_scales(const responses *judged, size_t index)
{
    return response_values(judged, index) + 2 * judged->count;
}

#endif
