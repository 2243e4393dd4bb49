/* The backtracking algorithm: Table 2 of the paper. */
#ifndef SOLVER_BTA_H
#define SOLVER_BTA_H

#include "solver/engine.h"
#include "solver/history.h"

/* Solves the new step of an open history, whose draft holds its time, amplitudes and first guess.
 * Earlier steps that it solves again become drafts. */
ecbem_status bta_advance(engine *work, history *steps, message *why);

#endif
