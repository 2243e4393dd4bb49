/* How well the data fix the parameters. */
#ifndef IO_FIT_UNCERTAINTY_H
#define IO_FIT_UNCERTAINTY_H

#include "io/fit/objective.h"

/* Fills the standard errors and the correlations, and warns of what is not determined. The curves
 * of the result must have their fitted values. */
void find_uncertainty(const objective *goal, const double *jacobian, pool *scratch);

#endif
