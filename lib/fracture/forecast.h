/* A first guess of a step, in which the tips have travelled as far as is expected. */
#ifndef FRACTURE_FORECAST_H
#define FRACTURE_FORECAST_H

#include "fracture/tip.h"

/* Gives each sharp tip its head start, up to an element. Returns the slope of their excess by their
 * travel that this implies, or 0 if none has moved. */
double forecast_tips(assembled_model *work, const snapshot *before, snapshot *now);

#endif
