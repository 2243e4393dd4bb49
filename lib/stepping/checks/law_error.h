/* The error with which the host's laws were integrated over a step, by step doubling. */
#ifndef STEPPING_LAW_ERROR_H
#define STEPPING_LAW_ERROR_H

#include "stepping/attempt.h"

/* For a draft that is solved: the relative error of the tractions that steps like it leave. */
ecbem_status law_error_find(const attempt *trial, double *error);

/* True, with the text, if such a law softens more steeply than its mesh allows for. */
bool law_error_warn_of_slope(const snapshot *step, message *warning);

#endif
