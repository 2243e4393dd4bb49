/* A particular solution for what acts on the volume of a body, which leaves the boundary elements
 * a problem without it. Heating and a strain out of the plane give a uniform strain and no stress.
 * A body force b gives the pressure b . r, at the arm r from the centre of the body. */
#ifndef BEM_PARTICULAR_H
#define BEM_PARTICULAR_H

#include "bem/kernels/material.h"
#include "geometry/shape.h"

typedef struct volume_load {
    double heating;
    double stretch; /* the strain out of the plane */
    point force;
} volume_load;

/* The sum of `count` loads times their amplitudes. */
volume_load volume_load_combine(size_t count, const volume_load *loads, const double *amplitudes);

static inline bool volume_load_has_force(volume_load load)
{
    return load.force.x != 0 || load.force.y != 0;
}

point particular_displacement(const material *solid, volume_load load, point arm);

/* The integral over the area of that of a body force alone. */
point particular_mean(const material *solid, point force, const area_moments *moments);

/* The change of area that is free of stress, per area. */
double particular_dilatation(const material *solid, volume_load load);

/* The bilinear form of which half is the potential energy of the particular solution, less the work
 * of its tractions. */
double particular_energy(const material *solid, const area_moments *moments, volume_load a,
                         volume_load b);

/* The normal stress out of the plane, where `stress` is that in it. */
double stress_out_of_plane(const material *solid, volume_load load, const double stress[3]);

#endif
