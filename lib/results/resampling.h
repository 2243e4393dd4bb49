/* Carries the values of a step from its own mesh to another. */
#ifndef RESULTS_RESAMPLING_H
#define RESULTS_RESAMPLING_H

#include "interface/interface.h"

/* Both take order + 1 values on each element. The first evaluates the polynomials of the elements.
 * The second goes straight from node to node, and so stays within the range of the values. */
void resample_boundary(const boundary_mesh *from, const double *known, const boundary_mesh *to,
                       double *values);
void resample_boundary_linearly(const boundary_mesh *from, const double *known,
                                const boundary_mesh *to, double *values);

/* The opening (component 0) or the sliding at each point of `to`, by the polynomials of `from`. An
 * opening does not dip below 0 between nodes in contact. */
void resample_separation(const interface *from, const interface_state *state, size_t component,
                         const interface *to, double *values);

/* The mean over the length that each point of `to` stands for, from one value at each point of
 * `from`. It keeps their integral and their range. */
ecbem_status resample_means(const interface *from, const double *known, const interface *to,
                            double *values, arena *scratch, message *why);

#endif
