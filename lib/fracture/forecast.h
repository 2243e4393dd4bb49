/* A first guess of a step, which goes on as the last one went. Being right to the first order, it
 * saves about half of the iterations. */
#ifndef FRACTURE_FORECAST_H
#define FRACTURE_FORECAST_H

#include "energy/assembled_model.h"

/* Moves the tips that ran in the last step. Returns the slope of their excess by their travel that
 * this implies, or 0 if none has moved. */
double forecast_tips(assembled_model *work, snapshot *now);

static inline double forecast_jump(const trend *course, size_t dof)
{
    const double last = course->before->state.x[dof];
    return last + course->stride * (last - course->older->state.x[dof]);
}

#endif
