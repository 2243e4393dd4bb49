/* The shares of the tolerance that each source of error may take. The estimate is their sum. */
#ifndef STEPPING_ERROR_BUDGET_H
#define STEPPING_ERROR_BUDGET_H

static const double BODY_SHARE = 0.2;
static const double FRONT_SHARE = 0.5; /* cohesive zones, or the release rates of sharp tips */
static const double STEP_SHARE = 0.3;

/* To which the time of an event is found. It is called the level. */
static const double LEVEL_SHARE = 0.2;

#endif
