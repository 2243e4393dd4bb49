/* The energy that each boundary element misses, from the first Legendre term that it lacks. */
#ifndef STEPPING_ADAPT_ELEMENT_ERROR_H
#define STEPPING_ADAPT_ELEMENT_ERROR_H

#include "stepping/pass.h"

typedef struct element_error {
    double share;     /* of the largest stored energy so far */
    bool is_singular; /* its terms fall slowly, as towards a corner */
} element_error;

/* The largest over a sample of the steps from `first` on. There is an array for each part. The
 * elements at a crack's tip are left out: the front makes up for what they miss. */
ecbem_status element_errors_find(const pass *run, size_t first, arena *pool,
                                 element_error ***errors, message *why);

/* The energy in the bodies and their springs. */
static inline double stored_energy(const snapshot *step)
{
    const double *values = step->quantities;
    return values[ECBEM_ENERGY_BULK] + values[ECBEM_ENERGY_ADHESIVE_NORMAL] +
           values[ECBEM_ENERGY_ADHESIVE_TANGENTIAL];
}

/* The coefficient of the Legendre polynomial of `degree` in values at the nodes of an element. */
double legendre_term(size_t order, size_t degree, const double *values);

#endif
