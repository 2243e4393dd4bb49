/* The fundamental solution, in Stroh's form for w = (ux, uy, phix, phiy): the displacement and the
 * stress function, with w_y = N w_x.
 *
 * With the roots mu1, mu2 of N above the real axis, z = x + mu y and g = ln(z2 / z1) / (mu2 - mu1),
 *     Gamma(x, y) = gamma[0] ln|z1| + gamma[1] Re g + gamma[2] Im g.
 * Its blocks hold Kelvin's tensor and its integrated derivatives: see doc/boundary-elements.md. */
#ifndef BEM_KERNELS_KERNEL_H
#define BEM_KERNELS_KERNEL_H

#include "bem/kernels/material.h"

enum {
    SCALAR_KERNELS = 3,
    STROH_SIZE = 4,
    STRESS_FUNCTION = 2 /* where phi starts in w */
};

/* Complex numbers are points: the real part is x. */
typedef struct kernel {
    size_t plane_count; /* 1 if the roots coincide, or 2 */
    point roots[2];
    double gamma[SCALAR_KERNELS][STROH_SIZE][STROH_SIZE];
    /* Each scalar kernel is shifted to a mean of zero on a circle as large as the body, which keeps
     * the single layer positive definite. */
    double log_scale; /* the first is ln(log_scale |z1|^2) / 2 */
    point mean_g;
} kernel;

/* For a body that lies within `radius` of some point. */
kernel kernel_create(const material *solid, double radius);
/* These two set the roots and gamma. */
void kernel_set_kelvin(const material *solid, kernel *green);
void kernel_set_anisotropic(const material *solid, kernel *green);

/* z, in the plane of one root. */
static inline point kernel_map(const kernel *green, size_t plane, point r)
{
    return (point){r.x + green->roots[plane].x * r.y, green->roots[plane].y * r.y};
}

/* From w_x to the derivative of w along `direction`, and back. */
void kernel_derivative_along(const kernel *green, point direction,
                             const double gradient[STROH_SIZE], double derivative[STROH_SIZE]);
void kernel_gradient(const kernel *green, point direction, const double derivative[STROH_SIZE],
                     double gradient[STROH_SIZE]);
/* xx, yy and xy from w_x. */
void kernel_stress(const kernel *green, const double gradient[STROH_SIZE], double stress[3]);

#endif
