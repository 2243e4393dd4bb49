/* How the solution on a boundary follows from the input of its M-operator.
 *
 * A *source* is an entry of the input or, numbered on from there, a value that is derived from it.
 */
#ifndef BEM_RESPONSE_H
#define BEM_RESPONSE_H

#include "bem/m_operator.h"

/* What a traction has beyond its prescribed value: a sum of sources. */
typedef struct traction_rule {
    size_t count;
    size_t sources[2 * MAX_ORDER + 1];
    double factors[2 * MAX_ORDER + 1];
} traction_rule;

/* What one piece adds to derived values: each column times [its ports; a]. */
typedef struct derivation {
    matrix columns;
    size_t *sources; /* that they add to */
} derivation;

typedef struct m_response {
    derivation *derivations;
    size_t *displacement_sources; /* nodal; NONE where it is prescribed */
    traction_rule *traction_rules;
    size_t source_count;
    double *values; /* room for one of each source */
    double *local;  /* and for the rows and the columns of a derivation */
} m_response;

/* Gives `condensed` its ports, zeroed loads, and a response in which the ports have sources. */
ecbem_status response_create(const boundary_problem *problem, size_t derived_count, arena *pool,
                             m_operator *condensed, message *why);
/* Gives a piece zeroed matrices for `ports`, which it copies, and room for `count` columns. */
ecbem_status response_add_piece(const m_operator *condensed, size_t piece, index_list ports,
                                size_t count, arena *pool, message *why);
/* Finds the tractions behind nodal forces, whose sources are `forces`. */
void response_set_tractions(const boundary_problem *problem, const size_t *forces,
                            traction_rule *rules);

/* Add to a functional of the input the sum of the nodal displacements, or of the tractions, times
 * `weights`. */
void response_add_displacements(const m_operator *condensed, const double *weights,
                                double *functional);
void response_add_tractions(const m_operator *condensed, const double *weights, double *functional);

#endif
