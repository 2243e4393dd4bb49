/* The boundary integrals of several bodies at once, on several threads. */
#ifndef BEM_ASSEMBLY_H
#define BEM_ASSEMBLY_H

#include "bem/integrals.h"
#include "bem/m_operator.h"

/* Zero-initialise it, and free its pool. Only the matrices of its discretisation exist. */
typedef struct assembly {
    arena pool;
    const boundary_problem *problem;
    integration_mesh layout;
    galerkin_matrices galerkin;
    matrix run_ends; /* shares of D that wait until the threads are done */
    collocation_matrices collocation;
    /* Each nodal unknown has one collocation equation, or two if both the tractions beside it are
     * unknown and may differ. These are the numbers of their first, and then the count of all. */
    size_t *first_equations;
} assembly;

static inline bool is_collocated(const boundary_problem *problem)
{
    return problem->discretisation == ECBEM_DISCRETISATION_PAPER;
}

/* The bytes of its matrices. */
double assembly_bytes(const boundary_problem *problem);
/* Whether the two give the same matrices: one is a translated copy of the other. */
bool assembly_serves_both(const boundary_problem *a, const boundary_problem *b);
ecbem_status assembly_prepare(const boundary_problem *problem, assembly *job, message *why);
ecbem_status assembly_run(size_t count, const assembly *jobs, assembly_options options,
                          message *why);

/* For matrices that turn out singular. */
ecbem_status assembly_refuse(const boundary_problem *problem, message *why);

#endif
