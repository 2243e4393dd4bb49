/* Lemke's method: one pivot at a time, along a path that must end. */
#ifndef CONTACT_LEMKE_H
#define CONTACT_LEMKE_H

#include "contact/contact_problem.h"

/* Goes from any branches to those of a solution, and moves the supports along with their bodies.
 * If it finds a motion that nothing stops, it stays at its start and sets `is_mechanism`. */
ecbem_status lemke_find_branches(contact_problem *contact, const double *amplitudes,
                                 bool *is_mechanism, message *why);

#endif
