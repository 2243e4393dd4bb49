/* The mixed boundary value problem of one meshed piece of a body, for each of its loads.
 *
 * A nodal vector has entry 2 node + component. A vector of tractions has order + 1 points on each
 * element, so that it can jump: see traction_index(). */
#ifndef BEM_BOUNDARY_PROBLEM_H
#define BEM_BOUNDARY_PROBLEM_H

#include "bem/subdomain.h"
#include "geometry/mesh.h"

#include <ecbem/results.h>

typedef struct boundary_problem {
    const boundary_mesh *mesh;
    const material *solid;
    ecbem_discretisation discretisation;
    ecbem_boundary_part *element_parts; /* 2 element + component */
    ecbem_boundary_part *node_parts;    /* Dirichlet wins over contact, and that over Neumann */
    size_t load_count;
    matrix displacements; /* prescribed, nodal; a column for each load */
    matrix tractions;     /* prescribed, on Neumann and contact elements; likewise */
    double *heating;      /* the rise in temperature for each load */
} boundary_problem;

static inline size_t traction_index(const boundary_mesh *mesh, size_t index, size_t local,
                                    size_t component)
{
    return 2 * (index * (mesh->order + 1) + local) + component;
}

/* Evaluates the conditions of `source` on `mesh`, and refuses those that conflict. The segments
 * marked in `ported` carry unknown forces: interfaces, pins and linked loads. `loads` names every
 * load of the model. */
ecbem_status boundary_problem_create(const body *source, const boundary_mesh *mesh,
                                     const bool *ported, size_t load_count,
                                     const char *const *loads, arena *pool,
                                     boundary_problem *problem, message *why);

#endif
