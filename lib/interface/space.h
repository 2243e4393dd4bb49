/* How damage or plastic slip varies along an interface. */
#ifndef INTERFACE_SPACE_H
#define INTERFACE_SPACE_H

#include "interface/integration_points.h"
#include "linear/sparse.h"
#include "optim/chain.h"

#include <ecbem/interfaces.h>

typedef struct space {
    size_t count;       /* of its unknowns */
    sparse_rows shapes; /* from those to the value at each integration point */
    double *weights;    /* the integral of each shape function */
    size_t link_count;
    chain_link *links; /* neighbouring unknowns, with the length between them as the factor */
} space;

/* Any kind but the pointwise one needs Gauss points for integration points. */
ecbem_status space_build(const face *surface, const integration_points *list, ecbem_space kind,
                         arena *pool, space *built, message *why);

#endif
