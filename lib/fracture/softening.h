/* Damage of the laws that soften. Alternation alone would creep, so the process zone is solved
 * together with the response of the bodies. */
#ifndef FRACTURE_SOFTENING_H
#define FRACTURE_SOFTENING_H

#include "energy/assembled_model.h"

/* The largest change of a traction, over its strength, that the laws ask for at the jumps of `now`.
 * It also notes the mode ratios. */
double softening_error(assembled_model *work, const snapshot *now);
/* Updates the proposal of the assembled model, whose last solution must be `now`. */
ecbem_status softening_propose(assembled_model *work, const snapshot *now, message *why);

/* A step that softening steers:  weights' (x - x before) = dissipation. */
typedef struct softening_goal {
    const snapshot *before;
    double dissipation;
    double *weights;          /* one for each dof */
    double delay;             /* a short time */
    double *later_amplitudes; /* after that time */
} softening_goal;

/* The dissipation per jump of the points that are about to soften. False if there is none. */
bool softening_weigh(const assembled_model *work, const snapshot *now, double *weights);
/* As softening_propose(), but at whatever time meets the goal. */
ecbem_status softening_steer(assembled_model *work, const softening_goal *goal, const snapshot *now,
                             double *time_change, message *why);

#endif
