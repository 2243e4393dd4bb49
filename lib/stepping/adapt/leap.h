/* Lets a cohesive zone go far in one step, without meshing its way.
 *
 * A leap chooses a mesh and a first guess, with the zone moved to where it is expected. Newton's
 * method then moves it on or back, so every accepted state solves the cohesive equations. */
#ifndef STEPPING_LEAP_H
#define STEPPING_LEAP_H

#include "stepping/adapt/refinement.h"

/* The search for the place of a zone that has left its window. Zero-initialise it. */
typedef struct leap_search {
    size_t joint; /* the number of its interface */
    double sense; /* or 0 if there is none */
    double start; /* the distance of its tip in the last step */
    double target;
    double stride;
    double low; /* travels from which it went on, and back; or 0 */
    double high;
    double found;
} leap_search;

/* Whether the next mesh need only show which way the zone goes. */
bool leap_is_probing(const leap_search *search);

/* Sets the head starts of the model: by the last step times `stride`, or by the search. */
void leap_forecast(assembled_model *work, const snapshot *before, double stride,
                   const leap_search *search);

/* Moves the zones of the guess by their head starts: all of them, or that of the search. */
void leap_guess(assembled_model *work, const snapshot *before, const leap_search *search,
                bool moves_all, snapshot *now);

/* Asks for elements where the zones of `plan->before` are to land, or judges those that are there.
 */
ecbem_status leap_judge(refinement *plan, const leap_search *search, bool moves_all);

/* After a solution whose zones are on elements that are too long. True if that narrows the search.
 */
bool leap_aim(const refinement *plan, leap_search *search);

#endif
