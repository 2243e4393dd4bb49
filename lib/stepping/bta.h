/* The backtracking algorithm: Table 2 of the paper. */
#ifndef STEPPING_BTA_H
#define STEPPING_BTA_H

#include "energy/assembled_model.h"
#include "stepping/history.h"

/* Solves the new step of an open history, whose draft holds its time, amplitudes and first guess.
 * Earlier steps that it solves again become drafts. */
ecbem_status bta_advance(assembled_model *work, history *steps, message *why);

#endif
