/* How far the responses of two passes lie apart. */
#ifndef STEPPING_ADAPT_COMPARISON_H
#define STEPPING_ADAPT_COMPARISON_H

#include "stepping/pass.h"

/* The largest difference of a response, over its scale, or of the time of a jump or a limit load,
 * over that time. */
ecbem_status comparison_of(pass *coarse, pass *fine, double *difference, message *why);

#endif
