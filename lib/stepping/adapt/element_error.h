/* The energy that each boundary element misses, from the first Legendre term that it lacks. */
#ifndef STEPPING_ADAPT_ELEMENT_ERROR_H
#define STEPPING_ADAPT_ELEMENT_ERROR_H

#include "energy/assembled_model.h"

typedef struct element_error {
    double share;     /* of the largest stored energy so far */
    bool is_singular; /* its terms fall slowly, as towards a corner */
} element_error;

/* As shares of `energy`. If it `accumulates`, each keeps the largest since a call that did not. The
 * elements at a sharp tip are left out: virtual crack closure makes up for what they miss. */
ecbem_status element_errors_find(assembled_model *work, const snapshot *step, double energy,
                                 bool accumulates, message *why);

const element_error *element_errors_of(const assembled_model *work, size_t part);

/* The coefficient of the Legendre polynomial of `degree` in values at the nodes of an element. */
double legendre_term(size_t order, size_t degree, const double *values);

#endif
