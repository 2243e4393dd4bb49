/* The elements that sharp cracks need where they start, pass and stand. */
#ifndef STEPPING_TIP_NEEDS_H
#define STEPPING_TIP_NEEDS_H

#include "stepping/adapt/refinement.h"

/* Unless the step `is_solved`, only the way that its tips went counts. */
ecbem_status tip_needs_judge(refinement *plan, bool is_solved);

#endif
