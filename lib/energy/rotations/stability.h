/* Buckling, by power iteration on the rotations of the frames with the factor that is there. */
#ifndef ENERGY_ROTATIONS_STABILITY_H
#define ENERGY_ROTATIONS_STABILITY_H

#include "energy/rotations/turned_model.h"

/* Opens the bare contacts that pass no force, since they do not hold against buckling. */
void stability_open_contacts(const turned_model *own, contact_problem *contact);

/* The largest share by which the resultants have changed the stiffness of any mode, since the
 * tangent was formed. Below 1 the true tangent is definite too. */
ecbem_status stability_find_change(const turned_model *own, contact_problem *contact, double *share,
                                   message *why);

/* For a tangent that its springs have made definite: gives the probe column the forces under which
 * the lowest mode turns by a unit. It goes the way of the turns `along`, or without those the way
 * that opens contacts. */
ecbem_status stability_find_mode(const turned_model *own, contact_problem *contact,
                                 const double *along, message *why);

#endif
