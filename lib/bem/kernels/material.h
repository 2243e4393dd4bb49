/* A linear elastic material, reduced to the plane, in the axes of the model. */
#ifndef BEM_KERNELS_MATERIAL_H
#define BEM_KERNELS_MATERIAL_H

#include "geometry/point.h"

#include <ecbem/subdomain.h>

/* Components are xx, yy and xy, with the engineering shear strain. */
typedef struct material {
    bool isotropic;
    double compliance[3][3];
    double thermal_strain[3]; /* per degree, free of stress in the plane */
    double angle;             /* from x to an axis of orthotropy */
    /* Out of the plane. All are 0 in plane stress. */
    double stretch_strain[3]; /* per unit of strain there, free of stress in the plane */
    double young_3;
    double expansion_3;
} material;

/* As the user gives them, in the three axes of the material. */
typedef struct elastic_constants {
    bool isotropic;
    double young[3];
    double poisson[3]; /* 12, 13 and 23 */
    double shear;
    double angle;
    double expansion[3];
    double shear_13; /* or 0, like the next, if they are not given */
    double shear_23;
    double ply_angle; /* about axis 2, from axis 1 towards axis 3 */
} elastic_constants;

elastic_constants material_isotropic_constants(double young, double poisson);
material material_reduce(const elastic_constants *constants, ecbem_plane plane);
bool material_same_elasticity(const material *a, const material *b);
/* In axes whose first lies along the unit vector `axis`. */
void material_compliance_along(const material *solid, point axis, double compliance[3][3]);
/* Multiplies its stiffness by `factor`, as a wider body does. */
void material_scale(material *solid, double factor);

/* The modulus in tension along the unit vector `direction`. */
double material_modulus_along(const material *solid, point direction);
/* E* of a half plane bounded along `tangent`: a traction wave t cos(q s) moves the surface by
 * 2 t / (E* q). Entry 0 is for normal traction, and entry 1 for shear. */
void material_surface_moduli(const material *solid, point tangent, double moduli[2]);
/* How a traction along that surface moves it across. Entry 0, in the units of 1 / E*, acts in
 * phase and needs slanted axes. Entry 1 is a quarter wave behind: (1 + nu) (1 - 2 nu) / E in plane
 * strain, if the solid is isotropic. */
void material_surface_couplings(const material *solid, point tangent, double couplings[2]);

#endif
