/* The paper's M-operator: a body condensed onto its ports, the nodal unknowns of its contact part.
 *
 * With port displacements u and load amplitudes a, its potential energy per unit width is
 *     u' K u / 2 - u' L a + a' C a / 2,
 * and it is in equilibrium under the port forces f = K u - L a.
 *
 * A body in pieces keeps the unknowns that they share too, as inner ports on which no force acts.
 * Its K is then a sum of one block for each piece.
 *
 * Under large rotations nothing is condensed. An operator then has only the entries of its blocks,
 * between all the nodes of each piece. */
#ifndef BEM_M_OPERATOR_H
#define BEM_M_OPERATOR_H

#include "bem/boundary_problem.h"
#include "core/progress.h"
#include "linear/quadratic_form.h"
#include "linear/supernodal/symmetric.h"

typedef struct assembly_options {
    size_t threads; /* 0 leaves it to the environment */
    ecbem_vector_path path;
    progress_monitor *monitor; /* or NULL */
} assembly_options;

typedef struct assembly_record {
    size_t assemblies;
    double assembly_seconds;
    double condensation_seconds;
} assembly_record;

typedef struct m_operator {
    const boundary_problem *problem;
    size_t port_count;
    size_t *ports;   /* their rising indices in a nodal vector */
    size_t *port_of; /* the inverse, or NONE; the inner ports come after the others */
    size_t inner_count;
    /* K, for each piece. The entries are blocks of their own in the arena. Nothing here reads them
     * again, so the caller may overwrite or release them. */
    stiffness_block *blocks;
    matrix port_loads;          /* L */
    quadratic_form load_energy; /* C */
    struct m_response *response;
} m_operator;

/* The stacked vector [u; f; a; inner u], from which everything else follows linearly. */
static inline size_t m_operator_input_size(const m_operator *condensed)
{
    return 2 * condensed->port_count + condensed->problem->load_count + condensed->inner_count;
}

/* The place in the input of the displacement of any port. */
static inline size_t m_operator_input_of(const m_operator *condensed, size_t port)
{
    return port < condensed->port_count
               ? port
               : port + condensed->port_count + condensed->problem->load_count;
}

typedef struct boundary_state {
    double *displacements; /* nodal */
    double *tractions;
    volume_load volume;
} boundary_state;

/* The bytes that stay, and the further bytes that are needed while it is built. Large bodies
 * are built in turn, so the further bytes of several bodies do not add up. */
void m_operator_memory(const boundary_problem *problem, double *kept, double *passing);
/* Assembles in parallel, and only once for pieces of the same shape and material. */
ecbem_status m_operators_build(size_t count, const boundary_problem *problems,
                               assembly_options options, arena *pool, m_operator *operators,
                               assembly_record *record, message *why);

/* Fills the arrays of `state`, which the caller provides. */
void m_operator_recover(const m_operator *condensed, const double *input, boundary_state *state);
/* One of the nine blocks, assembled afresh. Unknowns come in the order of a nodal vector. */
ecbem_status m_operator_block(const boundary_problem *problem, assembly_options options,
                              ecbem_boundary_part row, ecbem_boundary_part column, matrix block,
                              message *why);

#endif
