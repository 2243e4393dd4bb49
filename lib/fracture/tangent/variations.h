/* The first-order changes of a solved step, on the branches that it has. */
#ifndef FRACTURE_VARIATIONS_H
#define FRACTURE_VARIATIONS_H

#include "fracture/release_rate.h"

typedef struct variations {
    assembled_model *work;
    const snapshot *before;
    snapshot *base; /* the step, as the last solution of the model */
    arena *pool;
    message *why;
    index_list loads;
    read_tips tips; /* that grow */
    /* A column for a unit of each of those amplitudes, and then for the advance of each tip. */
    matrix dx;
    matrix df;
    dof_law *dof_laws; /* room for those of all dofs */
} variations;

static inline ecbem_status variations_are_singular(const variations *own)
{
    return FAIL(own->why, ECBEM_NO_EQUILIBRIUM,
                "the tangent is infinite, since the cracks are about to run under steady loads");
}

/* Lists the sharp tips that are within `margin` of their toughness, on ln G. */
ecbem_status variations_find_tips(variations *own, double margin);
/* Fills their columns. */
ecbem_status variations_advance_tips(variations *own);

/* The lines of the linear solver give cohesive elements lumped springs. This corrects each column
 * for their true tangents. */
ecbem_status variations_soften(const variations *own);

/* The change of ln(G / toughness) in each column, with a row for each tip. */
ecbem_status variations_of_excess(const variations *own, matrix changes);

#endif
