/* Moves the tips of one step to equilibrium.
 *
 * The excess of each tip, ln(G / toughness), is all but the gradient of an energy by its travel. So
 * this descends like BFGS, by an element at a time, or a few if a tip has energy to spare. Where
 * growth is unstable, the tips run in proportion to their excess, which is the limit of a small
 * viscosity. */
#ifndef STEPPING_FRONT_SEARCH_H
#define STEPPING_FRONT_SEARCH_H

#include "fracture/release_rate.h"

/* `now` ends as the last solution of the model, and `rested` has the readings of its sharp tips.
 */
ecbem_status front_search_run(assembled_model *work, const snapshot *before, snapshot *now,
                              arena *pool, read_tips *rested, message *why);

#endif
