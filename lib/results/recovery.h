/* Works results out of a step, and remembers what can be used again. */
#ifndef RESULTS_RECOVERY_H
#define RESULTS_RECOVERY_H

#include "bem/fields/boundary_field.h"
#include "energy/edge_readout.h"
#include "stepping/solver.h"

/* The solution on the whole boundary of one part, on the mesh of the step. It stays valid until
 * the next call for that part. */
ecbem_status recover_boundary(ecbem_solver *solver, const snapshot *step, size_t part,
                              const boundary_state **state);
/* Likewise xx, yy and xy at each of its boundary points, times the relative width. Under large
 * rotations they are in the frame of each. */
ecbem_status recover_stresses(ecbem_solver *solver, const snapshot *step, size_t part,
                              const double **stresses);
/* For all edges of that name. */
ecbem_status recover_edge(ecbem_solver *solver, const snapshot *step, const char *name,
                          edge_values *values);

/* As ecbem_solver_get_step_boundary_field(), for one part and a field that depends on the step. */
ecbem_status read_boundary_of_part(ecbem_solver *solver, const snapshot *step, size_t part,
                                   ecbem_boundary_field field, double *values);

/* Where the values of some points go. Each may be NULL, but for `stresses` if `szz` is not. */
typedef struct sample_room {
    double *displacements;
    double *stresses;
    double *szz;
} sample_room;

/* That of the points from number `first` on. */
sample_room sample_room_from(sample_room room, size_t first);

/* As ecbem_solver_sample(), for points that `part` holds, at several steps one after the other.
 * Steps of different meshes are interpolated onto a common one, which serves for a picture. */
ecbem_status sample_part(ecbem_solver *solver, size_t step_count, const size_t *steps, size_t part,
                         size_t count, const double *points, sample_room room);

/* The index of the body with that name. */
ecbem_status find_body(ecbem_solver *solver, const char *name, size_t *index);
/* Refuses what ecbem_solver_sample() would, on a solver that is only prepared. */
ecbem_status require_point_in_body(ecbem_solver *solver, const char *name, const double where[2]);
ecbem_status find_interface(ecbem_solver *solver, const char *name, size_t *index);
ecbem_status require_capacity(ecbem_solver *solver, size_t capacity, size_t needed);

#endif
