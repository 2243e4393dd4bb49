/* The loads under large rotations. Forces keep their direction, a pressure follows its face, and a
 * moment turns with its edge. */
#ifndef ENERGY_ROTATIONS_TURNED_LOADS_H
#define ENERGY_ROTATIONS_TURNED_LOADS_H

#include "energy/rotations/turned_model.h"

/* Adds to the tractions of a part those of one load at an amplitude, per length as drawn. */
void turned_add_tractions(const turned_model *own, pose at, size_t part, size_t load,
                          double amplitude, double *tractions);
/* Likewise to the nodal forces of all parts, with the weight. */
void turned_add_forces(const turned_model *own, pose at, size_t load, double amplitude,
                       double *forces);
/* Likewise to their displacements, where it prescribes them. */
void turned_add_prescribed(const turned_model *own, size_t load, double amplitude, double *motion);
/* The nodal forces with which the resultants of the iterate and the forces `f` of the dofs exceed
 * the loads of a pose that is placed. It leaves the first of the room by frame 0. */
void turned_find_excess(const turned_model *own, pose at, const sparse_rows *rows, const double *f,
                        double *excess);
/* The work of a unit of a load, from the drawing to the pose. */
double turned_load_work(const turned_model *own, pose at, size_t load);
/* What the pressures do beyond that from one pose to another: they have no potential where they end
 * at a node that moves. */
double turned_path_work(const turned_model *own, pose from, pose to);

#endif
