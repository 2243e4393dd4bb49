/* How far the responses of two passes lie apart. */
#ifndef STEPPING_ADAPT_COMPARISON_H
#define STEPPING_ADAPT_COMPARISON_H

#include "stepping/pass.h"

/* The largest difference of a response, over its scale, or of the time of a jump or a limit load,
 * over that time. */
ecbem_status comparison_of(pass *coarse, pass *fine, double *difference, message *why);

/* A survey counts as a coarse pass if it aimed as high. */
static inline bool comparison_has_witness(const pass *run, double tolerance)
{
    return run->attempt > 0 || (run->level > 0 && run->level <= tolerance);
}

/* Whether a pass can tell the error of one at `level`. */
static inline bool comparison_can_judge(const pass *run, double level, double tolerance)
{
    return comparison_has_witness(run, tolerance) && run->level > 1.5 * level;
}

#endif
