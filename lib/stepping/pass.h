/* One solution of the whole history on one mesh. */
#ifndef STEPPING_PASS_H
#define STEPPING_PASS_H

#include "energy/edge_readout.h"
#include "stepping/history.h"

/* Zero-initialise it. */
typedef struct pass {
    model *meshed;
    assembled_model *work; /* once started */
    history steps;
    double level;     /* the relative error that its mesh and its steps aim at; 0 if they do not */
    size_t attempt;   /* how many passes came before it at that level */
    bool has_arrived; /* in this call, at the end of the request or of equilibrium */
    arena pool;
    /* What accuracy is judged by: the forces on the edges with conditions, of the linked loads
     * and across a periodic cell, and then the conjugates of the amplitudes. */
    size_t edge_count;
    size_t force_count;
    size_t response_count;
    edge_readout *edges;
    double *noises;    /* for each load: the force that is rounding at an amplitude of 1 */
    double *responses; /* for each step: their values, their largest so far, and their scales */
    /* The fronts of the step in which equilibrium was lost, or NULL. */
    snapshot *runaway;
} pass;

/* Assembles a pass that has its model, unless that is done. */
ecbem_status pass_assemble(pass *run, message *why);
void pass_destroy(pass *run);

static inline snapshot *pass_last(const pass *run)
{
    return history_at(&run->steps, run->steps.count - 1);
}

/* Reads the responses of the steps up to `index`, which may be a draft. */
ecbem_status pass_read_responses(pass *run, size_t index, message *why);

static inline const double *pass_responses(const pass *run, size_t index)
{
    return run->responses + 3 * index * run->response_count;
}

static inline const double *pass_extremes(const pass *run, size_t index)
{
    return pass_responses(run, index) + run->response_count;
}

/* What an error of each response is measured against: its largest so far, unless that is slight. */
static inline const double *pass_scales(const pass *run, size_t index)
{
    return pass_responses(run, index) + 2 * run->response_count;
}

#endif
