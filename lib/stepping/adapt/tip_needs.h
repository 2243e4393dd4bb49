/* The elements that sharp cracks need where they start, pass and stand. */
#ifndef STEPPING_TIP_NEEDS_H
#define STEPPING_TIP_NEEDS_H

#include "fracture/tip.h"
#include "stepping/adapt/refinement.h"

/* Unless the step `is_solved`, only the way that its tips went counts. */
ecbem_status tip_needs_judge(refinement *plan, bool is_solved);

/* The error that the logarithm of a release rate may have. */
double tip_needs_allowed(const model *meshed);
/* Whether a tip could not stand a little further on, with a rate that errs so much where it is. */
bool tip_needs_more_room(const model *meshed, crack_tip tip, double rate_error);

#endif
