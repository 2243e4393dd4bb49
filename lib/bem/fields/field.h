/* Displacement and stress anywhere in a body, from the solution on its boundary. */
#ifndef BEM_FIELDS_FIELD_H
#define BEM_FIELDS_FIELD_H

#include "bem/m_operator.h"

/* True inside the true outline, on it, or within rounding of it. */
bool field_contains(const boundary_mesh *mesh, point where);

typedef struct field_request {
    size_t state_count;
    const boundary_state *states;
    size_t point_count;
    const double *points; /* x, y pairs that the body contains */
    /* State by state: a pair for each point, and xx, yy and xy. Either may be NULL. */
    double *displacements;
    double *stresses;
    size_t threads;
} field_request;

ecbem_status field_sample(const boundary_problem *problem, field_request asked, message *why);

#endif
