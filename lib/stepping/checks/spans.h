/* The spans of a step: straight stretches of a face, under which a slender stack of layers is free
 * to bend. */
#ifndef STEPPING_CHECKS_SPANS_H
#define STEPPING_CHECKS_SPANS_H

#include "model/snapshot.h"

typedef struct span_end {
    bool is_bonded;
    bool holds_sway;
    bool holds_turn;
} span_end;

/* At the middle of a span, per unit width. */
typedef struct span_section {
    double thickness;
    double axial;    /* E A */
    double flexural; /* E I */
    point force;     /* along the span, positive in tension, and across it */
} span_section;

typedef struct span {
    size_t part;
    point middle;
    point direction;
    double length;
    span_end ends[2];
    span_section section;
    double sway;       /* of the end against the start */
    double shortening; /* the integral of half the square of the slope */
} span;

typedef struct span_survey {
    const snapshot *step;
    const boundary_state *boundaries;
    bool **is_bonded; /* for each node of each part */
    size_t count;
    span *spans;
} span_survey;

ecbem_status spans_find(const snapshot *step, const boundary_state *boundaries, arena *pool,
                        span_survey *found, message *why);

/* Whether supports keep the model from shortening along a span. */
bool spans_are_anchored(const span_survey *found, const span *own);

#endif
