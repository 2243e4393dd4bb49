/* How much the release rate of each tip changes in one cycle. */
#ifndef STEPPING_FATIGUE_LOAD_CYCLE_H
#define STEPPING_FATIGUE_LOAD_CYCLE_H

#include "fracture/release_rate.h"
#include "laws/paris.h"

typedef struct load_cycle {
    assembled_model *work;
    snapshot *least; /* at the least loads, if some are steady; or NULL */
    double *sliding; /* of each tip there, by its unknown */
} load_cycle;

ecbem_status load_cycle_create(assembled_model *work, arena *pool, load_cycle *made, message *why);

/* Solves the other end of the cycle for the cracks of `now`, if that is needed. `now` is solved
 * again after it, with its damage held. A tip that would run there is ECBEM_NO_EQUILIBRIUM. */
ecbem_status load_cycle_solve(const load_cycle *cycle, const snapshot *before, snapshot *now,
                              message *why);

/* After that: the growth of a tip in `glue`, from its reading in `now`. */
paris_growth load_cycle_growth(const load_cycle *cycle, const adhesive *glue, crack_tip tip,
                               const tip_reading *reading);

#endif
