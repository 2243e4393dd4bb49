/* A linear elastic material, reduced to the plane, in the axes of the model. */
#ifndef BEM_MATERIAL_H
#define BEM_MATERIAL_H

#include "geometry/point.h"

#include <stdbool.h>

/* Components are xx, yy and xy, with the engineering shear strain. */
typedef struct material {
    bool isotropic;
    double compliance[3][3];
    double thermal_strain[3]; /* per degree, free of stress in the plane */
} material;

/* The modulus in tension along the unit vector `direction`. */
double material_modulus_along(const material *solid, point direction);
/* E* of a half plane bounded along `tangent`: a traction wave t cos(q s) moves the surface by
 * 2 t / (E* q). Entry 0 is for normal traction, and entry 1 for shear. */
void material_surface_moduli(const material *solid, point tangent, double moduli[2]);

#endif
