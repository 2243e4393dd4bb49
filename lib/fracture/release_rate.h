/* The energy release rate at a tip, wherever in an element it is, by virtual crack closure.
 *
 * The mean rates over the elements around the tip are exact to a high order, for a soft bond and a
 * perfect one alike. A smooth curve through them gives the rate at any place, and the energy that
 * has gone already says at which place the tip acts. */
#ifndef FRACTURE_RELEASE_RATE_H
#define FRACTURE_RELEASE_RATE_H

#include "fracture/tip.h"

typedef struct tip_reading {
    double rates[2]; /* in modes I and II */
    double excess;   /* ln(G / toughness) */
    double slope;    /* of that, by the length of the crack */
    double lead;     /* how far the tip is ahead of the length that it has released */
    tip_trace trace;
} tip_reading;

typedef struct read_tip {
    crack_tip tip;
    tip_reading reading;
} read_tip;

typedef struct read_tips {
    size_t count;
    read_tip *at;
} read_tips;

/* `now` must be the last solution of the model. */
ecbem_status release_rate_read(assembled_model *work, const snapshot *now, crack_tip tip,
                               tip_reading *reading, message *why);

/* The excess by the tip's own node. It is rough, but while the tip stays it changes as the true
 * one.
 */
double release_rate_glance(const crack_paths *paths, const snapshot *now, crack_tip tip);

/* The trace that a tip of a finished step would leave next, if it were just critical. */
tip_trace release_rate_recall(const crack_paths *paths, const snapshot *step, crack_tip tip);

#endif
